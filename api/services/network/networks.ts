import { checkInteger, checkLimit } from "../../../domain/checks.ts";
import { DomainError, type Notice } from "../../../domain/errors.ts";
import type { Given } from "../../../domain/forecasting/settings.ts";
import type { SpilloverModel } from "../../../domain/network/diebold-yilmaz.ts";
import type { Frame } from "../../../domain/network/graph.ts";
import type { NarGarchModel } from "../../../domain/network/nar-garch.ts";
import { type NetworkDays, narGarchSample, spilloverSample } from "../../../domain/network/plan.ts";
import { checkBootstrapWork } from "../../../domain/network/sizes.ts";
import {
  type BootstrapSpec,
  bootstrapSpec,
  type DieboldYilmazSpec,
  type MethodInput,
  type NarGarchSpec,
  type NetworkSpec,
  networkSpec,
  requireTableSpec,
} from "../../../domain/network/spec.ts";
import { type Measure, spilloverNotices } from "../../../domain/network/spillover-data.ts";
import type { Holding } from "../../../domain/portfolio/positions.ts";
import { type DayRange, lastDay } from "../../../domain/series/history.ts";
import type { Context } from "../../context.ts";
import { defineJobKind } from "../jobs/kind.ts";
import type { JobRun } from "../jobs/run.ts";
import { allSeriesOf, type Member, resolveMembers, revisionsOf } from "../members.ts";
import type { ResultOf } from "../results.ts";
import type { Chance } from "./frames.ts";
import { fitMarkets } from "./marginals.ts";
import { buildTable } from "./tables.ts";

export interface NetworkInput extends DayRange {
  readonly symbols: readonly string[];
  readonly method: MethodInput;
  readonly window?: number | null;
}

export interface NetworkRequest extends NetworkDays {
  readonly members: readonly Member[];
  readonly spec: NetworkSpec;
  /** Only in a portfolio's network. */
  readonly holdings?: readonly Holding[];
}

export interface SingleRequest extends NetworkRequest {
  readonly spec: NarGarchSpec | DieboldYilmazSpec;
  readonly bootstrap?: BootstrapSpec;
}

/** What a network and a rolling one both store. */
export interface NetworkFacts {
  /** By market. */
  readonly measures: readonly Measure[];
  /** The symbols whose fits all came from earlier work. */
  readonly reusedFits: readonly string[];
  readonly notices: readonly Notice[];
  /** Oldest first. NAR-GARCH needs none, and the first release stored none. */
  readonly chances?: readonly Chance[];
}

export interface NetworkPayload extends Frame, NetworkFacts {
  readonly model: NarGarchModel | SpilloverModel;
  /** By market. */
  readonly observations: readonly number[];
  /** Only where the graph's markets are not those of the request. */
  readonly members?: readonly Member[];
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

async function runSpillovers(request: SingleRequest, spec: DieboldYilmazSpec, run: JobRun) {
  const series = await allSeriesOf(run.context, request.members);
  const data = spilloverSample(request, spec, series);
  const built = await buildTable(run, data, spec, request.bootstrap);
  return { ...built, notices: [...built.notices, ...spilloverNotices(series, data)] };
}

const LIGHT_MEMBERS = 25;

export const networkJob = defineJobKind<SingleRequest, NetworkPayload>({
  name: "network",
  lane: ({ members, bootstrap }) => (members.length <= LIGHT_MEMBERS && !bootstrap ? "light" : "heavy"),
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

export async function planNetwork(
  context: Context,
  input: NetworkInput & { readonly bootstrap?: Given<BootstrapSpec> | null },
): Promise<SingleRequest> {
  const request = await networkRequestOf(context, input);
  const { spec } = request;
  if (spec.kind === "timeVarying") {
    throw new DomainError(
      "UNSUPPORTED_METHOD",
      "A time-varying VAR has a table for each day. Give it to `buildRollingNetwork`, whose `frame` is the latest.",
    );
  }
  const bootstrap = input.bootstrap ? bootstrapSpec(input.bootstrap) : undefined;
  if (bootstrap) requireTableSpec(spec, "bootstrap; `falseDiscoveryControl` keeps its links from noise");
  const series = await allSeriesOf(context, request.members);
  if (spec.kind === "narGarch") narGarchSample(request, spec, series);
  else
    checkBootstrapWork(series.length, spilloverSample(request, spec, series).days.length, spec, bootstrap?.draws ?? 0);
  return { ...request, spec, ...(bootstrap && { bootstrap }) };
}
