import { sum } from "../../numerics/statistics.ts";
import { moneyFormat } from "../../portfolio/money.ts";
import { firstFew } from "../../series/findings.ts";
import { html, table } from "../html.ts";
import { percent, withMinus } from "../words.ts";
import { bar } from "./cells.ts";
import type { MorningReport, ReportedGroup } from "./figures.ts";

const MOST_ROWS = 10;

/** The largest parts either way, so that a hedge shows, and the rest in one row. */
function leading(groups: readonly ReportedGroup[]): readonly ReportedGroup[] {
  if (groups.length <= MOST_ROWS + 2) return groups;
  const bySize = groups.toSorted((a, b) => Math.abs(b.valueAtRisk) - Math.abs(a.valueAtRisk));
  const rest = bySize.slice(MOST_ROWS);
  const total = (figure: "value" | "valueAtRisk") => sum(rest.map((group) => group[figure]));
  const others = { name: `${rest.length} others`, value: total("value"), valueAtRisk: total("valueAtRisk") };
  return [...groups.filter((group) => !rest.includes(group)), others];
}

function groupTable({ currency, value, valueAtRisk }: MorningReport, by: string, groups: readonly ReportedGroup[]) {
  const money = moneyFormat([value, valueAtRisk]);
  const rows = leading(groups).map((group) => {
    const share = group.valueAtRisk / valueAtRisk;
    return [
      html`${group.name}${group.title && html` <span class="muted">${group.title}</span>`}`,
      withMinus(money(group.value)),
      withMinus(money(group.valueAtRisk)),
      html`${withMinus(percent(share, 0).replace(/^-0%/, "0%"))}${bar(share)}`,
    ];
  });
  return html`<div class="whole parts">${table([by, `Value, ${currency}`, "Part of the VaR", "Share of the VaR"], rows)}</div>`;
}

export function sourceSection(report: MorningReport) {
  const { holdings, groupings, valueAtRisk } = report;
  if (!(valueAtRisk > 0)) return null;
  const top = holdings.filter((holding) => holding.valueAtRisk > 0).slice(0, 3);
  const hedges = holdings.filter((holding) => holding.valueAtRisk < -0.01 * valueAtRisk).toReversed();
  const names = (groups: readonly ReportedGroup[]) => firstFew(groups, ({ name }) => name);
  const shareOf = (groups: readonly ReportedGroup[]) =>
    percent(Math.abs(sum(groups.map((group) => group.valueAtRisk))) / valueAtRisk, 0);
  return html`<section><h2>Where the risk comes from</h2>
<p class="lead">The largest ${top.length === 1 ? "source is" : "sources are"} ${names(top)}, with ${shareOf(top)} of the VaR.
${hedges.length > 0 && `${names(hedges)} ${hedges.length === 1 ? "offsets" : "offset"} the rest, by ${shareOf(hedges)} of the VaR.`}</p>
${groupTable(report, "Holding", holdings)}
${groupings.map(({ by, groups }) => groupTable(report, `By ${by}`, groups))}
<p class="note">A part is what those positions would lose on a day when the portfolio loses its VaR. The parts add up to the VaR, and a hedge's is negative. Futures and rate positions have risk but no value.</p>
</section>`;
}
