import type { Notice } from "../errors.ts";

/** A runner works on one task in each slot, so inference never waits behind training. */
export const SLOTS = ["training", "inference"] as const;
export type Slot = (typeof SLOTS)[number];

/** What runs a runner's networks. */
export interface EngineDescription {
  readonly name: string;
  readonly device: string;
  readonly notices: readonly Notice[];
}
