import type { Tensor } from "./tensor.ts";

/** Functions of one value, applied to each element. */
export type Unary = "neg" | "abs" | "sign" | "exp" | "log" | "sqrt" | "tanh" | "sigmoid" | "softplus" | "relu" | "erf";

/** Functions of two values, with broadcasting. A comparison gives 1 or 0. */
export type Binary = "add" | "sub" | "mul" | "div" | "maximum" | "greater" | "equal";

/** Little-endian float32 values inside a file, such as a tensor of a `.safetensors` file. */
export interface FileRange {
  readonly file: string;
  /** In bytes from the start of the file. */
  readonly offset: number;
}

/**
 * All that an engine must be able to do. Every value is a float32, positions along an axis included. A new
 * operation needs a method on `Tensor`, a rule in `gradients.ts`, and a case in each engine.
 */
export type TensorOperation =
  | { readonly kind: "input"; readonly name: string }
  | { readonly kind: "constant"; readonly values: Float32Array }
  | ({ readonly kind: "stored" } & FileRange)
  | { readonly kind: "unary"; readonly name: Unary }
  | { readonly kind: "binary"; readonly name: Binary }
  | { readonly kind: "matmul"; readonly transposeA: boolean; readonly transposeB: boolean }
  | { readonly kind: "sum" | "max"; readonly axes: readonly number[] }
  | { readonly kind: "transpose"; readonly order: readonly number[] }
  | { readonly kind: "slice"; readonly axis: number; readonly start: number }
  | { readonly kind: "concat" | "gather" | "scatterAdd"; readonly axis: number }
  | { readonly kind: "withGradient"; readonly rule: (dy: Tensor) => Tensor }
  | { readonly kind: "where" | "softmax" | "topK" | "reshape" | "broadcast" | "stopGradient" };
