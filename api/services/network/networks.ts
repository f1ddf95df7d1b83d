import { countBefore, type Day } from "../../../domain/calendar/day.ts";
import { checkInteger, checkLimit } from "../../../domain/checks.ts";
import { DomainError, type Notice } from "../../../domain/errors.ts";
import type { Market } from "../../../domain/network/alignment.ts";
import { checkSpilloverSize, checkVaries, type SpilloverModel } from "../../../domain/network/diebold-yilmaz.ts";
import type { Graph } from "../../../domain/network/graph.ts";
import { checkTailDays, MIN_OVERLAP } from "../../../domain/network/links.ts";
import type { NarGarchModel } from "../../../domain/network/nar-garch.ts";
import {
  type DieboldYilmazSpec,
  dieboldYilmazSpec,
  type NarGarchSpec,
  type NetworkSpec,
  narGarchSpec,
  type Settings,
} from "../../../domain/network/spec.ts";
import {
  type Measure,
  sliceSpilloverData,
  spilloverData,
  spilloverNotices,
} from "../../../domain/network/spillover-data.ts";
import { type DayRange, lastDay, rowsIn } from "../../../domain/series/history.ts";
import type { Series } from "../../../domain/series/series.ts";
import type { Context } from "../../context.ts";
import { defineJobKind } from "../jobs/kind.ts";
import type { JobRun } from "../jobs/run.ts";
import { allSeriesOf, type Member, marketOf, resolveMembers, revisionsOf, simulatedNotices } from "../members.ts";
import type { ResultOf } from "../results.ts";
import { checkFirstWindow, fitMarkets } from "./marginals.ts";

export interface NetworkInput extends DayRange {
  readonly symbols: readonly string[];
  readonly method: {
    readonly narGarch?: Settings<NarGarchSpec> | null;
    readonly dieboldYilmaz?: Settings<DieboldYilmazSpec> | null;
  };
  readonly window?: number | null;
}

export interface NetworkRequest {
  readonly members: readonly Member[];
  readonly spec: NetworkSpec;
  readonly from: Day | null;
  readonly to: Day | null;
  readonly window: number | null;
}

export interface NetworkPayload {
  readonly graph: Graph;
  readonly model: NarGarchModel | SpilloverModel;
  readonly firstDay: Day;
  readonly lastDay: Day;
  /** Both by market. */
  readonly measures: readonly Measure[];
  readonly observations: readonly number[];
  readonly reusedFits: readonly string[];
  readonly notices: readonly Notice[];
}

/** Checks what a network and a rolling one have in common. */
export async function networkRequestOf(context: Context, input: NetworkInput): Promise<NetworkRequest> {
  const { narGarch, dieboldYilmaz } = input.method;
  const spec = narGarch ? narGarchSpec(narGarch) : dieboldYilmazSpec(dieboldYilmaz ?? {});
  const { from = null, to = null, window = null } = input;
  if (window !== null) checkLimit("window", checkInteger("window", window, 1), context.config.limits.days);
  const exchanges = spec.kind === "narGarch" ? "required" : "unused";
  return { members: await resolveMembers(context, input.symbols, { least: 2, exchanges }), spec, from, to, window };
}

/** The range cut to a series' last `window` days, so that a fault in the data before them does no harm. */
function rangeOf({ days }: Series, { from, to, window }: NetworkRequest): DayRange {
  const [start, end] = rowsIn(days, { from, to });
  return { from: window !== null && end - window > start ? days[end - window] : from, to };
}

function checkWindowFilled(what: string, days: number, { window }: NetworkRequest): void {
  if (window === null || days >= window) return;
  throw new DomainError(
    "SERIES_TOO_SHORT",
    `The window is ${window} days, but the range holds ${days} ${what}. Choose a shorter window or a wider range.`,
  );
}

