import { countBefore, type Day, formatDay } from "../../../domain/calendar/day.ts";
import { nextTradingDays } from "../../../domain/calendar/trading-days.ts";
import { checkBetween, checkInteger } from "../../../domain/checks.ts";
import { DomainError } from "../../../domain/errors.ts";
import type { Centrality } from "../../../domain/network/centrality.ts";
import { graphMl } from "../../../domain/network/export.ts";
import { connectednessOf, type Edge, edgesOf, type Graph, weightOf } from "../../../domain/network/graph.ts";
import type { OpenForecast } from "../../../domain/network/next-open.ts";
import type { Measure } from "../../../domain/network/spillover-data.ts";
import { type DayRange, lastDay, rowsIn } from "../../../domain/series/history.ts";
import type { Context } from "../../context.ts";
import { allSeriesOf, indexOf, type Member, marketOf } from "../members.ts";
import { once } from "../once.ts";
import { type Page, type PageArguments, readPage } from "../paging.ts";
import type { Network } from "./networks.ts";
import type { RollingNetwork } from "./rolling.ts";

/** A graph with its markets: a network, or one frame of a rolling one. */
export interface GraphView {
  readonly key: string;
  readonly members: readonly Member[];
  readonly measures: readonly Measure[];
  readonly graph: Graph;
  readonly firstDay: Day;
  readonly lastDay: Day;
  /** Null for a frame, which keeps its graph but not the model behind it. */
  readonly network: Network | null;
}

export interface NodeView {
  readonly view: GraphView;
  readonly place: number;
  readonly toOthers: number;
  readonly fromOthers: number;
}

export interface EdgeView extends Edge {
  readonly view: GraphView;
}

const MAX_SHOCK_DAYS = 260;
const MAX_SHOCK_SIZE = 1_000;

export function viewOf(source: Network | GraphView): GraphView {
  if ("graph" in source) return source;
  const { graph, firstDay, lastDay, measures } = source.payload;
  return { key: source.id, members: source.request.members, measures, graph, firstDay, lastDay, network: source };
}

export function frameView({ id, request, payload }: RollingNetwork, position: number): GraphView {
  const { members } = request;
  return { key: `${id} ${position}`, members, measures: payload.measures, ...payload.frames[position], network: null };
}

/** The latest frame that ends on or before `day`. */
export function frameOn(rolling: RollingNetwork, day?: Day | null): GraphView | null {
  const position = rolling.payload.frames.findLastIndex((frame) => day == null || frame.lastDay <= day);
  return position < 0 ? null : frameView(rolling, position);
}

export function pageOfFrames(
  context: Context,
  rolling: RollingNetwork,
  page: PageArguments & DayRange,
): Promise<Page<GraphView>> {
  const days = Int32Array.from(rolling.payload.frames, (frame) => frame.lastDay);
  const [first, end] = rowsIn(days, page);
  const read = async (after: string | undefined, limit: number) => {
    const start = after === undefined ? 0 : days.findIndex((day) => String(day) === after) + 1;
    if (after !== undefined && start === 0) {
      throw new DomainError("BAD_CURSOR", "`after` is not a cursor of these frames. Give their `pageInfo.endCursor`.");
    }
    const places = [...days.keys()].slice(Math.max(start, first), end);
    return places.slice(0, limit).map((place) => frameView(rolling, place));
  };
  return readPage(context, page, read, (frame) => String(frame.lastDay));
}

export function nodesOf(view: GraphView): NodeView[] {
  const { toOthers, fromOthers } = connectednessOf(view.graph);
  return view.members.map((_, place) => ({ view, place, toOthers: toOthers[place], fromOthers: fromOthers[place] }));
}

export function edgeViewsOf(view: GraphView): EdgeView[] {
  return edgesOf(view.graph).map((edge) => ({ ...edge, view }));
}

export function placeOf(members: readonly Member[], symbol: string): number {
  const place = members.findIndex((member) => member.symbol === symbol);
  if (place >= 0) return place;
  const message = `${JSON.stringify(symbol.slice(0, 80))} is not one of this result's markets.`;
  throw new DomainError("UNKNOWN_SYMBOL", message);
}

