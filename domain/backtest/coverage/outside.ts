import { type Day, formatDay } from "../../calendar/day.ts";
import { checkConfidence } from "../../checks.ts";
import { DomainError } from "../../errors.ts";
import type { RiskRecord } from "./coverage.ts";

/** Risk figures as a user gives them. */
export interface OutsideRisk {
  readonly returns: readonly number[];
  readonly valueAtRisk: readonly number[];
  readonly expectedShortfall?: readonly number[] | null;
  readonly dates?: readonly Day[] | null;
  readonly confidence: number;
  readonly horizon?: number | null;
}

/** Far beyond any currency amount, and small enough that sums of squares stay finite. */
const LARGEST = 1e100;

/** Refuses columns that do not line up, and the usual slip of giving quantiles for losses. */
export function outsideRecord(input: OutsideRisk): RiskRecord & { readonly days: Int32Array | null } {
  const { returns, valueAtRisk, expectedShortfall, dates } = input;
  const confidence = checkConfidence(input.confidence);
  if (returns.length === 0) throw new DomainError("EMPTY_LIST", "returns is empty. Give at least one.");
  for (const [name, values] of Object.entries({ returns, valueAtRisk, expectedShortfall, dates })) {
    if (values && values.length !== returns.length) {
      throw new DomainError(
        "LENGTH_MISMATCH",
        `${name} has ${values.length} entries and returns has ${returns.length}. Give one for each day.`,
      );
    }
    const huge = values?.find((value) => !(Math.abs(value) < LARGEST));
    if (huge !== undefined) throw new DomainError("OUT_OF_RANGE", `${name} holds ${huge}, which is too large.`);
  }
  // Near a confidence of one half, a right VaR can be a gain.
  const losses = confidence >= 0.75 ? { valueAtRisk, expectedShortfall } : { expectedShortfall };
  for (const [name, values] of Object.entries(losses)) {
    if (!values || values.filter((value) => value < 0).length <= values.length / 2) continue;
    throw new DomainError(
      "WRONG_SIGN",
      `Most of ${name} is negative. Give it as a positive loss: 0.02 for a return quantile of -0.02.`,
    );
  }
  const below = expectedShortfall?.findIndex((loss, t) => loss < valueAtRisk[t] - 1e-9 * Math.abs(loss)) ?? -1;
  if (below >= 0) {
    throw new DomainError(
      "SHORTFALL_BELOW_VAR",
      `Entry ${below + 1} of expectedShortfall is ${expectedShortfall?.[below]}, below its VaR of ` +
        `${valueAtRisk[below]}. The mean loss beyond VaR is never smaller: are the two swapped?`,
    );
  }
  const unordered = dates?.find((day, t) => t > 0 && day <= dates[t - 1]);
  if (unordered !== undefined) {
    throw new DomainError("BAD_DATE", `dates must ascend, and ${formatDay(unordered)} is out of order.`);
  }
  return {
    returns: Float64Array.from(returns),
    valueAtRisk: Float64Array.from(valueAtRisk),
    expectedShortfall: expectedShortfall ? Float64Array.from(expectedShortfall) : null,
    days: dates ? Int32Array.from(dates) : null,
    confidence,
    horizon: input.horizon ?? 1,
    riskBasis: "SUMMED",
  };
}
