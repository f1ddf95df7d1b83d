import { linear } from "../graph/layers.ts";
import { concat, type Tensor, zeros } from "../graph/tensor.ts";
import { dense } from "../training/dense.ts";
import { type Scope, uniform } from "../training/network.ts";
import type { Garch } from "./garch.ts";

// The cells of Wei, Yang and Cui (2025). A sequence is [day * batch, feature], oldest day first. Whatever does
// not depend on the state is computed for all days at once, and then cut into days.

export interface Layer {
  readonly name: string;
  readonly size: number;
  /** What an integrated cell adds: the GARCH variance as a sequence, and the learned strength of its effect. */
  readonly garch?: { readonly variance: Tensor; readonly gamma: Tensor };
}

/** A layer's state after each day, [batch, size]. */
export type RecurrentCell = (scope: Scope, x: Tensor, layer: Layer) => Tensor[];

function byDay(scope: Scope, sequence: Tensor): Tensor[] {
  return sequence.split(0, sequence.length(0) / scope.batch);
}

/** For `count` gates side by side: `W x + b + U h` on a given day. */
function gates(scope: Scope, name: string, x: Tensor, size: number, count: number) {
  const fromInput = byDay(scope, dense(scope, name, x, count * size));
  const recurrent = scope.weight(`${name}.recurrent`, [count * size, size], uniform(size));
  return (day: number, h: Tensor) => linear(h, recurrent).add(fromInput[day]);
}

export const gru: RecurrentCell = (scope, x, { name, size, garch }) => {
  const updateAndReset = gates(scope, `${name}.gates`, x, size, 2);
  const candidate = gates(scope, `${name}.candidate`, x, size, 1);
  const signal = garch && byDay(scope, dense(scope, `${name}.garch`, garch.variance, size).mul(garch.gamma));
  let h = zeros([scope.batch, size]);
  return byDay(scope, x).map((_, day) => {
    const [z, r] = updateAndReset(day, h).sigmoid().split(1, 2);
    const k = h.add(z.mul(candidate(day, r.mul(h)).tanh().sub(h)));
    h = signal ? k.add(signal[day]).tanh() : k;
    return h;
  });
};

export const lstm: RecurrentCell = (scope, x, { name, size, garch }) => {
  const forgetInputOutput = gates(scope, `${name}.gates`, x, size, 3);
  const candidate = gates(scope, `${name}.candidate`, x, size, 1);
  const factor = garch && byDay(scope, garch.variance.tanh().mul(garch.gamma).add(1));
  let h = zeros([scope.batch, size]);
  let c = h;
  return byDay(scope, x).map((_, day) => {
    const [f, i, o] = forgetInputOutput(day, h).sigmoid().split(1, 3);
    c = f.mul(c).add(i.mul(candidate(day, h).tanh()));
    const plain = o.mul(c.tanh());
    h = factor ? plain.mul(factor[day]) : plain;
    return h;
  });
};

/**
 * The LSTM whose output gate is the GARCH recursion. Its state is the variance itself, [batch, 1], which the
 * memory moves by less than its own size, so that it stays positive.
 */
export function outputGateLstm(
  scope: Scope,
  shocks: Tensor,
  size: number,
  { omega, alpha, beta }: Garch<Tensor>,
): Tensor {
  const gamma = scope.weight("memoryEffect", [size], 0.1).tanh();
  let variance = zeros([scope.batch, 1]).add(1);
  let c = zeros([scope.batch, size]);
  for (const shock of byDay(scope, shocks)) {
    const [f, i, candidate] = dense(scope, "gates", concat(1, [shock, variance]), 3 * size).split(1, 3);
    c = f.sigmoid().mul(c).add(i.sigmoid().mul(candidate.tanh()));
    const o = shock.square().mul(alpha).add(omega).add(variance.mul(beta));
    variance = o.mul(c.tanh().mul(gamma).mean(1).add(1));
  }
  return variance;
}
