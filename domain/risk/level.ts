import type { Notice } from "../errors.ts";
import { column, type History } from "../series/history.ts";
import type { Risk } from "./value-at-risk.ts";

// A model may expect falls to be worse than rises, as they are for shares, until a long history shows otherwise. A level
// has no such side, so its rise is measured as the fall of its mirror image, from a fit of its own. The upper tail of
// the one fit would understate the rise of a yield with a short history, which is the side on which a bond loses.

export function mirrored(history: History): History {
  return { ...history, inputs: { returns: column(history, "returns").map((change) => -change) } };
}

/** From the risk of a level's changes, and that of their mirror image. */
export function levelRisk(symbol: string, fall: Risk, rise: Risk): Risk {
  const message =
    `${symbol} is a LEVEL, so these figures are changes in its own units, and no shares of value. ` +
    "They are given for a fall and for a rise: a bond loses when its yield rises." +
    (fall.horizon > 1 ? " Where changes tend to go on, as yields' have, both may be too low this far ahead." : "");
  const isUntold = ({ code }: Notice) => !fall.notices.some((told) => told.code === code);
  return {
    ...fall,
    unit: "LEVEL",
    volatility: Math.sqrt((fall.volatility ** 2 + rise.volatility ** 2) / 2),
    valueAtRiskShare: null,
    expectedShortfallShare: null,
    rise: { valueAtRisk: rise.valueAtRisk, expectedShortfall: rise.expectedShortfall },
    notices: [{ code: "LEVEL_UNITS", message }, ...fall.notices, ...rise.notices.filter(isUntold)],
  };
}
