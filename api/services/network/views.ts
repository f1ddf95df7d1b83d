import { type Day, formatDay } from "../../../domain/calendar/day.ts";
import { checkBetween, checkInteger } from "../../../domain/checks.ts";
import { choices } from "../../../domain/choices.ts";
import { DomainError } from "../../../domain/errors.ts";
import type { Centrality } from "../../../domain/network/centrality.ts";
import type { Band } from "../../../domain/network/frequency.ts";
import { connectednessOf, type Edge, type Frame, type Graph, weightOf } from "../../../domain/network/graph.ts";
import { lastClosesOf, type OpenForecast, planOpens } from "../../../domain/network/next-open.ts";
import type { Measure } from "../../../domain/network/spillover-data.ts";
import { groupCautions } from "../../../domain/series/cautions.ts";
import { type DayRange, rowsIn } from "../../../domain/series/history.ts";
import type { Context } from "../../context.ts";
import { findCautions, storedCautions } from "../cautions.ts";
import { allSeriesOf, type Member } from "../members.ts";
import { once } from "../once.ts";
import { fromCursor, type Page, type PageArguments, readPage } from "../paging.ts";
import type { ColumnFilter } from "../results.ts";
import type { Network } from "./networks.ts";
import type { RollingNetwork } from "./rolling.ts";

/** A graph with its markets: a network, one frame of a rolling one, or a frequency band of either. */
export interface GraphView extends Frame {
  /** Its name in the schema. */
  readonly type: "Network" | "PortfolioNetwork" | "NetworkFrame" | "FrequencyBand";
  readonly result: Network | RollingNetwork;
  readonly band?: Band;
  readonly key: string;
  readonly members: readonly Member[];
  readonly measures: readonly Measure[];
  /** Null for a frame, which keeps its graph but not the model behind it, and for a band. */
  readonly network: Network | null;
}

export interface NodeView {
  readonly view: GraphView;
  readonly place: number;
  readonly member: Member;
  readonly toOthers: number;
  readonly fromOthers: number;
}

export interface EdgeView extends Edge {
  readonly view: GraphView;
}

export const MAX_SHOCK_DAYS = 260;
const MAX_SHOCK_SIZE = 1_000;

export const isRolling = (result: Network | RollingNetwork): result is RollingNetwork => "frames" in result.payload;

export function viewOf(source: Network | GraphView): GraphView {
  if ("graph" in source) return source;
  const { graph, firstDay, lastDay, measures, members = source.request.members } = source.payload;
  const type = source.request.holdings ? "PortfolioNetwork" : "Network";
  return { type, key: source.id, members, measures, graph, firstDay, lastDay, result: source, network: source };
}

export function frameView(result: RollingNetwork, position: number): GraphView {
  const { measures, frames } = result.payload;
  const { members } = result.request;
  const key = `${result.id} ${position}`;
  return { type: "NetworkFrame", key, members, measures, ...frames[position], result, network: null };
}

export const lastDaysOf = ({ payload }: RollingNetwork): Day[] => payload.frames.map(({ lastDay }) => lastDay);

/** The position of the latest frame that ends on or before `day`; -1 before the first. */
const positionOn = ({ payload }: RollingNetwork, day?: Day | null): number =>
  payload.frames.findLastIndex((frame) => day == null || frame.lastDay <= day);

/** All that the views of some frames read of a rolling network. */
function columnsOfFrames(positions: readonly number[]): ColumnFilter {
  const wanted = new Set<unknown>(positions);
  return ([part, position]) => part === "chances" || (part === "frames" && wanted.has(position));
}

export const columnsOn = (rolling: RollingNetwork, ...days: (Day | null | undefined)[]): ColumnFilter =>
  columnsOfFrames(days.map((day) => positionOn(rolling, day)));

export function frameOn(rolling: RollingNetwork, day?: Day | null): GraphView | null {
  const position = positionOn(rolling, day);
  return position < 0 ? null : frameView(rolling, position);
}

export function requireFrame(rolling: RollingNetwork, day?: Day | null): GraphView {
  const frame = frameOn(rolling, day);
  if (frame) return frame;
  const first = formatDay(rolling.payload.frames[0].lastDay);
  throw new DomainError("OUT_OF_RANGE", `The first frame ends on ${first}. Choose a date from then on.`);
}

/** The positions of the frames in `range` that follow the one whose last day is `after`. */
function positionsAfter(rolling: RollingNetwork, range: DayRange, after?: string): number[] {
  const days = Int32Array.from(lastDaysOf(rolling));
  const [first, end] = rowsIn(days, range);
  const start = after === undefined ? 0 : days.findIndex((day) => String(day) === after) + 1;
  if (after !== undefined && start === 0) {
    throw new DomainError("BAD_CURSOR", "`after` is not a cursor of these frames. Give their `pageInfo.endCursor`.");
  }
  return [...days.keys()].slice(Math.max(start, first), end);
}

export function columnsOfPage(rolling: RollingNetwork, page: PageArguments & DayRange): ColumnFilter {
  const positions = positionsAfter(rolling, page, page.after == null ? undefined : fromCursor(page.after));
  return columnsOfFrames(positions.slice(0, page.first ?? undefined));
}

export function pageOfFrames(
  context: Context,
  rolling: RollingNetwork,
  page: PageArguments & DayRange,
): Promise<Page<GraphView>> {
  const read = async (after: string | undefined, limit: number) =>
    positionsAfter(rolling, page, after)
      .slice(0, limit)
      .map((position) => frameView(rolling, position));
  const count = () => positionsAfter(rolling, page, undefined).length;
  return readPage(context, page, read, (frame) => String(frame.lastDay), count);
}

export function nodesOf(view: GraphView): NodeView[] {
  const { toOthers, fromOthers } = connectednessOf(view.graph);
  return view.members.map((member, place) => ({
    view,
    place,
    member,
    toOthers: toOthers[place],
    fromOthers: fromOthers[place],
  }));
}

export function edgeViewsOf(view: GraphView, edges: Iterable<Edge>): EdgeView[] {
  return Array.from(edges, ({ source, target, weight, link, bootstrap }) => ({
    source,
    target,
    weight,
    link,
    bootstrap,
    view,
  }));
}

export function placeOf(members: readonly Member[], symbol: string): number {
  const place = members.findIndex((member) => member.symbol === symbol);
  if (place >= 0) return place;
  const message = `${JSON.stringify(symbol.slice(0, 80))} is not one of this result's markets. ${choices(
    members.map((member) => member.symbol),
    symbol,
  )}`;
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
  const decomposition = "decomposition" in request.spec ? request.spec.decomposition : "GENERALIZED";
  const paths = await (model.kind === "narGarch"
    ? functions.call("traceNarShock", { ...shock, model, links: linksOf(graph) }, { signal })
    : functions.call("traceVarShock", { ...shock, autoregression: model.autoregression, decomposition }, { signal }));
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
    const request = { ...planOpens(series, model, date), links: linksOf(graph), model };
    const forecasts = await context.functions.call("forecastBeforeOpen", request, { signal: context.signal });
    const told = new Set(storedCautions(network).map(({ message }) => message));
    const withCautions = async (forecast: OpenForecast) => {
      const readings = lastClosesOf(forecast, series).map(([place, to]) => {
        return { revisionId: members[place].revisionId, from: model.marginals[place].firstDay, to, asOf: to };
      });
      const untold = (await findCautions(context, readings)).flat().filter(({ message }) => !told.has(message));
      return { ...forecast, notices: [...groupCautions(untold), ...forecast.notices] };
    };
    return Promise.all(forecasts.map(withCautions));
  });
}
