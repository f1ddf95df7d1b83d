import { createHash } from "node:crypto";
import { countBefore, type Day } from "../../../domain/calendar/day.ts";
import type { ModelPlan } from "../../../domain/catalog/plan.ts";
import { inBatches, joinColumns } from "../../../domain/numerics/batches.ts";
import type { Matrix } from "../../../domain/numerics/small-matrix.ts";
import type { Dcc } from "../../../domain/portfolio/dcc.ts";
import type { DependenceRequest } from "../../../domain/portfolio/dependence.ts";
import type { Distress, DistressRequest } from "../../../domain/portfolio/distress.ts";
import { type Factor, factorOf } from "../../../domain/portfolio/factors.ts";
import type { FactorId } from "../../../domain/portfolio/layout.ts";
import { type Quote, quoteOf } from "../../../domain/portfolio/origin.ts";
import type { PathsRequest } from "../../../domain/portfolio/paths.ts";
import { WORK_PER_CALL, workPerPath } from "../../../domain/portfolio/work.ts";
import { type FactorSample, historyIn, type Workshop } from "../../../domain/portfolio/workshop.ts";
import { pathRanges } from "../../../domain/risk/engine.ts";
import type { Context } from "../../context.ts";
import { needsRunner } from "../hosts.ts";
import type { Workers } from "../jobs/workers.ts";
import type { Member } from "../members.ts";
import { indexAtRevision, seriesAt } from "../series.ts";
import { loadSource, type Source, sourceOf } from "../sources.ts";
import { proceed } from "../spending.ts";

/** A series that a book reads, with its implied volatility where the model reads that. */
export interface BookMember extends Member, Source {}

export function withSources(context: Context, members: readonly Member[], plan: ModelPlan): Promise<BookMember[]> {
  return Promise.all(
    members.map(async (member) => ({
      ...member,
      ...(await sourceOf(context, await indexAtRevision(context, member.revisionId), [plan])),
    })),
  );
}

/** A fifth of a second of a worker, for series of twenty years. */
const FACTORS_PER_CALL = 20;

const bytesOf = ({ history, shocks, runs, corrections = [] }: Factor) =>
  shocks.length * (20 + 8 * Object.keys(history.inputs).length) + runs.byteLength + 300 * corrections.length + 2_000;

/** Names the days of a calendar that a series can see, so that the key of its fit does not depend on the rest of the book. */
function calendarKeys(calendar: Int32Array) {
  const known = new Map<string, string>();
  return (first: Day, last: Day): string => {
    const span = `${first} ${last}`;
    if (!known.has(span)) {
      const seen = calendar.subarray(Math.max(countBefore(calendar, first) - 1, 0), countBefore(calendar, last) + 1);
      known.set(span, `${span} ${createHash("sha256").update(seen).digest("base64")}`);
    }
    return known.get(span) as string;
  };
}

/**
 * Fits and simulates in the functions; a checkpoint's fits are a runner's. A factor's fit depends on no position, and is
 * kept by its revision, its dates and the calendar: so a trade, another confidence or another book that holds it needs neither its history nor a new fit.
 */
export class BookWorkshop implements Workshop {
  readonly #workers: Workers;
  readonly #context: Context;
  readonly #members: ReadonlyMap<string, BookMember>;
  /** The share of a job's progress that each step is. */
  readonly #share: number;

  constructor(workers: Workers, members: readonly BookMember[], share = 0) {
    this.#workers = workers;
    this.#context = workers.context;
    this.#members = new Map(members.map((member) => [member.symbol, member]));
    this.#share = share;
  }

