import { RISK_TESTS, type RiskTest } from "../../domain/backtest/coverage/coverage.ts";
import { DEFAULT_SIGNIFICANCE, formatLevel } from "../../domain/backtest/coverage/summary.ts";
import { riskChart } from "../../domain/report/chart.ts";
import { html, table, terms } from "../../domain/report/html.ts";
import { counted, periodsAhead, pValueText } from "../../domain/report/words.ts";
import { shareOfValue } from "../../domain/risk/tail-loss.ts";
import { percent } from "../output.ts";
import {
  hasFailed,
  isSimulated,
  type ReportedBacktest,
  type ReportedCoverage,
  type ReportedResult,
  type ReportedVerdict,
} from "./data.ts";
import { pickMark } from "./summary.ts";

const WORST_BREACHES = 5;

const TESTS: Record<RiskTest, [name: string, question: string]> = {
  kupiec: ["Kupiec", "Are breaches as frequent as promised?"],
  independence: ["Independence", "Is a breach as likely after another as after none?"],
  conditionalCoverage: ["Conditional coverage", "Do both of those hold together?"],
  dynamicQuantile: ["Dynamic quantile", "Are breaches unforeseeable from the days before?"],
  duration: ["Duration", "Are the waits between breaches free of clusters?"],
  mcNeilFrey: ["McNeil-Frey", "Are the losses of breaches within ES on average?"],
  acerbiSzekely: ["Acerbi-Szekely", "Are their frequency and size together within ES?"],
};

function outcome(coverage: ReportedCoverage, test: RiskTest) {
  const { pValue } = coverage[test];
  if (pValue === null) return html`<span class="muted">undefined</span>`;
  if (hasFailed(coverage, test)) return html`<span class="fail">${pValueText(pValue)} <i>fail</i></span>`;
  return html`${pValueText(pValue)} <i>pass${pValue < DEFAULT_SIGNIFICANCE && "*"}</i>`;
}

function testTable({ coverages }: ReportedResult) {
  const header = ["Test", ...coverages.map(({ confidence }) => `p-value at ${formatLevel(confidence)}`)];
  const rows = RISK_TESTS.map((test) => [
    html`<span class="test">${TESTS[test][0]}</span> ${coverages.length <= 3 && html`<span class="muted">${TESTS[test][1]}</span>`}`,
    ...coverages.map((coverage) => outcome(coverage, test)),
  ]);
  const isTooRegular = coverages.some(
    (coverage) => (coverage.duration.pValue ?? 1) < DEFAULT_SIGNIFICANCE && !hasFailed(coverage, "duration"),
  );
  return html`<div class="${coverages.length > 5 && "dense"}">${table(header, rows)}</div>
${isTooRegular && html`<p class="note">* The waits are more regular than chance, not clustered, which does not count as a failure.</p>`}`;
}

function worstBreaches({ targetDates, coverages }: ReportedResult, returns: readonly number[]) {
  const { confidence, violationIndices, valueAtRisk, expectedShortfall } = coverages.reduce((highest, each) =>
    each.confidence > highest.confidence ? each : highest,
  );
  const excess = (day: number) => shareOfValue(-returns[day]) - shareOfValue(valueAtRisk[day]);
  const rows = violationIndices
    .toSorted((a, b) => excess(b) - excess(a))
    .slice(0, WORST_BREACHES)
    .map((day) => [
      targetDates[day],
      ...[-returns[day], valueAtRisk[day], expectedShortfall?.[day] ?? NaN].map((loss) => percent(shareOfValue(loss))),
      percent(excess(day)),
    ]);
  const header = [`Worst breaches at ${formatLevel(confidence)}`, "Loss", "VaR", "ES", "Loss beyond VaR"];
  return rows.length > 0 && table(header, rows);
}

function charts({ targetDates, coverages }: ReportedResult, returns: readonly number[], suffix: string) {
  return coverages.map((coverage) => {
    const breaches = counted(coverage.violations, "breach", "breaches");
    const title = `${formatLevel(coverage.confidence)} VaR: ${breaches}${suffix}`;
    const shares = { returns: returns.map(Math.expm1), valueAtRisk: coverage.valueAtRisk.map(shareOfValue) };
    return riskChart({ title, dates: targetDates, violationIndices: coverage.violationIndices, ...shares });
  });
}

/** A section for each model: its verdict in words, its charts, its tests and its worst days. */
export function modelSections(backtest: ReportedBacktest, verdict: ReportedVerdict) {
  const { leaderboard, horizon, frequency } = verdict;
  const suffix = isSimulated(backtest) ? " (simulated data)" : "";
  return leaderboard.map((standing) => {
    const { label, summary, result } = standing;
    const returns = result.coverages.length > 0 && result.returns;
    return html`<section class="${returns && "sheet"}">
<h2>${label}, ${periodsAhead(horizon, frequency)}${pickMark(verdict, standing)}</h2>
<p class="muted">${result.name}; ${counted(result.fitDates.length, "fit")}, of which ${result.failedRefits || "none"} failed.</p>
<p>${summary}</p>
${returns && [charts(result, returns, suffix), testTable(result), worstBreaches(result, returns)]}
</section>\n`;
  });
}

export function breachSection({ verdicts }: ReportedBacktest) {
  const lists = verdicts.flatMap(({ horizon, frequency, leaderboard }) =>
    leaderboard.flatMap(({ label, result: { coverages, targetDates } }) => {
      const datesOf = ({ violationIndices }: ReportedCoverage) =>
        violationIndices.length === 0
          ? "None"
          : html`<div class="dates">${violationIndices.map((day) => html`<time>${targetDates[day]}</time> `)}</div>`;
      const entries = coverages.map((each) => [`${formatLevel(each.confidence)} VaR`, datesOf(each)] as const);
      return entries.length > 0 ? [html`<h3>${label}, ${periodsAhead(horizon, frequency)}</h3>${terms(entries)}`] : [];
    }),
  );
  return lists.length > 0 && html`<section class="sheet breaches"><h2>Breach dates</h2>${lists}</section>`;
}
