import { RISK_TESTS } from "../../domain/backtest/coverage/coverage.ts";
import { formatCount, formatLevel } from "../../domain/backtest/coverage/summary.ts";
import { PERIODS } from "../../domain/calendar/frequency.ts";
import { html, table } from "../../domain/report/html.ts";
import { counted, inWords, periodsAhead, pValueText, withMinus } from "../../domain/report/words.ts";
import { formatNumber } from "../output.ts";
import type { ReportedBacktest, ReportedCoverage, ReportedStanding, ReportedVerdict } from "./data.ts";

/** The zone is written out, so that it survives a black-and-white print. */
const trafficLight = ({ trafficLight: { zone, violations } }: ReportedCoverage) =>
  html`<span class="zone ${inWords(zone)}">${inWords(zone)}</span> <span class="count">${formatCount(violations)}</span>`;

function lossName({ loss, riskLoss }: ReportedVerdict): string {
  return loss ?? (riskLoss === "QUANTILE" ? "Quantile loss" : "Fissler-Ziegel loss");
}

export function pickMark({ recommended, leaderboard }: ReportedVerdict, { label }: ReportedStanding) {
  return leaderboard.length > 1 && recommended?.label === label && html` <span class="pick">Recommended</span>`;
}

function leaderboardTable(verdict: ReportedVerdict) {
  const rows = verdict.leaderboard.map((standing) => [
    standing.rank,
    html`<b>${standing.label}</b>${pickMark(verdict, standing)}<small>${standing.result.name}</small>`,
    standing.loss === null ? "–" : withMinus(formatNumber(standing.loss)),
    standing.inConfidenceSet ? "Yes" : "No",
    pValueText(standing.confidenceSetPValue),
  ]);
  return html`<h3>Leaderboard: whose forecasts were the most accurate?</h3>
${table(["Rank", "Model", lossName(verdict), "In the confidence set", "p-value"], rows, 2)}
<p class="note">${lossName(verdict)} ${verdict.loss === "MDA" ? "is the share of moves foreseen: higher" : "scores the errors of the forecasts: lower"} is better.
A model is in the 90% confidence set if these days cannot tell it from the best one, which is when its p-value is 0.1 or more.</p>`;
}

function trafficLightTable({ leaderboard, frequency }: ReportedVerdict) {
  const [first] = leaderboard[0].result.coverages;
  if (!first) return null;
  const rows = leaderboard.flatMap(({ label, result }) =>
    result.coverages.map((coverage, i) => [
      i === 0 ? html`<b>${label}</b>` : html`<span class="repeat">${label}</span>`,
      formatLevel(coverage.confidence),
      formatCount(coverage.violations),
      formatCount(coverage.expectedViolations),
      html`<span class="${coverage.failedTests.length > 0 && "fail"}">${coverage.failedTests.length} of ${RISK_TESTS.filter((test) => coverage[test].pValue !== null).length}</span>`,
      trafficLight(coverage),
    ]),
  );
  return html`<h3>Traffic lights: did the value at risk hold?</h3>
${table(["Model", "VaR", "Breaches", "Expected", "Tests failed", "Traffic light"], rows)}
<p class="note">Breaches and tests are of all ${counted(first.observations, PERIODS[frequency].noun)}; a test that they cannot define is not counted. The traffic light, with its own count of breaches, is of the last ${counted(first.trafficLight.days, PERIODS[frequency].noun)}.</p>`;
}

/** The summary opens with the recommended model's label, which may be any word, so it is set apart. */
function summaryText({ summary, recommended }: ReportedVerdict) {
  if (!recommended || !summary.startsWith(recommended.label)) return summary;
  return html`The model <b>${recommended.label}</b>${summary.slice(recommended.label.length)}`;
}

export function verdictSection(verdict: ReportedVerdict) {
  return html`<section class="whole">
<h2>Verdict, ${periodsAhead(verdict.horizon, verdict.frequency)}</h2>
<p class="verdict">${summaryText(verdict)}</p>
${leaderboardTable(verdict)}
${trafficLightTable(verdict)}
</section>`;
}

/** Every notice once: of the data, of each model's walk, of the verdicts and of the tests. */
export function noticeSection({ revisions, notices, verdicts }: ReportedBacktest) {
  const ofWalks = new Set(notices.map(({ label, message }) => `${label}: ${message}`));
  const subjects = new Map<string, Set<string>>();
  const add = (subject: string, message: string) =>
    subjects.set(message, (subjects.get(message) ?? new Set<string>()).add(subject));

  for (const revision of revisions) for (const { message } of revision.notices) add(`${revision.symbol} data`, message);
  // That some other loss is undefined has no bearing on a report in which every model has the one that is shown.
  const lacksLoss = verdicts.some(({ leaderboard }) => leaderboard.some(({ loss }) => loss === null));
  for (const { label, code, message, count } of notices) {
    if (lacksLoss || code !== "LOSS_UNDEFINED") add(label, count > 1 ? `${message} (${count} times)` : message);
  }
  for (const verdict of verdicts) {
    const when = verdicts.length > 1 ? `, ${periodsAhead(verdict.horizon, verdict.frequency)}` : "";
    for (const { message } of verdict.notices) if (!ofWalks.has(message)) add(`Verdict${when}`, message);
    for (const [level, { confidence }] of verdict.leaderboard[0].result.coverages.entries()) {
      const raised = verdict.leaderboard.flatMap(({ label, result }) =>
        result.coverages[level].notices.map(({ message }) => ({ label, message })),
      );
      for (const { message } of raised) {
        const labels = raised.filter((each) => each.message === message).map(({ label }) => label);
        const who =
          labels.length > 1 && labels.length === verdict.leaderboard.length ? "All models" : labels.join(", ");
        add(`${who} at ${formatLevel(confidence)}${when}`, message);
      }
    }
  }
  const items = [...subjects].map(([message, of]) => html`<li>${message}<small>${[...of].join("; ")}</small></li>\n`);
  return html`<section><h2>Notices</h2>
${items.length > 0 ? html`<ul>${items}</ul>` : html`<p>There are none.</p>`}
</section>`;
}
