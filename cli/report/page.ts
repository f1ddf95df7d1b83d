import { documentOf, warning } from "../../domain/report/document.ts";
import { html, terms } from "../../domain/report/html.ts";
import { counted, periodName } from "../../domain/report/words.ts";
import { isSimulated, type ReportedBacktest } from "./data.ts";
import { breachSection, modelSections } from "./model.ts";
import { provenanceSection } from "./provenance.ts";
import { noticeSection, verdictSection } from "./summary.ts";

const GLOSSARY = terms([
  [
    "Backtest",
    "Each forecast is made from the days known at the time, by a model fitted to those days alone, and then set against what happened.",
  ],
  [
    "Value at risk (VaR)",
    "The loss that should be exceeded only rarely: on 1 day in 100, for a 99% VaR. A breach is a greater loss. Charts draw VaR below zero.",
  ],
  ["Expected shortfall (ES)", "The mean loss to expect when VaR is breached."],
  [
    "Percentages",
    "Returns, losses, VaR and ES are shares of a long position's value. ES is the share lost at the mean log return of a breach, which is slightly more than the mean share.",
  ],
  [
    "Traffic light",
    "The Basel Committee's zones. For a one-day 99% VaR over 250 days, green is up to 4 breaches, yellow 5 to 9, and red 10 or more. Other cases use the same probabilities.",
  ],
  [
    "Tests",
    "A test fails when its p-value is below 0.05. Too few breaches fail as well as too many. With seven tests at each confidence, even a right model often fails one by chance: a very small p-value matters most.",
  ],
  [
    "Recommended",
    "Of the models in the confidence set, the one that fails the fewest tests, and then has the best loss. It is the best of those tried, and may still be unfit for setting limits.",
  ],
]);

function warnings(backtest: ReportedBacktest) {
  const { symbol, index, revisions } = backtest;
  const used = revisions.find((revision) => revision.symbol === symbol)?.number ?? index.revision.number;
  return [
    isSimulated(backtest) &&
      warning("Simulated data.", "This series is made up. Nothing here describes a real market."),
    index.deleted && warning("The series has since been deleted.", "This report shows the data as they were."),
    used < index.revision.number &&
      warning("The data have since changed.", `This backtest used revision ${used} of ${index.revision.number}.`),
  ];
}

export function reportPage(backtest: ReportedBacktest): string {
  const { symbol, index, testFrom, testTo, verdicts } = backtest;
  const { leaderboard } = verdicts[0];
  const simulated = isSimulated(backtest);
  const days = counted(leaderboard[0].result.targetDates.length, periodName(backtest.frequency));
  const title = `Backtest of ${symbol}${simulated ? " (simulated data)" : ""}, ${testFrom} to ${testTo}`;
  const body = html`<header>
<p class="kicker">Risk model backtest</p>
<h1>${symbol}${index.name && html` <span>${index.name}</span>`}</h1>
<p class="muted">${counted(leaderboard.length, "model")} tested on ${days}, ${testFrom} to ${testTo}</p>
${warnings(backtest)}
</header>
${verdicts.map(verdictSection)}
${noticeSection(backtest)}
${verdicts.map((verdict) => modelSections(backtest, verdict))}
${breachSection(backtest)}
${provenanceSection(backtest)}
<section class="whole"><h2>How to read this report</h2>${GLOSSARY}</section>`;
  return documentOf({ title, simulated, body });
}
