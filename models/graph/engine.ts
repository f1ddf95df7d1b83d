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

/** Runs graphs on a device. */
export interface Engine {
  readonly name: "onnxruntime-node" | "onnxruntime-web" | "tensorflow";
  readonly device: "cuda" | "cpu" | "wasm";
  /** What users should know, such as that it is a slow fallback. */
  readonly notices: readonly Notice[];
  run<Output extends string>(program: Program<Output>, feeds: Feeds): Promise<Record<Output, Float32Array>>;
  /** Frees every compiled graph. The engine stays usable. */
  release(): Promise<void>;
}
