import { createHash } from "node:crypto";
import { defaultRiskRequest } from "../../domain/catalog/default-risk.ts";
import { planModel } from "../../domain/catalog/plan.ts";
import { createRegistry } from "../../domain/catalog/registry.ts";
import { modelTasks } from "../../domain/catalog/tasks.ts";
import { encode } from "../../domain/codec.ts";
import { assessBook, dateBook } from "../../domain/portfolio/assess.ts";
import { bookRisk } from "../../domain/portfolio/book-risk.ts";
import { resolvePositions } from "../../domain/portfolio/resolve.ts";
import { usualPaths } from "../../domain/portfolio/work.ts";
import { localWorkshop } from "../../domain/portfolio/workshop.ts";
import { pricesFrom, weekdays } from "./data.ts";

const registry = createRegistry();
const fits = new Map();

/** A fit follows from its arguments alone, and books are asked about the same series again and again. */
function fittingOnce(forecaster) {
  const fit = (...args) => {
    const key = createHash("sha256").update(encode(args)).digest("hex");
    if (!fits.has(key)) fits.set(key, forecaster.fit(...args));
    return fits.get(key);
  };
  return Object.assign(Object.create(forecaster), { fit });
}

export const host = { registry: (spec) => fittingOnce(registry(spec)) };

/** Prices from log returns, on consecutive weekdays unless `days` has one more than the returns. */
export function priceSeries(symbol, returns, { days = weekdays(returns.length + 1), first = 100, ...more } = {}) {
  return { symbol, kind: "PRICE", days, columns: { close: Float64Array.from(pricesFrom(returns, first)) }, ...more };
}

/** The rows of a series for which `keep(row, day)` holds. */
export function rowsOf(series, keep) {
  const kept = (_, row) => keep(row, series.days[row]);
  const columns = Object.entries(series.columns).map(([name, values]) => [name, values.filter(kept)]);
  return { ...series, days: series.days.filter(kept), columns: Object.fromEntries(columns) };
}

/** A series may say its `currency`, or the `pair` that it is the rate of. */
export function holdingsOf(series, positions, currency = "USD") {
  const listings = new Map(series.map(({ symbol, kind, currency = null }) => [symbol, { kind, currency }]));
  const rates = series.filter(({ pair }) => pair);
  return resolvePositions(positions, { currency, listings, rates }).holdings;
}

export async function assess(series, positions, options = {}) {
  const { asOf = null, from = null, calendar = "WEEKDAYS", method = "FILTERED_HISTORICAL", horizon = 1 } = options;
  const workshop = localWorkshop(series, host);
  const holdings = holdingsOf(series, positions, options.currency);
  const dated = await dateBook({ holdings, calendar, from, asOf }, workshop, 0);
  const distribution = method === "DCC" ? (options.distribution ?? "STUDENT_T") : null;
  const paths = (horizon > 1 && method !== "HISTORICAL" && options.paths) || usualPaths(dated, { method, horizon });
  const settings = { method, horizon, distribution, paths, plan: planModel(options.model), seed: 1 };
  return { ...(await assessBook(dated, settings, workshop)), workshop };
}

/** What the API would serve, less the cautions about the data. */
export async function riskOf(series, positions, options = {}) {
  return bookRisk(await assess(series, positions, options), options.confidence ?? 0.99, options.exchanges ?? new Map());
}

/** `Index.risk`. */
export const ownRisk = (series, options = {}) =>
  modelTasks.fitAndRisk(defaultRiskRequest(series, { confidence: 0.99, horizon: 1, ...options }), host);

export const totalsOf = ({ volatility, valueAtRisk, expectedShortfall }) => [
  volatility,
  valueAtRisk,
  expectedShortfall,
];
export const noticeOf = ({ notices }, wanted) => notices.find(({ code }) => code === wanted)?.message;
