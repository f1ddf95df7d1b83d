import { setTimeout as sleep } from "node:timers/promises";
import type { IndexRecord } from "../../db/queries/series.ts";
import {
  type IndexFilter,
  type LatestRiskRow,
  latestRisksOf,
  pendingRisks,
  type RiskToMeasure,
  saveLatestRisk,
} from "../../db/queries/series-lists.ts";
import { DomainError } from "../../domain/errors.ts";
import { inBatches } from "../../domain/numerics/batches.ts";
import type { Priority } from "../../functions/protocol.ts";
import { type Caller, type Context, createContext, defineLoader, inKeyOrder, type Services } from "../context.ts";
import { Cache } from "./cache.ts";
import { defaultRiskOf } from "./forecasts.ts";
import { currentIndex } from "./series.ts";
import { charge } from "./spending.ts";

// A series' latest risk is measured when it is first asked for after its data have changed, and is then stored.

const DEFAULTS = { confidence: 0.99, horizon: 1 };
/** As for `Index.risk`. A stored one costs nothing. */
const MEASURING_COST = 100;
/** All sweeps together get one caller's share of the workers. */
const SWEEPER: Caller = { id: "latest-risks", scope: "read" };
const FOUND_AT_ONCE = 200;
const NO_RISK = {
  originDay: null,
  volatility: null,
  valueAtRisk: null,
  expectedShortfall: null,
  previousValueAtRisk: null,
  notices: [],
};

/**
 * Null where the data have no risk: they are levels, too few or constant, or the model fails on them, which must not
 * fail every list. A fault that may pass is thrown, and so is not stored.
 */
function orNone<Value>(measured: Promise<Value>): Promise<Value | null> {
  return measured.catch((error: unknown) => {
    if (error instanceof DomainError && (error.code === "BAD_INPUT" || error.reason === "INTERNAL")) return null;
    throw error;
  });
}

/** The series is read after `basis` was, so a risk may be newer than its basis says, but never older. */
async function measure(context: Context, { seriesId, basis }: RiskToMeasure, priority: Priority) {
  const index = await currentIndex(context, seriesId);
  // Neither a level's risk, in its own units, nor that of a week or a month can be ranked among daily returns.
  const isLevel = index.revision.kind === "LEVEL";
  const risk = isLevel ? null : await orNone(defaultRiskOf(context, index, DEFAULTS, priority));
  if (risk?.frequency !== "DAILY") return { seriesId, basis, ...NO_RISK };
  const { originDay, volatility, valueAtRisk, expectedShortfall, notices } = risk;
  const before = await orNone(defaultRiskOf(context, index, { ...DEFAULTS, asOf: originDay - 1 }, priority));
  const previousValueAtRisk = before && before.valueAtRisk > 0 ? before.valueAtRisk : null;
  return { seriesId, basis, originDay, volatility, valueAtRisk, expectedShortfall, previousValueAtRisk, notices };
}

/** Measures the risks that lists are waiting for, as bulk work. It outlives the requests that start it. */
export class RiskSweeps {
  readonly #running = new Map<string, Promise<void>>();
  readonly #stopping = new AbortController();
  /** One sweep at a time, so that however many are asked for, each series is measured once. */
  #last: Promise<unknown> = Promise.resolve();

  /** Ends when every series that passes the filter has its risk, or after `seconds`. */
  async waitFor(context: Context, filter: IndexFilter, seconds: number): Promise<void> {
    if ((await pendingRisks(context.store.db, filter, 1)).length === 0) return;
    const key = JSON.stringify(filter);
    if (!this.#running.has(key)) {
      const sweep = this.#last.then(() => this.#sweep(context, filter)).finally(() => this.#running.delete(key));
      this.#running.set(key, sweep);
      this.#last = sweep.catch((err: unknown) => {
        if (!this.#stopping.signal.aborted) context.log.warn({ err }, "The latest risks could not be measured");
      });
    }
    const enough = new AbortController();
    const timeIsUp = sleep(1000 * seconds, undefined, { signal: enough.signal }).catch(() => {});
    await Promise.race([this.#running.get(key), timeIsUp]).finally(() => enough.abort());
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    await this.#last;
  }

  async #sweep(services: Services, filter: IndexFilter): Promise<void> {
    const { store, config } = services;
    const { signal } = this.#stopping;
    for (let found = await pendingRisks(store.db, filter, FOUND_AT_ONCE); found.length > 0; ) {
      for (const batch of inBatches(found, config.workers)) {
        signal.throwIfAborted();
        // A context and a cache for each batch: thousands of series are neither held at once nor flush others' data.
        const context = createContext({ ...services, cache: new Cache() }, SWEEPER, signal);
        await Promise.all(batch.map(async (each) => saveLatestRisk(store.db, await measure(context, each, "bulk"))));
      }
      found = await pendingRisks(store.db, filter, FOUND_AT_ONCE);
    }
  }
}

const loadStored = defineLoader(async ({ store }, ids: readonly number[]) =>
  inKeyOrder(ids, await latestRisksOf(store.db, ids), ({ seriesId }) => seriesId),
);

export type LatestRisk = LatestRiskRow &
  Record<"originDay" | "volatility" | "valueAtRisk" | "expectedShortfall", number>;

/** The stored one, or else it is measured now. Null for a series that has none. */
export async function latestRiskOf(context: Context, { series }: IndexRecord): Promise<LatestRisk | null> {
  const stored = await loadStored(context, series.id);
  let row = stored?.risk;
  if (stored && !row) {
    charge(context, MEASURING_COST);
    row = await measure(context, stored, "interactive");
    // It is served all the same where it cannot be kept, as on a full disk.
    await saveLatestRisk(context.store.db, row).catch((err: unknown) =>
      context.log.warn({ err }, "A latest risk was not stored"),
    );
  }
  return row?.valueAtRisk == null ? null : (row as LatestRisk);
}
