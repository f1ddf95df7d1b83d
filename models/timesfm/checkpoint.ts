import type { CheckpointInfo } from "../../domain/neural/checkpoint.ts";
import type { Shape } from "../graph/shape.ts";
import { stored, type Tensor } from "../graph/tensor.ts";
import type { TimesFmConfig } from "./config.ts";
import type { Placement } from "./layout.ts";

/** A network whose weights stay in their file, where an engine reads them in place. */
export interface Checkpoint {
  /** Changes whenever the file or the configuration does. */
  readonly key: string;
  readonly config: TimesFmConfig;
  readonly file: string;
  readonly placements: ReadonlyMap<string, Placement>;
  /** A copy of the first `count` values of a weight. */
  read(weight: string, count: number): Promise<Float32Array>;
}

export interface NamedCheckpoint extends Checkpoint {
  readonly info: CheckpointInfo;
}

/** The checkpoints that a host has, by name. */
export interface Checkpoints {
  open(name: string): Promise<NamedCheckpoint>;
}

export function placementOf({ placements }: Pick<Checkpoint, "placements">, weight: string): Placement {
  const placement = placements.get(weight);
  if (!placement) throw new Error(`The network has no weight named ${weight}`);
  return placement;
}

/** A weight as it lies in the file. `shape` may have fewer rows than the whole. */
export function frozenWeight(checkpoint: Checkpoint, weight: string, shape: Shape): Tensor {
  return stored({ file: checkpoint.file, offset: placementOf(checkpoint, weight).offset }, shape);
}
