import { type Frequency, PERIODS } from "../../calendar/frequency.ts";
import { type Coverage, RISK_TESTS, type RiskTest } from "./coverage.ts";

/** A record's tests, without its columns. */
export type CoverageSummary = Pick<Coverage, "confidence" | "horizon" | "scores"> & { readonly frequency?: Frequency };

export const DEFAULT_SIGNIFICANCE = 0.05;

/**
 * The tests that reject. Kupiec's is two-sided, so too few violations fail it as well. The duration test counts
 * only where violations cluster: it takes whole days for continuous time, which makes the waits of a right 95% VaR
 * look too regular in about one long backtest in six.
 */
export function failedTests({ scores }: CoverageSummary, significance: number): RiskTest[] {
  const cluster = (scores.duration.shape ?? 1) < 1;
  return RISK_TESTS.filter((test) => (scores[test].pValue ?? 1) < significance && (test !== "duration" || cluster));
}

/** With commas between thousands, whatever the locale. */
export function formatCount(value: number): string {
  return String(Number(value.toFixed(1))).replace(/\B(?=(\d{3})+(?!\d))/g, ",");
}

export function formatLevel(share: number): string {
  return `${Number((100 * share).toPrecision(10))}%`;
}

/** Such as "99% VaR was breached 43 times in 1,500 days; 15 were expected". */
export function breachSentence({ confidence, horizon, frequency = "DAILY", scores }: CoverageSummary): string {
  const { violations, observations } = scores;
  const { noun } = PERIODS[frequency];
  const name = `${horizon > 1 ? `${horizon}-${noun} ` : ""}${formatLevel(confidence)} VaR`;
  const times = violations === 1 ? "once" : `${formatCount(violations)} times`;
  const days = `${formatCount(observations)} ${noun}${observations === 1 ? "" : "s"}`;
  const expected = formatCount(observations * (1 - confidence));
  return `${name} was breached ${times} in ${days}; ${expected} ${expected === "1" ? "was" : "were"} expected`;
}