function marketsOf(request: NetworkRequest, spec: NarGarchSpec, series: readonly Series[]): Market[] {
  const markets = request.members.map((member, i) => marketOf(member, series[i], rangeOf(series[i], request)));
  for (const market of markets) {
    checkWindowFilled(`returns of ${market.symbol}`, market.days.length, request);
    checkFirstWindow(market);
    checkTailDays(spec, market.days.length);
  }
  const latestToStart = markets.reduce((a, b) => (b.days[0] > a.days[0] ? b : a));
  const apart = markets.find(({ days }) => days.length - countBefore(days, latestToStart.days[0]) < MIN_OVERLAP);
  if (apart) {
    throw new DomainError(
      "NO_OVERLAP",
      `${apart.symbol} and ${latestToStart.symbol} overlap on fewer than ${MIN_OVERLAP} days. ` +
        "Leave one out, or set `to` to a date that both reach.",
    );
  }
  return markets;
}

function spilloversOf(request: NetworkRequest, spec: DieboldYilmazSpec, series: readonly Series[]) {
  const range = { from: request.from, to: request.to };
  const all = spilloverData(series, spec.of, range);
  checkWindowFilled("dates that all the series have", all.days.length, request);
  checkSpilloverSize(all, spec, request.window ?? all.days.length);
  // The measures of variance are chosen for the window itself.
  const data = request.window ? spilloverData(series, spec.of, { ...range, from: all.days.at(-request.window) }) : all;
  const sample = sliceSpilloverData(
    data,
    Math.max(data.days.length - (request.window ?? Infinity), 0),
    data.days.length,
  );
  checkSpilloverSize(sample, spec, sample.days.length);
  checkVaries(sample);
  return sample;
}

async function runNarGarch(request: NetworkRequest, spec: NarGarchSpec, series: readonly Series[], run: JobRun) {
  const work = marketsOf(request, spec, series).map((market, i) => ({
    member: request.members[i],
    market,
    spans: [[market.days[0], lastDay(market)] as const],
  }));
  const { markets, reusedFits, notices } = await fitMarkets(run, work, 0.9);
  return {
    ...(await run.call("buildNarGarch", { markets, spec })),
    firstDay: Math.min(...markets.map(({ days }) => days[0])),
    lastDay: Math.max(...markets.map(lastDay)),
    measures: markets.map((): Measure => "RETURN"),
    observations: markets.map(({ days }) => days.length),
    reusedFits,
    notices,
  };
}

async function runSpillovers(request: NetworkRequest, spec: DieboldYilmazSpec, series: readonly Series[], run: JobRun) {
  const data = spilloversOf(request, spec, series);
  const built = await run.call("buildSpillovers", { data, spec });
  return {
    ...built,
    firstDay: data.days[0],
    lastDay: lastDay(data),
    measures: data.variables.map(({ measure }) => measure),
    observations: data.variables.map(() => data.days.length),
    reusedFits: [],
    notices: [...built.notices, ...spilloverNotices(series, data)],
  };
}

const LIGHT_MEMBERS = 25;

export const networkJob = defineJobKind<NetworkRequest, NetworkPayload>({
  name: "network",
  lane: ({ members }) => (members.length <= LIGHT_MEMBERS ? "light" : "heavy"),
  revisionIds: revisionsOf,
  async run(request, run) {
    const { members, spec } = request;
    const series = await allSeriesOf(run.context, members);
    const built =
      spec.kind === "narGarch"
        ? await runNarGarch(request, spec, series, run)
        : await runSpillovers(request, spec, series, run);
    return { ...built, notices: [...(await simulatedNotices(run.context, members)), ...built.notices] };
  },
});

export type Network = ResultOf<typeof networkJob>;

export async function planNetwork(context: Context, input: NetworkInput): Promise<NetworkRequest> {
  const request = await networkRequestOf(context, input);
  const series = await allSeriesOf(context, request.members);
  if (request.spec.kind === "narGarch") marketsOf(request, request.spec, series);
  else spilloversOf(request, request.spec, series);
  return request;
}
