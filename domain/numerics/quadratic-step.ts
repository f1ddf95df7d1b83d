import { cholesky, inner, type Matrix, multiply, solveCholesky, type Vector } from "./small-matrix.ts";

/** The condition `normal . step + slack >= 0`. */
export interface HalfSpace {
  readonly normal: Vector;
  readonly slack: number;
}

export interface QuadraticStep {
  readonly step: number[];
  /** Indices of the half-spaces that hold the step back. */
  readonly active: number[];
}

/**
 * Minimises `gradient . d + d' B d / 2` over the half-spaces, given the inverse of B.
 * Solves the dual, a non-negative least-squares problem, by Lawson and Hanson's (1974) active set.
 */
export function quadraticStep(inverse: Matrix, gradient: Vector, walls: readonly HalfSpace[]): QuadraticStep {
  const newton = multiply(inverse, gradient).map((value) => -value);
  let held: { index: number; direction: number[]; multiplier: number }[] = [];
  let step = newton;
  const dependent: number[] = [];

  for (let round = 0; round < 3 * walls.length; round++) {
    let worst = -1;
    let violation = -1e-13;
    for (let i = 0; i < walls.length; i++) {
      const margin = inner(walls[i].normal, step) + walls[i].slack;
      if (margin < violation && !dependent.includes(i) && !held.some(({ index }) => index === i)) {
        worst = i;
        violation = margin;
      }
    }
    if (worst < 0) break;
    held.push({ index: worst, direction: multiply(inverse, walls[worst].normal), multiplier: 0 });

    while (held.length > 0) {
      const factor = cholesky(held.map((a) => held.map((b) => inner(walls[a.index].normal, b.direction))));
      if (!factor) {
        dependent.push(held[held.length - 1].index);
        held.pop();
        break;
      }
      const wanted = solveCholesky(
        factor,
        held.map(({ index }) => -walls[index].slack - inner(walls[index].normal, newton)),
      );
      // Move towards the wanted multipliers until one reaches zero, and release that wall.
      let share = 1;
      let released = -1;
      held.forEach(({ multiplier }, i) => {
        if (wanted[i] < 0 && multiplier / (multiplier - wanted[i]) < share) {
          share = multiplier / (multiplier - wanted[i]);
          released = i;
        }
      });
      held.forEach((wall, i) => {
        wall.multiplier += share * (wanted[i] - wall.multiplier);
      });
      if (released < 0) break;
      held = held.filter((_, i) => i !== released);
    }

    step = newton.slice();
    for (const { direction, multiplier } of held) {
      for (let i = 0; i < step.length; i++) step[i] += multiplier * direction[i];
    }
  }
  return { step, active: held.map(({ index }) => index) };
}
