import type { Binary, FileRange, TensorOperation, Unary } from "./operations.ts";
import { axisOf, broadcastShapes, type Shape, sameShape, sizeOf } from "./shape.ts";

export type Operand = Tensor | number;
type Axes = number | readonly number[];

/**
 * A node of the graph: an operation on other tensors, with a fixed shape. Nothing is computed until an engine
 * runs it. A negative axis counts from the end.
 */
export class Tensor {
  readonly operation: TensorOperation;
  readonly inputs: readonly Tensor[];
  readonly shape: Shape;

  constructor(operation: TensorOperation, inputs: readonly Tensor[], shape: Shape) {
    if (!shape.every((size) => Number.isInteger(size) && size > 0)) {
      throw new Error(`${operation.kind} would give the shape [${shape}].`);
    }
    this.operation = operation;
    this.inputs = inputs;
    this.shape = shape;
  }

  get rank(): number {
    return this.shape.length;
  }

  get size(): number {
    return sizeOf(this.shape);
  }

  /** The size of one axis. */
  length(axis: number): number {
    return this.shape[axisOf(this.shape, axis)];
  }

  neg(): Tensor {
    return unary("neg", this);
  }
  abs(): Tensor {
    return unary("abs", this);
  }
  sign(): Tensor {
    return unary("sign", this);
  }
  exp(): Tensor {
    return unary("exp", this);
  }
  log(): Tensor {
    return unary("log", this);
  }
  sqrt(): Tensor {
    return unary("sqrt", this);
  }
  tanh(): Tensor {
    return unary("tanh", this);
  }
  sigmoid(): Tensor {
    return unary("sigmoid", this);
  }
  softplus(): Tensor {
    return unary("softplus", this);
  }
  relu(): Tensor {
    return unary("relu", this);
  }
  erf(): Tensor {
    return unary("erf", this);
  }
  square(): Tensor {
    return this.mul(this);
  }

  add(other: Operand): Tensor {
    return binary("add", this, other);
  }
  sub(other: Operand): Tensor {
    return binary("sub", this, other);
  }
  mul(other: Operand): Tensor {
    return binary("mul", this, other);
  }
  div(other: Operand): Tensor {
    return binary("div", this, other);
  }
  /** On a tie the gradient goes to this tensor. */
  maximum(other: Operand): Tensor {
    return binary("maximum", this, other);
  }
  minimum(other: Operand): Tensor {
    return this.neg().maximum(tensorOf(other).neg()).neg();
  }
  greater(other: Operand): Tensor {
    return binary("greater", this, other);
  }
  equal(other: Operand): Tensor {
    return binary("equal", this, other);
  }

  /** The matrix product over the last two axes, either side transposed first. Other axes broadcast. */
  matmul(other: Tensor, { transposeA = false, transposeB = false } = {}): Tensor {
    const [rows, inner] = transposeA ? [this.length(-1), this.length(-2)] : [this.length(-2), this.length(-1)];
    const [shared, columns] = transposeB ? [other.length(-1), other.length(-2)] : [other.length(-2), other.length(-1)];
    if (inner !== shared) throw new Error(`Cannot multiply [${this.shape}] by [${other.shape}].`);
    const shape = [...broadcastShapes(this.shape.slice(0, -2), other.shape.slice(0, -2)), rows, columns];
    // One large product is faster than many small ones, and so is its gradient.
    if (this.rank > 2 && other.rank === 2 && !transposeA) {
      return this.reshape([-1, inner]).matmul(other, { transposeB }).reshape(shape);
    }
    return new Tensor({ kind: "matmul", transposeA, transposeB }, [this, other], shape);
  }

  /** Over the last axis. */
  softmax(): Tensor {
    return new Tensor({ kind: "softmax" }, [this], this.shape);
  }

  /** Over the given axes, which stay with size 1; with none given, over everything, to a scalar. */
  sum(axes?: Axes): Tensor {
    return reduce("sum", this, axes);
  }

  /** Axes as in `sum`. */
  mean(axes?: Axes): Tensor {
    const total = this.sum(axes);
    return total.mul(total.size / this.size);
  }

  /** Axes as in `sum`. Ties share the gradient. */
  max(axes?: Axes): Tensor {
    return reduce("max", this, axes);
  }

  /** One size may be -1, for whatever is left. */
  reshape(sizes: Shape): Tensor {
    const shape = sizes.map((size) => (size === -1 ? this.size / -sizeOf(sizes) : size));
    if (sizeOf(shape) !== this.size) throw new Error(`Cannot reshape [${this.shape}] to [${sizes}].`);
    if (sameShape(shape, this.shape)) return this;
    return new Tensor({ kind: "reshape" }, [this], shape);
  }

  /** Axis k of the result is axis `order[k]` of this tensor. */
  transpose(order: readonly number[]): Tensor {
    if (
      !sameShape(
        order.toSorted((a, b) => a - b),
        [...this.shape.keys()],
      )
    ) {
      throw new Error(`[${order}] is not an order of the axes of [${this.shape}].`);
    }
    return new Tensor(
      { kind: "transpose", order },
      [this],
      order.map((axis) => this.shape[axis]),
    );
  }

  broadcastTo(shape: Shape): Tensor {
    if (!sameShape(broadcastShapes(this.shape, shape), shape)) {
      throw new Error(`Cannot stretch [${this.shape}] to [${shape}].`);
    }
    return sameShape(this.shape, shape) ? this : new Tensor({ kind: "broadcast" }, [this], shape);
  }

