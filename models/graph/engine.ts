import type { Notice } from "../../domain/errors.ts";
import type { Tensor } from "./tensor.ts";

/** A graph to run. */
export interface Program<Output extends string = string> {
  /** Programs with the same key must build the same graph: an engine compiles it once and keeps it for a while. */
  readonly key: string;
  /** The results by name. No result may have the name of an input. */
  build(): Record<Output, Tensor>;
}

/** The values of a graph's inputs by name. Any that the graph does not use are ignored. */
export type Feeds = Readonly<Record<string, Float32Array>>;

/** Each input that is handed on from one round to the next, with the result that gives its next values. */
export type Carry = Readonly<Record<string, string>>;

/** A program that is run again and again, on a state that it changes. */
export interface Recurrence extends Program {
  readonly carry: Carry;
}

export interface Rounds {
  /** The carried inputs of the first round. */
  readonly start: Feeds;
  /** The other inputs of each round. An engine may read some rounds ahead. */
  readonly feeds: Iterable<Feeds>;
  /** Gets each round's results that are not carried, in order. It may throw, to stop. */
  onRound(results: Feeds): void;
}

/** Runs graphs on a device. */
export interface Engine {
  readonly name: "onnxruntime-node" | "onnxruntime-web" | "tensorflow";
  readonly device: "cuda" | "cpu" | "wasm";
  /** What users should know, such as that it is a slow fallback. */
  readonly notices: readonly Notice[];
  run<Output extends string>(program: Program<Output>, feeds: Feeds): Promise<Record<Output, Float32Array>>;
  /** The carried inputs after the last round. Between rounds they stay on the device, as far as its binding allows. */
  repeat(recurrence: Recurrence, rounds: Rounds): Promise<Feeds>;
  /** Frees every compiled graph. The engine stays usable. */
  release(): Promise<void>;
}
