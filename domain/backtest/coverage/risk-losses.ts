/** Each day's pinball loss of a VaR, in the units of the returns. */
export function quantileLosses(returns: Float64Array, valueAtRisk: Float64Array, tailProbability: number) {
  return returns.map((r, t) => (tailProbability - (r < -valueAtRisk[t] ? 1 : 0)) * (r + valueAtRisk[t]));
}

/**
 * Each day's joint loss of VaR and ES: the member of Fissler and Ziegel's (2016) family whose differences do not
 * depend on the unit. Not finite unless ES is a loss.
 */
export function fisslerZiegelLosses(
  returns: Float64Array,
  valueAtRisk: Float64Array,
  expectedShortfall: Float64Array,
  tailProbability: number,
): Float64Array {
  return expectedShortfall.map((shortfall, t) => {
    const excess = Math.max(0, -returns[t] - valueAtRisk[t]);
    return (excess / tailProbability + valueAtRisk[t]) / shortfall + Math.log(shortfall) - 1;
  });
}