  /** Positions `start` up to, not including, `end` of an axis. Negative positions count from its end. */
  slice(along: number, from: number, to?: number): Tensor {
    const axis = axisOf(this.shape, along);
    const length = this.shape[axis];
    const [start, end] = [from, to ?? length].map((position) => (position < 0 ? position + length : position));
    if (start < 0 || end > length) throw new Error(`[${this.shape}] has no ${from}:${to} on axis ${axis}.`);
    if (end - start === length) return this;
    return new Tensor({ kind: "slice", axis, start }, [this], this.shape.with(axis, end - start));
  }

  /** Equal parts along an axis. */
  split(axis: number, parts: number): Tensor[] {
    const length = this.length(axis) / parts;
    return Array.from({ length: parts }, (_, part) => this.slice(axis, part * length, (part + 1) * length));
  }

  /** On axis 1, `out[i][j][k] = this[i][positions[i][j][k]][k]`. `positions` broadcasts over the other axes. */
  gather(along: number, positions: Tensor): Tensor {
    const axis = axisOf(this.shape, along);
    const shape = this.shape.with(axis, positions.length(axis - this.rank));
    return new Tensor({ kind: "gather", axis }, [this, positions.broadcastTo(shape)], shape);
  }

  /** The reverse of `gather`: adds each value at its position on an axis of `length` zeros. */
  scatterAdd(along: number, positions: Tensor, length: number): Tensor {
    const axis = axisOf(this.shape, along);
    const inputs = [this, positions.broadcastTo(this.shape)];
    return new Tensor({ kind: "scatterAdd", axis }, inputs, this.shape.with(axis, length));
  }

  /** The positions of the `count` largest values on the last axis, largest first. No gradient passes. */
  topK(count: number): Tensor {
    if (count > this.length(-1)) throw new Error(`[${this.shape}] has no top ${count}.`);
    return new Tensor({ kind: "topK" }, [this], this.shape.with(-1, count));
  }

  stopGradient(): Tensor {
    return new Tensor({ kind: "stopGradient" }, [this], this.shape);
  }

  /**
   * The same values, as a function of `x` alone whose gradient `rule` gives from that of the result. A formula that
   * reuses the forward pass takes far fewer passes over memory than differentiating each operation does.
   */
  withGradient(x: Tensor, rule: (dy: Tensor) => Tensor): Tensor {
    return new Tensor({ kind: "withGradient", rule }, [this, x], this.shape);
  }
}

/** A value that is fed, by name, each time the graph runs. */
export function input(name: string, shape: Shape): Tensor {
  return new Tensor({ kind: "input", name }, [], shape);
}

export function constant(values: number | ArrayLike<number>, shape?: Shape): Tensor {
  const isScalar = typeof values === "number";
  const flat = Float32Array.from(isScalar ? [values] : values);
  const tensor = new Tensor({ kind: "constant", values: flat }, [], shape ?? (isScalar ? [] : [flat.length]));
  if (tensor.size !== flat.length) throw new Error(`${flat.length} values do not fill [${shape}].`);
  return tensor;
}

/** A constant that the engine reads in place from a file. The files of one graph must share a folder. */
export function stored({ file, offset }: FileRange, shape: Shape): Tensor {
  return new Tensor({ kind: "stored", file, offset }, [], shape);
}

export function zeros(shape: Shape): Tensor {
  return constant(0).broadcastTo(shape);
}

export function concat(along: number, parts: readonly Tensor[]): Tensor {
  const [first] = parts;
  const axis = axisOf(first.shape, along);
  const misfit = parts.find(({ shape }) => !sameShape(shape.with(axis, 0), first.shape.with(axis, 0)));
  if (misfit) throw new Error(`Cannot join [${first.shape}] and [${misfit.shape}] on axis ${axis}.`);
  const length = parts.reduce((total, { shape }) => total + shape[axis], 0);
  return parts.length === 1 ? first : new Tensor({ kind: "concat", axis }, parts, first.shape.with(axis, length));
}

/** `yes` where the condition is not 0, and `no` elsewhere. */
export function where(condition: Tensor, yes: Operand, no: Operand): Tensor {
  const inputs = [condition, tensorOf(yes), tensorOf(no)];
  return new Tensor({ kind: "where" }, inputs, broadcastShapes(...inputs.map(({ shape }) => shape)));
}

/** Every tensor that `outputs` depend on, each after its own inputs. */
export function inOrder(outputs: readonly Tensor[]): Tensor[] {
  // An unrolled recurrence is deeper than the call stack allows.
  const done = new Set<Tensor>();
  const pending = outputs.toReversed();
  while (pending.length > 0) {
    const tensor = pending[pending.length - 1];
    const waiting = done.has(tensor) ? [] : tensor.inputs.filter((each) => !done.has(each));
    if (waiting.length > 0) pending.push(...waiting.reverse());
    else done.add(pending.pop() as Tensor);
  }
  return [...done];
}

function tensorOf(operand: Operand): Tensor {
  return typeof operand === "number" ? constant(operand) : operand;
}

function unary(name: Unary, x: Tensor): Tensor {
  return new Tensor({ kind: "unary", name }, [x], x.shape);
}

function binary(name: Binary, left: Operand, right: Operand): Tensor {
  const [a, b] = [tensorOf(left), tensorOf(right)];
  return new Tensor({ kind: "binary", name }, [a, b], broadcastShapes(a.shape, b.shape));
}

function reduce(kind: "sum" | "max", x: Tensor, over?: Axes): Tensor {
  if (over === undefined) return reduce(kind, x, [...x.shape.keys()]).reshape([]);
  const axes = [over]
    .flat()
    .map((axis) => axisOf(x.shape, axis))
    .filter((axis) => x.shape[axis] > 1);
  const shape = x.shape.map((size, axis) => (axes.includes(axis) ? 1 : size));
  return axes.length === 0 ? x : new Tensor({ kind, axes: axes.sort((a, b) => a - b) }, [x], shape);
}
