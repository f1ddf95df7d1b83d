import type { Binary, Unary } from "./operations.ts";
import { padded, type Shape } from "./shape.ts";
import { concat, inOrder, type Tensor, where, zeros } from "./tensor.ts";

// Reverse-mode differentiation. A gradient is more graph, so an engine needs forward kernels only.
// Throughout, `y` is an operation's result and `dy` the gradient of the loss with respect to it.

const UNARY: Record<Unary, (dy: Tensor, x: Tensor, y: Tensor) => Tensor | null> = {
  neg: (dy) => dy.neg(),
  abs: (dy, x) => dy.mul(x.sign()),
  sign: () => null,
  exp: (dy, _x, y) => dy.mul(y),
  log: (dy, x) => dy.div(x),
  sqrt: (dy, _x, y) => dy.div(y.add(y)),
  tanh: (dy, _x, y) => dy.sub(dy.mul(y).mul(y)),
  sigmoid: (dy, _x, y) => dy.mul(y.sub(y.square())),
  softplus: (dy, x) => dy.mul(x.sigmoid()),
  relu: (dy, _x, y) => dy.mul(y.sign()),
  erf: (dy, x) => dy.mul(x.square().neg().exp()).mul(2 / Math.sqrt(Math.PI)),
};

/** What a tensor was before it was stretched, for an operation that would stretch it anyway. */
const unstretched = (x: Tensor) => (x.operation.kind === "broadcast" ? x.inputs[0] : x);
const twice = (x: Tensor) => unstretched(x).mul(2);

/** With respect to the left and right operands, where broadcasting may be yet to undo. */
const BINARY: Record<Binary, (dy: Tensor, a: Tensor, b: Tensor, y: Tensor) => Tensor[]> = {
  add: (dy) => [dy, dy],
  sub: (dy, _a, b) => [dy, sumTo(dy, b.shape).neg()],
  mul: (dy, a, b) => (a === b ? [a.mul(twice(dy))] : [dy.mul(b), dy.mul(a)]),
  div: (dy, _a, b, y) => [dy.div(b), sumTo(dy.mul(y), b.shape).div(b).neg()],
  maximum(dy, a, b) {
    const right = dy.mul(b.greater(a));
    return [dy.sub(right), right];
  },
  greater: () => [],
  equal: () => [],
};

/** The gradient with respect to each input of `y`; null or absent where none passes. */
function pullBack(y: Tensor, dy: Tensor): (Tensor | null)[] {
  const { operation, inputs } = y;
  const [a, b] = inputs;
  switch (operation.kind) {
    case "unary":
      return [UNARY[operation.name](dy, a, y)];
    case "binary":
      return BINARY[operation.name](dy, a, b, y);
    case "where":
      return [null, where(a, dy, 0), where(a, 0, dy)];
    case "matmul": {
      const { transposeA, transposeB } = operation;
      return [
        transposeA
          ? b.matmul(dy, { transposeA: transposeB, transposeB: true })
          : dy.matmul(b, { transposeB: !transposeB }),
        transposeB
          ? dy.matmul(a, { transposeA: true, transposeB: transposeA })
          : a.matmul(dy, { transposeA: !transposeA }),
      ];
    }
    case "softmax":
      return [y.mul(dy.sub(dy.mul(y).sum(-1)))];
    case "sum":
      return [dy.broadcastTo(a.shape)];
    case "max": {
      const isLargest = a.equal(y);
      return [isLargest.mul(dy.div(isLargest.sum(operation.axes)))];
    }
    case "reshape":
      return [dy.reshape(a.shape)];
    case "transpose":
      return [dy.transpose(operation.order.map((_, axis) => operation.order.indexOf(axis)))];
    case "broadcast":
      return [dy];
    case "concat": {
      let end = 0;
      return inputs.map((part) => {
        const start = end;
        end += part.shape[operation.axis];
        return dy.slice(operation.axis, start, end);
      });
    }
    case "gather":
      return [dy.scatterAdd(operation.axis, b, a.shape[operation.axis])];
    case "scatterAdd":
      return [dy.gather(operation.axis, b)];
    case "withGradient":
      return [null, operation.rule(dy)];
    // A slice's gradient stays a `Piece` until all the pieces of its input are known.
    case "slice":
    case "input":
    case "constant":
    case "stored":
    case "topK":
    case "stopGradient":
      return [];
  }
}

