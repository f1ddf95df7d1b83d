import { table } from "../graph/layers.ts";
import type { Tensor } from "../graph/tensor.ts";
import type { Scope, Weights } from "../training/network.ts";

/** GARCH(1,1), for shocks scaled to a variance of 1. */
export interface Garch<Value> {
  readonly omega: Value;
  readonly alpha: Value;
  readonly beta: Value;
}

/** Below 1 by more than a float32 can lose. */
const MAX_PERSISTENCE = 0.9999;

const logit = (probability: number) => Math.log(probability / (1 - probability));
const logistic = (x: number) => 1 / (1 + Math.exp(-x));
/** ln omega, and the logits of the persistence and of alpha's share of it: about 0.05, 0.15 and 0.8. */
const START = [Math.log(0.05), logit(0.95), logit(0.15 / 0.95)];

/** Trained with the network. Whatever the weights, omega > 0, alpha and beta >= 0, and alpha + beta < 1. */
export function learnedGarch(scope: Scope): Garch<Tensor> {
  const [level, total, share] = scope.weight("garch", [3], (_random, k) => START[k]).split(0, 3);
  const persistence = total.sigmoid().mul(MAX_PERSISTENCE);
  const alpha = persistence.mul(share.sigmoid());
  return { omega: level.exp(), alpha, beta: persistence.sub(alpha) };
}

/** Fitted beforehand, and held as the buffer `fittedGarch`. */
export function fittedGarch(scope: Scope): Garch<Tensor> {
  const [omega, alpha, beta] = scope.buffer("fittedGarch", [3], 0).split(0, 3);
  return { omega, alpha, beta };
}

/** The GARCH parameters in a network's weights, if it has any. */
export function garchOf({ garch, fittedGarch: fitted }: Weights): Garch<number> | null {
  if (fitted) return { omega: fitted[0], alpha: fitted[1], beta: fitted[2] };
  if (!garch) return null;
  const persistence = MAX_PERSISTENCE * logistic(garch[1]);
  const alpha = persistence * logistic(garch[2]);
  return { omega: Math.exp(garch[0]), alpha, beta: persistence - alpha };
}

/**
 * Runs `s2 = omega + alpha e^2 + beta s2` from 1 over shocks [day, batch], and answers with the last `window`
 * values. Each is the variance of the day after its shock. Unrolled, the recursion is a sum weighted by powers
 * of beta, so one matrix product does the work of a node for each day.
 */
export function garchVariances({ omega, alpha, beta }: Garch<Tensor>, shocks: Tensor, window: number): Tensor {
  const days = shocks.length(0);
  const lag = (row: number, day: number) => days - window + row - day;
  const logBeta = beta.maximum(1e-12).log();
  // The floor keeps out subnormal numbers, which are slow.
  const power = (exponents: Tensor) => exponents.mul(logBeta).maximum(-40).exp();
  const isPast = table(window, days, (row, day) => Number(lag(row, day) >= 0));
  const decay = power(table(window, days, (row, day) => Math.max(0, lag(row, day)))).mul(isPast);
  const start = power(table(window, 1, (row) => lag(row, -1)));
  return decay.matmul(shocks.square().mul(alpha).add(omega)).add(start);
}
