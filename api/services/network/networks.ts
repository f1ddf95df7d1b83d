import { checkInteger, checkLimit } from "../../../domain/checks.ts";
import type { Notice } from "../../../domain/errors.ts";
import type { SpilloverModel } from "../../../domain/network/diebold-yilmaz.ts";
import type { Frame } from "../../../domain/network/graph.ts";
import type { NarGarchModel } from "../../../domain/network/nar-garch.ts";
import { type NetworkDays, narGarchSample, spilloverSample } from "../../../domain/network/plan.ts";
import {
  type DieboldYilmazSpec,
  type MethodInput,
  type NarGarchSpec,
  type NetworkSpec,
  networkSpec,
} from "../../../domain/network/spec.ts";
import { type Measure, spilloverNotices } from "../../../domain/network/spillover-data.ts";
import { type DayRange, lastDay } from "../../../domain/series/history.ts";
import type { Context } from "../../context.ts";
import { defineJobKind } from "../jobs/kind.ts";
import type { JobRun } from "../jobs/run.ts";
import { allSeriesOf, type Member, resolveMembers, revisionsOf } from "../members.ts";
import type { ResultOf } from "../results.ts";
import { fitMarkets } from "./marginals.ts";

export interface NetworkInput extends DayRange {
  readonly symbols: readonly string[];
  readonly method: MethodInput;
  readonly window?: number | null;
}

export interface NetworkRequest extends NetworkDays {
  readonly members: readonly Member[];
  readonly spec: NetworkSpec;
}

/** What a network and a rolling one both store. */
export interface NetworkFacts {
  /** By market. */
  readonly measures: readonly Measure[];
  /** The symbols whose fits all came from earlier work. */
  readonly reusedFits: readonly string[];
  readonly notices: readonly Notice[];
}

export interface NetworkPayload extends Frame, NetworkFacts {
  readonly model: NarGarchModel | SpilloverModel;
  /** By market. */
  readonly observations: readonly number[];
}

/** Checks what a network and a rolling one have in common. */
export async function networkRequestOf(context: Context, input: NetworkInput): Promise<NetworkRequest> {
  const spec = networkSpec(input.method);
  const { from = null, to = null, window = null } = input;
  if (window !== null) checkLimit("window", checkInteger("window", window, 1), context.config.limits.days);
  const exchanges = spec.kind === "narGarch" ? "required" : "unused";
  return { members: await resolveMembers(context, input.symbols, { least: 2, exchanges }), spec, from, to, window };
}

async function runNarGarch(request: NetworkRequest, spec: NarGarchSpec, run: JobRun) {
  const planned = narGarchSample(request, spec, await allSeriesOf(run.context, request.members));
  const { markets, reusedFits, notices } = await fitMarkets(run, request.members, planned, 0.9);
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

async function runSpillovers(request: NetworkRequest, spec: DieboldYilmazSpec, run: JobRun) {
  const series = await allSeriesOf(run.context, request.members);
  const data = spilloverSample(request, spec, series);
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
  run: (request, run) =>
    request.spec.kind === "narGarch"
      ? runNarGarch(request, request.spec, run)
      : runSpillovers(request, request.spec, run),
  daysRead({ to }, payload, { place }) {
    const sample = payload.model.kind === "narGarch" ? payload.model.marginals[place] : payload;
    return { from: sample.firstDay, to: sample.lastDay, asOf: to };
  },
});

export type Network = ResultOf<typeof networkJob>;

export async function planNetwork(context: Context, input: NetworkInput): Promise<NetworkRequest> {
  const request = await networkRequestOf(context, input);
  const series = await allSeriesOf(context, request.members);
  if (request.spec.kind === "narGarch") narGarchSample(request, request.spec, series);
  else spilloverSample(request, request.spec, series);
  return request;
}
