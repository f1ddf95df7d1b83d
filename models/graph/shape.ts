/** Sizes, outermost first. Values are stored row by row. A scalar has no sizes. */
export type Shape = readonly number[];

export function sizeOf(shape: Shape): number {
  return shape.reduce((product, size) => product * size, 1);
}

export function sameShape(a: Shape, b: Shape): boolean {
  return a.length === b.length && a.every((size, axis) => size === b[axis]);
}

/** `shape` with leading ones, up to a rank. */
export function padded(shape: Shape, rank: number): Shape {
  return [...Array<number>(rank - shape.length).fill(1), ...shape];
}

/** NumPy's rule: shapes are aligned at their last axis, and a size of 1 stretches. */
export function broadcastShapes(...shapes: Shape[]): Shape {
  const rank = Math.max(...shapes.map((shape) => shape.length));
  return shapes
    .map((shape) => padded(shape, rank))
    .reduce((result, shape) =>
      result.map((size, axis) => {
        if (size === shape[axis] || size === 1 || shape[axis] === 1) return Math.max(size, shape[axis]);
        throw new Error(`Cannot broadcast ${shapes.map((each) => `[${each}]`).join(" with ")}.`);
      }),
    );
}

/** An axis counted from the front; -1 is the last. */
export function axisOf(shape: Shape, axis: number): number {
  if (axis >= -shape.length && axis < shape.length) return axis < 0 ? axis + shape.length : axis;
  throw new Error(`[${shape}] has no axis ${axis}.`);
}
