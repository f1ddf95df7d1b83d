import { formatLevel } from "../../backtest/coverage/summary.ts";
import type { CheckStatus } from "../../limits/check.ts";
import { formatMoney, moneyFormat } from "../../portfolio/money.ts";
import { firstFew } from "../../series/findings.ts";
import { html, table } from "../html.ts";
import { counted, instant, percent } from "../words.ts";
import { bar, leftOut, signed } from "./cells.ts";
import type { MorningReport, ReportedChange, ReportedLimit } from "./figures.ts";

/** In words as well as colour, so that it survives a black-and-white print. The gravest is first. */
const STATES: Record<CheckStatus, [colour: string, word: string]> = {
  BREACHED: ["red", "Breached"],
  UNCHECKED: ["yellow", "Not checked"],
  STALE: ["yellow", "Old data"],
  WITHIN: ["green", "Within"],
};

function standing({ limits }: MorningReport): [tone: string, lead: string, text: string] {
  const those = (status: CheckStatus) => limits.filter((limit) => limit.status === status);
  const names = (status: CheckStatus) => firstFew(those(status), ({ name }) => name);
  const some = (status: CheckStatus) =>
    limits.length === 1 ? "The limit" : `${those(status).length} of ${limits.length} limits`;
  const unchecked =
    those("UNCHECKED").length > 0 ? `${some("UNCHECKED")} could not be checked: ${names("UNCHECKED")}.` : "";
  if (those("BREACHED").length > 0) {
    const verb = those("BREACHED").length === 1 ? "is" : "are";
    return ["alarm", `${some("BREACHED")} ${verb} breached: ${names("BREACHED")}.`, unchecked];
  }
  if (unchecked) return ["doubt", unchecked, ""];
  if (those("STALE").length > 0)
    return ["doubt", "No limit is breached, but the data are too old to rely on that.", ""];
  if (limits.length === 0) return ["", "No limits are set.", ""];
  const [fullest] = limits.toSorted((a, b) => (b.utilisation ?? 0) - (a.utilisation ?? 0));
  const use = percent(fullest.utilisation ?? 0, 0);
  return limits.length === 1
    ? ["", "The limit is kept.", `${use} of it is used.`]
    : ["", `All ${limits.length} limits are kept.`, `The nearest is ${fullest.name}, with ${use} used.`];
}

export function headline(report: MorningReport) {
  const { currency, confidence, value, valueAtRisk, valueAtRiskShare, expectedShortfall, change } = report;
  const [tone, lead, text] = standing(report);
  const money = (amount: number) => formatMoney(amount, currency);
  const share = valueAtRiskShare === null ? "" : `, or ${percent(valueAtRiskShare)} of its value`;
  const risk =
    valueAtRisk > 0
      ? `On about 1 day in ${Math.round(1 / (1 - confidence))} the portfolio can be expected to lose more than ` +
        `${money(valueAtRisk)}${share}. The average loss on such a day is ${money(expectedShortfall)}.`
      : "The positions carry no measurable risk of loss.";
  const tile = (label: string, figure: string) => html`<div><small>${label}</small><b>${figure}</b></div>`;
  return html`<p class="verdict ${tone}"><b>${lead}</b> ${text} ${risk}</p>
<div class="tiles">${[
    tile("Value", money(value)),
    tile(`Value at risk, 1 day, ${formatLevel(confidence)}`, money(valueAtRisk)),
    tile("Expected shortfall", money(expectedShortfall)),
    "profit" in change && tile(`${change.profit < 0 ? "Loss" : "Profit"} on the day`, money(Math.abs(change.profit))),
  ]}</div>`;
}

function limitTable({ limits, currency, date }: MorningReport) {
  const money = moneyFormat(limits.flatMap(({ figure, threshold }) => [figure, threshold]));
  const row = (limit: ReportedLimit) => {
    const { name, description, status, figure, threshold, utilisation, failure } = limit;
    const [colour, word] = STATES[status];
    const details = [
      name !== description && description,
      limit.date && limit.date !== date && `As of ${limit.date}`,
      failure,
    ];
    return [
      html`<b>${name}</b>${details.map((detail) => detail && html`<small>${detail}</small>`)}`,
      figure === null ? "–" : figure < 0 ? `Gain of ${money(-figure)}` : money(figure),
      threshold === null ? "–" : money(threshold),
      utilisation === null ? "–" : html`${percent(utilisation, 0)}${bar(utilisation, status === "BREACHED")}`,
      html`<span class="zone state ${colour}">${word}</span>`,
    ];
  };
  const order = Object.keys(STATES);
  const sorted = limits.toSorted((a, b) => order.indexOf(a.status) - order.indexOf(b.status));
  return table(["Limit", `Now, ${currency}`, "Allowed", "Used", "Status"], sorted.map(row));
}

export function limitSection(report: MorningReport) {
  const { count, shown } = report.alerts;
  if (report.limits.length === 0 && count === 0) return null;
  const items = shown.map(({ createdAt, message }) => html`<li>${message}<small>${instant(createdAt)}</small></li>`);
  const some = count > shown.length ? `; the ${shown.length} gravest are` : "";
  return html`<section><h2>Limits</h2>
${report.limits.length > 0 && limitTable(report)}
${count > 0 && html`<h3>${counted(count, "alert")} not yet acknowledged${some}</h3><ul>${items}</ul>`}
</section>`;
}

const CAUSES = {
  positions: ["Trading", "the change of positions"],
  volatility: ["Markets' volatility", "the change in the markets' volatility"],
  rest: ["Prices, correlations and the rest", "prices and correlations"],
} as const;

function changeText(change: ReportedChange, { currency }: MorningReport): string {
  const { date, profit, exceeded, previous, total } = change;
  const money = (amount: number) => formatMoney(Math.abs(amount), currency);
  const against = profit < 0 ? `, which is ${exceeded ? "more than" : "within"} the VaR of the day before` : "";
  const result = `On ${date} the portfolio ${profit < 0 ? "lost" : "made"} ${money(profit)}${against}.`;
  if (Math.abs(total) <= 0.005 * Math.abs(previous)) return `${result} Its VaR hardly changed.`;
  const [cause] = (Object.keys(CAUSES) as (keyof typeof CAUSES)[]).sort((a, b) => (change[b] - change[a]) * total);
  const size = previous > 0 ? ` (${percent(Math.abs(total) / previous, 0)})` : "";
  return `${result} Its VaR ${total > 0 ? "rose" : "fell"} by ${money(total)}${size}, mainly from ${CAUSES[cause][1]}.`;
}

export function changeSection(report: MorningReport) {
  const { change, currency } = report;
  if ("leftOut" in change) return leftOut("What changed", change);
  const { previousDate, date, previous, total, movers, assumed } = change;
  const money = moneyFormat([previous, previous + total]);
  const steps = [
    [`On ${previousDate}`, money(previous)],
    ...Object.entries(CAUSES).map(([cause, [label]]) => [label, signed(money(change[cause as keyof typeof CAUSES]))]),
    [html`<b>On ${date}</b>`, html`<b>${money(previous + total)}</b>`],
  ];
  const ofMovers = moneyFormat(movers.map(({ profit }) => profit));
  const moved = movers.map(({ name, profit }) => [name, signed(ofMovers(profit))]);
  return html`<section class="whole"><h2>What changed</h2>
<p>${changeText(change, report)}</p>
<div class="pair">${table(["Value at risk", currency], steps)}${moved.length > 0 && table(["Largest gains and losses", currency], moved)}</div>
${assumed && html`<p class="note">No positions were on record for ${previousDate}, so both days have the present ones.</p>`}
</section>`;
}