  #sourceOf({ symbol }: FactorId): Source {
    const { revisionId, impliedRevisionId } = this.#members.get(symbol) as BookMember;
    return { revisionId, impliedRevisionId };
  }

  quotes(ids: readonly FactorId[], asOf: Day | null): Promise<Quote[]> {
    const quotes = ids.map((id) => {
      const { revisionId } = this.#sourceOf(id);
      return this.#context.factors.remember(["quote", revisionId, id.kind, asOf], async () =>
        quoteOf(await seriesAt(this.#context, revisionId), id.kind, asOf),
      );
    });
    return Promise.all(quotes);
  }

  /** Without the cache, which the many fits of a backtest would only flush. */
  async fit(ids: readonly FactorId[], sample: FactorSample): Promise<Factor[]> {
    const { plan, calendar, fitDay } = sample;
    const fitBatch = async (batch: readonly FactorId[]) => {
      const sources = await Promise.all(batch.map((id) => loadSource(this.#context, this.#sourceOf(id))));
      const pasts = sources.map(([series, implied], i) => historyIn(sample, batch[i], series, implied));
      const factors = pasts.map(({ kind, history, flatDays }) => ({ kind, history, flatDays }));
      const request = { plan, factors, fitDay };
      const fits = await (needsRunner(plan.spec)
        ? this.#workers.infer("fitFactors", request)
        : this.#workers.call("fitFactors", request));
      return pasts.map((past, i) => factorOf(past, fits[i], calendar, fitDay));
    };
    const size = Math.min(Math.ceil(ids.length / this.#context.config.workers), FACTORS_PER_CALL);
    return (await this.#workers.map(inBatches(ids, size), fitBatch, { share: this.#share })).flat();
  }

  async factors(ids: readonly FactorId[], sample: FactorSample): Promise<Factor[]> {
    const { factors: cache, loaders } = this.#context;
    const { plan, calendar, from, to } = sample;
    const indices = await Promise.all(ids.map((id) => indexAtRevision(this.#context, this.#sourceOf(id).revisionId)));
    const calendarKey = calendarKeys(calendar);
    const model = JSON.stringify([plan, from]);
    const keys = indices.map(({ revision: { firstDay, lastDay } }, f) =>
      JSON.stringify(["factor", ids[f], this.#sourceOf(ids[f]), calendarKey(firstDay, Math.min(lastDay, to)), model]),
    );
    // The fields of one request share the fits that are under way.
    const known = keys.map((key) => cache.get<Factor>(key) ?? (loaders.get(key) as Promise<Factor> | undefined));
    const missing = [...known.keys()].filter((f) => !known[f]);
    const fitted = this.fit(
      missing.map((f) => ids[f]),
      sample,
    );
    missing.forEach((f, i) => {
      known[f] = fitted.then((all) => {
        cache.set(keys[f], all[i], bytesOf(all[i]));
        return all[i];
      });
      loaders.set(keys[f], known[f]);
    });
    return Promise.all(known as (Factor | Promise<Factor>)[]);
  }

  dependence(request: DependenceRequest): Promise<Dcc> {
    return this.#workers.call("fitDependence", request);
  }

  async simulate(request: PathsRequest): Promise<Float64Array[]> {
    const { factors, draws, horizon, block, range } = request;
    const method = "dcc" in draws ? "DCC" : "FILTERED_HISTORICAL";
    const affordable = WORK_PER_CALL / (block * workPerPath(1, { method, horizon }));
    const batches = inBatches(factors, method === "DCC" ? factors.length : Math.min(affordable, FACTORS_PER_CALL));
    const ranges = pathRanges(range.end, block, WORK_PER_CALL / workPerPath(batches[0].length, { method, horizon }));
    const parts = await this.#workers.mapGroups(
      batches.map(() => ranges),
      (part, batch) => this.#workers.call("simulateFactors", { ...request, factors: batches[batch], range: part }),
      { share: this.#share },
    );
    return batches.flatMap((batch, b) => batch.map((_, f) => joinColumns(parts[b].map((part) => part[f]))));
  }

  async distress(requests: readonly (() => DistressRequest)[]): Promise<Distress[]> {
    const call = (request: () => DistressRequest) => this.#workers.call("holdingsInDistress", request());
    return (await this.#workers.map(requests, call, { share: this.#share })).flat();
  }

  correlation(shocks: readonly Float64Array[]): Promise<Matrix> {
    return this.#workers.call("shockCorrelation", { shocks });
  }

  pause(): Promise<void> {
    return proceed(this.#context);
  }
}