/** Sums over the axes that broadcasting added or stretched. */
function sumTo(gradient: Tensor, shape: Shape): Tensor {
  const stretched = padded(shape, gradient.rank).flatMap((size, axis) => (size === 1 ? [axis] : []));
  return gradient.sum(stretched).reshape(shape);
}

/**
 * A running total and one more term. Taking a negated term off saves a node in every step of a recurrence, and the
 * gradient of a sum need not be stretched first.
 */
function plus(total: Tensor | undefined, term: Tensor): Tensor {
  if (!total) return term;
  const { operation, inputs } = term;
  if (total.operation.kind === "broadcast") return term.add(unstretched(total));
  return operation.kind === "unary" && operation.name === "neg" ? total.sub(inputs[0]) : total.add(unstretched(term));
}

/** A gradient that covers positions from `start` on one axis of a tensor, and is zero elsewhere. */
interface Piece {
  readonly axis: number;
  readonly start: number;
  readonly gradient: Tensor;
}

/**
 * Whole gradients from pieces. Pieces that do not overlap are joined side by side, so that cutting a sequence
 * into its n days costs one concatenation on the way back, not n padded additions.
 */
function joinPieces(pieces: readonly Piece[], shape: Shape): Tensor[] {
  const rows: { axis: number; end: number; parts: Tensor[] }[] = [];
  const gap = (axis: number, length: number) => (length > 0 ? [zeros(shape.with(axis, length))] : []);
  for (const { axis, start, gradient } of pieces.toSorted((a, b) => a.start - b.start)) {
    let row = rows.find((candidate) => candidate.axis === axis && candidate.end <= start);
    if (!row) {
      row = { axis, end: 0, parts: [] };
      rows.push(row);
    }
    row.parts.push(...gap(axis, start - row.end), gradient);
    row.end = start + gradient.shape[axis];
  }
  return rows.map(({ axis, end, parts }) => concat(axis, [...parts, ...gap(axis, shape[axis] - end)]));
}

/** The gradient of a scalar with respect to each of `variables`. Nothing is built for any other weight. */
export function gradients(loss: Tensor, variables: readonly Tensor[]): Tensor[] {
  if (loss.size !== 1) throw new Error(`A loss is one number, not [${loss.shape}].`);
  const order = inOrder([loss]);
  const varying = new Set(variables);
  for (const tensor of order) if (tensor.inputs.some((each) => varying.has(each))) varying.add(tensor);

  const totals = new Map([[loss, zeros(loss.shape).add(1)]]);
  const pieces = new Map<Tensor, Piece[]>();
  const accumulate = (x: Tensor, dx: Tensor) => totals.set(x, plus(totals.get(x), dx));

  for (const y of order.reverse()) {
    for (const whole of joinPieces(pieces.get(y) ?? [], y.shape)) accumulate(y, whole);
    const dy = totals.get(y);
    if (!dy || !varying.has(y)) continue;
    const { operation, inputs } = y;
    if (operation.kind === "slice") {
      const piece = { axis: operation.axis, start: operation.start, gradient: dy };
      pieces.set(inputs[0], [...(pieces.get(inputs[0]) ?? []), piece]);
    }
    pullBack(y, dy).forEach((dx, k) => {
      if (dx && varying.has(inputs[k])) accumulate(inputs[k], sumTo(dx, inputs[k].shape));
    });
  }
  return variables.map((variable) => totals.get(variable) ?? zeros(variable.shape));
}
