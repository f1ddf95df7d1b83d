import { formatMoney } from "../portfolio/money.ts";
import type { Currency } from "../series/currency.ts";
import { html } from "./html.ts";
import { percent, withMinus } from "./words.ts";

const [WIDTH, HEIGHT] = [760, 220];
const [LEFT, RIGHT, TOP, BOTTOM] = [46, WIDTH - 8, 8, HEIGHT - 22];
const MAX_DATE_TICKS = 10;

type Range = readonly [low: number, high: number];

function rangeOf(returns: readonly number[], valueAtRisk: readonly number[]): Range {
  const values = [...returns, ...valueAtRisk.map((loss) => -loss)];
  const [low, high] = [Math.min, Math.max].map((pick) => values.reduce((most, value) => pick(most, value), 0));
  const margin = 0.04 * (high - low) || 0.01;
  return [low - margin, high + margin];
}

const compact = (value: number) => value.toLocaleString("en-US", { notation: "compact", maximumSignificantDigits: 3 });

function valueTicks([low, high]: Range, isMoney: boolean): { value: number; label: string }[] {
  const least = (high - low) / 8;
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 5].find((multiple) => multiple * power >= least) ?? 10);
  const digits = Math.min(8, Math.max(0, Math.ceil(-Math.log10(100 * step) - 1e-9)));
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => (first + i) * step).map((value) => ({
    value,
    label: withMinus(isMoney ? compact(value + 0) : percent(value, digits)),
  }));
}

/** The first day of years, or else of months, or else plain days: whichever first gives three or more. */
function dateTicks(dates: readonly string[]): { day: number; label: string }[] {
  const starts = (length: number) =>
    dates.flatMap((date, day) => {
      const label = date.slice(0, length);
      const isStart = day > 0 ? !dates[day - 1].startsWith(label) : length === date.length;
      return isStart ? [{ day, label }] : [];
    });
  const ticks = ["YYYY", "YYYY-MM"].map(({ length }) => starts(length)).find(({ length }) => length >= 3) ?? starts(10);
  return ticks.filter((_, i) => i % Math.ceil(ticks.length / MAX_DATE_TICKS) === 0);
}

/** The days to draw: in each unit of width, those of the least and the greatest value. */
export function extremeDays(values: readonly number[]): number[] {
  const size = Math.ceil(values.length / (RIGHT - LEFT));
  const days = new Set<number>();
  for (let start = 0; start < values.length; start += size) {
    const slice = values.slice(start, start + size);
    const places = [slice.indexOf(Math.min(...slice)), slice.indexOf(Math.max(...slice))];
    for (const place of places.sort((a, b) => a - b)) days.add(start + place);
  }
  return [...days];
}

interface ChartData {
  readonly title: string;
  readonly dates: readonly string[];
  readonly returns: readonly number[];
  readonly valueAtRisk: readonly number[];
  readonly violationIndices: readonly number[];
  /** That of the figures, where they are money and not shares of value. */
  readonly currency?: Currency;
}

/** Returns as bars, VaR as a line below them, and a dot on every breach. */
export function riskChart({ title, dates, returns, valueAtRisk, violationIndices, currency }: ChartData) {
  const show = (figure: number) => (currency ? formatMoney(figure, currency) : percent(figure));
  const range = rangeOf(returns, valueAtRisk);
  const round = (place: number) => Math.round(10 * place) / 10;
  const x = (day: number) => round(LEFT + ((day + 0.5) / dates.length) * (RIGHT - LEFT));
  const y = (value: number) => round(BOTTOM - ((value - range[0]) / (range[1] - range[0])) * (BOTTOM - TOP));
  const bars = extremeDays(returns).map((day) => `M${x(day)} ${y(0)}V${y(returns[day])}`);
  const barWidth = round(Math.min(6, Math.max(0.7, (0.7 * (RIGHT - LEFT)) / dates.length)));
  const line = extremeDays(valueAtRisk).map((day) => `${x(day)},${y(-valueAtRisk[day])}`);

  const grid = valueTicks(range, currency !== undefined).map(
    ({ value, label }) =>
      html`<path class="grid" d="M${LEFT} ${y(value)}H${RIGHT}"/><text x="${LEFT - 6}" y="${y(value)}" dy="3.5" text-anchor="end">${label}</text>`,
  );
  const axis = dateTicks(dates).map(
    ({ day, label }) =>
      html`<path class="axis" d="M${x(day)} ${BOTTOM}v4"/><text x="${x(day)}" y="${BOTTOM + 16}" text-anchor="${x(day) > RIGHT - 24 ? "end" : "middle"}">${label}</text>`,
  );
  const breaches = violationIndices.map(
    (day) =>
      html`<circle class="breach" cx="${x(day)}" cy="${y(returns[day])}" r="2.8"><title>${dates[day]}: loss ${show(-returns[day])}, VaR ${show(valueAtRisk[day])}</title></circle>`,
  );
  return html`<figure><figcaption><b>${title}</b>
<span class="legend"><span class="key-returns">${currency ? "Profit" : "Return"}</span><span class="key-limit">VaR</span><span class="key-breach">Breach</span></span>
</figcaption><svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="${title}">
${grid}<path class="axis" d="M${LEFT} ${BOTTOM}H${RIGHT}"/>${axis}
<path class="returns" stroke-width="${barWidth}" d="${bars.join("")}"/>
<polyline class="limit" points="${line.join(" ")}"/>
${breaches}</svg></figure>`;
}
