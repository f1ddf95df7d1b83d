import { documentOf, warning } from "../document.ts";
import { html, terms } from "../html.ts";
import { counted, instant } from "../words.ts";
import type { MorningReport } from "./figures.ts";
import { recordSection, stressSection } from "./past.ts";
import { sourceSection } from "./sources.ts";
import { changeSection, headline, limitSection } from "./today.ts";
import { warningSection } from "./warnings.ts";

const GLOSSARY = terms([
  [
    "Value at risk (VaR)",
    "The loss that should be exceeded on only 1 day in 100. It is not the worst case. It comes from every past day's market moves, scaled to today's volatility.",
  ],
  ["Expected shortfall (ES)", "The average loss on the days when the VaR is exceeded."],
  ["Stress loss", "What today's positions would lose if prices moved as they did then, with no trading meanwhile."],
  [
    "Backtest",
    "Each past day's VaR, made from what was known then, against what the positions made. Over 250 days, green is up to 4 breaches, yellow 5 to 9, and red 10 or more.",
  ],
]);

export const morningFileName = ({ portfolio, date }: MorningReport): string =>
  `risk-${portfolio.replace(/[^\w-]+/g, "_")}-${date}.html`;

export function morningPage(report: MorningReport): string {
  const { portfolio, date, asOf, revision, effectiveFrom, positionCount, createdAt, engineVersion, notices } = report;
  const [simulated, stale] = ["SIMULATED_DATA", "STALE_DATA"].map((wanted) =>
    notices.find(({ code }) => code === wanted),
  );
  const body = html`<header>
<p class="kicker">Morning risk report</p>
<h1>${portfolio}</h1>
<p class="muted">${counted(positionCount, "position")} at the close of ${date}${asOf && ", looking back with the present positions and limits"}</p>
${simulated && warning("Simulated data.", simulated.message)}
${stale && warning("These figures are not up to date.", stale.message)}
</header>
${headline(report)}
${limitSection(report)}
${changeSection(report)}
${sourceSection(report)}
${stressSection(report)}
${recordSection(report)}
${warningSection(report)}
<section class="whole"><h2>How to read this report</h2>${GLOSSARY}
<p class="note">Positions of revision ${revision}, held from ${effectiveFrom}. Made ${instant(createdAt)} by volgraph engine ${engineVersion}.</p>
</section>`;
  return documentOf({ title: `Risk of ${portfolio}, ${date}`, simulated: simulated !== undefined, body });
}
