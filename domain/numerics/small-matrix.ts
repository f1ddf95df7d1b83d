// Algebra on a handful of parameters. Plain arrays, because at this size allocating a typed array or a
// matrix object costs more than the arithmetic.

export type Vector = readonly number[];
export type Matrix = readonly Vector[];

export function zeros(length: number): number[] {
  // Filled by pushing, so that the array is packed.
  const out: number[] = [];
  for (let i = 0; i < length; i++) out.push(0);
  return out;
}

export function inner(a: Vector, b: Vector): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

export function multiply(matrix: Matrix, vector: Vector): number[] {
  const out: number[] = [];
  for (let i = 0; i < matrix.length; i++) out.push(inner(matrix[i], vector));
  return out;
}

/** `outer * middle * outer'`, for a symmetric `middle`. */
export function sandwich(outer: Matrix, middle: Matrix): number[][] {
  return outer.map((row) => multiply(outer, multiply(middle, row)));
}

/** The lower Cholesky factor, or null unless every pivot keeps more than `tolerance` of its diagonal entry. */
export function cholesky(matrix: Matrix, tolerance = 1e-12): number[][] | null {
  const lower: number[][] = [];
  for (let i = 0; i < matrix.length; i++) {
    const row: number[] = [];
    lower.push(row);
    for (let j = 0; j <= i; j++) {
      let rest = matrix[i][j];
      for (let k = 0; k < j; k++) rest -= row[k] * lower[j][k];
      if (j < i) row.push(rest / lower[j][j]);
      else if (rest > tolerance * Math.abs(matrix[i][i])) row.push(Math.sqrt(rest));
      else return null;
    }
  }
  return lower;
}

/** Solves `L L' x = right`. */
export function solveCholesky(lower: Matrix, right: Vector): number[] {
  const x = right.slice();
  for (let i = 0; i < x.length; i++) {
    for (let k = 0; k < i; k++) x[i] -= lower[i][k] * x[k];
    x[i] /= lower[i][i];
  }
  for (let i = x.length - 1; i >= 0; i--) {
    for (let k = i + 1; k < x.length; k++) x[i] -= lower[k][i] * x[k];
    x[i] /= lower[i][i];
  }
  return x;
}

export function unitVector(length: number, index: number, value = 1): number[] {
  const out = zeros(length);
  out[index] = value;
  return out;
}

/** Null unless the matrix is positive definite. */
export function invertPositive(matrix: Matrix, tolerance?: number): number[][] | null {
  const lower = cholesky(matrix, tolerance);
  return lower && matrix.map((_, i) => solveCholesky(lower, unitVector(matrix.length, i)));
}

export function submatrix(matrix: readonly ArrayLike<number>[], indices: Vector): number[][] {
  return indices.map((i) => indices.map((j) => matrix[i][j]));
}
