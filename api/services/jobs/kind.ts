import type { Failure } from "../../../domain/errors.ts";
import type { DaysRead } from "../../../domain/series/cautions.ts";
import type { JobRun } from "./run.ts";

/**
 * Each lane has slots of its own, so quick work never waits behind slow. `light` takes well under a second,
 * `heavy` fills the function workers, and `runner` mostly waits for a gpu-runner.
 */
export const LANES = ["light", "heavy", "runner"] as const;
export type Lane = (typeof LANES)[number];

/**
 * A kind of work. `Request` is JSON with every default filled in; `Payload` is a plain object that may hold typed
 * arrays. Both are stored, so later releases must be able to read them.
 */
export interface JobKind<Request = unknown, Payload = unknown> {
  /** Stored with each job and result: never rename it. */
  readonly name: string;
  /** False where the same request may give another outcome later, so that a stored one must not be reused. */
  readonly reusable?: boolean;
  /** Whether its series may be too many to hold at once. */
  readonly streamsSeries?: boolean;
  lane(request: Request): Lane;
  /** The revisions that the work reads. */
  revisionIds(request: Request): readonly number[];
  /** Loads data, dispatches the computing and assembles the outcome. After a crash it runs again from the start. */
  run(request: Request, run: JobRun): Promise<Payload>;
  /** For work that can fail in part: the job then ends with this failure, and keeps its result. */
  failureOf?(payload: Payload): Failure | null;
  /**
   * Asked for each of `revisionIds`; null for one that was left out. The executor stores the cautions about those days
   * in the payload's `cautions`.
   */
  daysRead(
    request: Request,
    payload: Payload,
    series: { place: number; revisionId: number; days: Int32Array },
  ): DaysRead | null;
}

const kinds = new Map<string, JobKind>();

export function defineJobKind<Request, Payload>(kind: JobKind<Request, Payload>): JobKind<Request, Payload> {
  kinds.set(kind.name, kind);
  return kind;
}

export function jobKindNamed(name: string): JobKind {
  const kind = kinds.get(name);
  if (!kind) throw new Error(`No kind of job is named ${name}`);
  return kind;
}
