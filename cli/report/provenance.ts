import { formatLevel } from "../../domain/backtest/coverage/summary.ts";
import type { BacktestModel } from "../../domain/backtest/settings.ts";
import { PERIODS } from "../../domain/calendar/frequency.ts";
import { html, table, terms } from "../../domain/report/html.ts";
import { counted, instant, inWords, periodName } from "../../domain/report/words.ts";
import type { ReportedBacktest } from "./data.ts";

function revisionText({
  symbol,
  number,
  createdAt,
  observations,
  firstDate,
  lastDate,
  ...labels
}: ReportedBacktest["revisions"][number]) {
  return html`<p>${symbol}, revision ${number}, stored ${instant(createdAt)}: ${counted(observations, PERIODS[labels.frequency].noun)}, ${firstDate} to ${lastDate}.
${labels.simulated && "Simulated."}
${labels.rangeEstimator && `Its realized variance is an estimate from daily prices (${inWords(labels.rangeEstimator)}).`}</p>`;
}

/** `{ a: 1, b: { c: 2 } }` as "a: 1, b: (c: 2)". */
function settingsText(value: unknown): string {
  if (typeof value !== "object" || value === null) return String(value);
  const nested = (each: unknown) => (typeof each === "object" ? `(${settingsText(each)})` : settingsText(each));
  return Object.entries(value)
    .filter(([, each]) => each !== null)
    .map(([name, each]) => (Array.isArray(value) ? nested(each) : `${name}: ${nested(each)}`))
    .join(", ");
}

function modelRow({ label, spec, tail, refitEvery }: BacktestModel, hasRisk: boolean, noun: string) {
  const refits =
    refitEvery === null ? "At set dates" : refitEvery === 0 ? "Never" : `Every ${counted(refitEvery, noun)}`;
  const tailText = tail ? inWords(tail) : "its own distribution, or else filtered historical";
  return [html`<b>${label}</b>`, html`<code>${settingsText(spec)}</code>`, hasRisk ? tailText : "–", refits];
}

export function provenanceSection(backtest: ReportedBacktest) {
  const { settings, revisions, verdicts } = backtest;
  const { noun } = PERIODS[backtest.frequency];
  const hasRisk = verdicts[0].leaderboard[0].result.coverages.length > 0;
  const beyondOneDay = hasRisk && settings.horizons.some((horizon) => horizon > 1);
  const basis =
    settings.riskBasis === "SUMMED" ? "the return summed over the horizon" : `the last ${noun}'s return alone`;
  const rolling = settings.target === "ROLLING_VOLATILITY" ? ` (${inWords(settings.rollingForecast)})` : "";
  return html`<section class="whole"><h2>Data and settings</h2>
${terms([
  ["Data", revisions.map(revisionText)],
  [`Test ${noun}s`, `${backtest.testFrom} to ${backtest.testTo}`],
  ["Forecasts of", `The ${inWords(settings.target)}${rolling}`],
  ["Horizons", `${settings.horizons.join(", ")} (${periodName(backtest.frequency)}s)`],
  ["Confidences", hasRisk && settings.confidences.map(formatLevel).join(", ")],
  [`Beyond one ${noun}`, beyondOneDay && `Risk is of ${basis}, from ${counted(settings.paths, "path")} at each origin`],
  ["Estimation window", settings.window === null ? "Expanding" : `The last ${counted(settings.window, noun)}`],
  ["Refits start from", settings.warmStart ? "The fit before" : "Scratch"],
  ["Seed", String(settings.seed)],
  ["Computed", `${instant(backtest.createdAt)}, by volgraph engine ${backtest.engineVersion}`],
  ["Backtest id", html`<code>${backtest.id}</code>`],
])}
${table(
  ["Model", "Specification", "Tail", "Refits"],
  settings.models.map((model) => modelRow(model, hasRisk, noun)),
  4,
)}
</section>`;
}
