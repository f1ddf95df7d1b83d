import { formatCount, formatLevel } from "../../backtest/coverage/summary.ts";
import { BASEL_DAYS } from "../../backtest/coverage/traffic-light.ts";
import { formatMoney, moneyFormat } from "../../portfolio/money.ts";
import { riskChart } from "../chart.ts";
import { html, table } from "../html.ts";
import { counted, inWords, percent } from "../words.ts";
import { leftOut, signed } from "./cells.ts";
import type { MorningReport, ReportedRecord, ReportedStress } from "./figures.ts";

export function stressSection({ stress, currency }: MorningReport) {
  if ("leftOut" in stress) return leftOut("Stress losses", stress);
  const named = stress.named.toSorted((a, b) => a.profit - b.profit);
  const all = [...named, ...stress.worst];
  const money = moneyFormat(all.map(({ profit }) => profit));
  const row = ({ title, from, to, profit, profitShare, estimated, unsure }: ReportedStress) => [
    `${title}${unsure ? " **" : estimated ? " *" : ""}`,
    html`<span class="span">${from} to ${to}</span>`,
    signed(money(profit)),
    profitShare === null ? "–" : signed(percent(profitShare, 1)),
  ];
  const [worst] = named;
  const lead =
    worst?.profit < 0
      ? `Of the past crises below, the costliest for today's positions would be “${worst.title}”, with a loss of ${formatMoney(-worst.profit, currency)}.`
      : worst && "Today's positions would have lost nothing in the past crises below.";
  const notes = [
    all.some(({ estimated, unsure }) => estimated && !unsure) &&
      "* Some holdings have no prices for those days, and their moves are estimated. ",
    all.some(({ unsure }) => unsure) && "** Most of the risk rests on estimated moves, so the figure may be far out. ",
    stress.uncovered.length > 0 && `The data do not cover: ${stress.uncovered.join("; ")}.`,
  ];
  return html`<section class="whole"><h2>Stress losses</h2>
<p>${lead}</p>
${all.length > 0 && table(["If this happened again", "Dates", `Result, ${currency}`, "Of the value"], all.map(row), 2)}
<p class="note">${notes}</p>
</section>`;
}

const MEANINGS: Record<ReportedRecord["zone"], string> = {
  GREEN: "That gives no reason to think that the VaR is too low.",
  YELLOW: "That is more than chance would usually bring: the VaR may be too low for these positions.",
  RED: "That is far too many: the VaR is too low for these positions, and should not be relied on.",
};

export function recordSection({ backtest, confidence, currency }: MorningReport) {
  const heading = "Backtest: can the VaR be trusted?";
  if ("leftOut" in backtest) return leftOut(heading, backtest);
  const { dates, profits, violationIndices, zone } = backtest;
  const title = `Daily profit against the ${formatLevel(confidence)} VaR, in ${currency}`;
  return html`<section class="whole"><h2>${heading}</h2>
<p><span class="zone ${inWords(zone)}">${inWords(zone)}</span>
Held through the last ${counted(dates.length, "trading day")}, today's positions would have lost more than their VaR on ${counted(violationIndices.length, "day")},
where ${formatCount(dates.length * (1 - confidence))} would be usual. ${MEANINGS[zone]}
${dates.length < 0.9 * BASEL_DAYS && "So few days can show only a large error."}</p>
${riskChart({ ...backtest, title, returns: profits, currency })}
</section>`;
}