export function checkLag(graph: Graph, lag: number): number {
  if (graph.kind === "narGarch") return checkInteger("lag", lag, 1, graph.lags);
  if (lag === 1) return lag;
  throw new DomainError(
    "OUT_OF_RANGE",
    `A Diebold-Yilmaz table covers all lags at once, so lag must be 1; got ${lag}.`,
  );
}

export function pairThroughTime(
  { request, payload }: RollingNetwork,
  source: string,
  target: string,
  lag: number,
): number[] {
  const [from, to] = [source, target].map((symbol) => placeOf(request.members, symbol));
  return payload.frames.map(({ graph }) => weightOf(graph, from, to, checkLag(graph, lag)));
}

export function centralityOfView(context: Context, { key, graph }: GraphView): Promise<Centrality[]> {
  return once(context, ["network centrality", key], () =>
    context.functions.call("networkCentrality", graph, { signal: context.signal }),
  );
}

export async function graphMlOf(context: Context, { graph, members }: GraphView): Promise<string> {
  const indices = await Promise.all(members.map((member) => indexOf(context, member)));
  return graphMl(
    graph,
    members.map(({ symbol }, i) => ({ symbol, name: indices[i].series.name })),
  );
}

/** [market][day]. */
export async function traceShock(
  { functions, signal }: Context,
  { request, payload: { graph, model } }: Network,
  given: { symbol: string; size: number; days: number },
): Promise<number[][]> {
  const shock = {
    market: placeOf(request.members, given.symbol),
    size: checkBetween("size", given.size, -MAX_SHOCK_SIZE, MAX_SHOCK_SIZE),
    days: checkInteger("days", given.days, 1, MAX_SHOCK_DAYS),
  };
  const { spec } = request;
  const paths =
    model.kind === "narGarch"
      ? await functions.call("traceNarShock", { ...shock, model, links: linksOf(graph) }, { signal })
      : await functions.call(
          "traceVarShock",
          {
            ...shock,
            autoregression: model.autoregression,
            decomposition: "decomposition" in spec ? spec.decomposition : "GENERALIZED",
          },
          { signal },
        );
  if (paths.every((path) => path.every(Number.isFinite))) return paths;
  throw new DomainError("FORECAST_NOT_FINITE", `The shock overflows within ${shock.days} days. Trace fewer days.`);
}

const linksOf = (graph: Graph) => (graph.kind === "narGarch" ? graph.links : new Float64Array());

/** Each market's forecast for its session on `date`, or else for its first after the sample. */
export async function forecastsOf(context: Context, network: Network, date: Day | null): Promise<OpenForecast[]> {
  const { members } = network.request;
  const { graph, model } = network.payload;
  if (model.kind !== "narGarch") {
    throw new DomainError(
      "UNSUPPORTED_METHOD",
      "Only a NAR-GARCH network forecasts returns. Build one with `narGarch`.",
    );
  }
  return once(context, ["network forecasts", network.id, date], async () => {
    const series = await allSeriesOf(context, members);
    const days = series.map((each, i) => {
      const sampleEnd = model.marginals[i].lastDay;
      const stored = each.days[countBefore(each.days, date ?? sampleEnd + 1)];
      const next = stored ?? nextTradingDays(lastDay(each), 1, members[i].exchange)[0];
      return date === null || (next === date && date > sampleEnd) ? next : null;
    });
    if (date !== null && days.every((day) => day === null)) {
      throw new DomainError(
        "NO_SESSION",
        `No market can be forecast for ${formatDay(date)}. Give a trading day after the network's sample, which ends ` +
          `on ${formatDay(network.payload.lastDay)}, and no later than the first one after the data that it used.`,
      );
    }
    const until = Math.max(...days.map((day) => day ?? -Infinity));
    const markets = members.map((member, i) => {
      const { firstDay, lastDay: sampleEnd } = model.marginals[i];
      const market = marketOf(member, series[i], { from: firstDay, to: Math.max(until, sampleEnd) });
      return { ...market, storedUntil: lastDay(series[i]) };
    });
    const request = { markets, links: linksOf(graph), model, days };
    return context.functions.call("forecastBeforeOpen", request, { signal: context.signal });
  });
}
