import { DAY_MS, type Day, formatDay } from "../../../domain/calendar/day.ts";
import { checkLimit } from "../../../domain/checks.ts";
import { DomainError, type StoredFailure } from "../../../domain/errors.ts";
import { firstFew } from "../../../domain/series/findings.ts";
import { checkSymbol } from "../../../domain/series/series.ts";
import type { Context } from "../../context.ts";
import { defineJobKind } from "../jobs/kind.ts";
import { patiently } from "../jobs/patience.ts";
import type { ResultOf } from "../results.ts";
import { fred } from "./fred.ts";
import type { Provider } from "./provider.ts";
import { type SyncKind, type Update, updateSeries } from "./update.ts";
import { yahoo } from "./yahoo.ts";

const providers = { yahoo, fred };
export type ProviderName = keyof typeof providers;

/** After so many symbols in a row have found the provider down, the rest are not tried. */
const MAX_OUTAGES = 3;
const NAMED_FAILURES = 20;

export interface SyncRequest {
  readonly provider: ProviderName;
  readonly symbols: readonly string[];
  readonly storeAs: string | null;
  readonly from: Day | null;
  readonly kind: SyncKind | null;
  readonly replace: boolean;
}

export type SyncInput = Pick<SyncRequest, "symbols"> & {
  readonly [Key in keyof SyncRequest]?: SyncRequest[Key] | null;
};

export interface SyncedSeries extends Update {
  readonly symbol: string;
  readonly storedAs: string;
  readonly error: StoredFailure | null;
}

function enabledProvider({ config }: Context, name: ProviderName): Provider {
  const provider: Provider = providers[name];
  if (!config.providers.enabled.includes(name)) {
    const message = `${provider.title} is switched off on this server. Add ${name} to VOLGRAPH_PROVIDERS.`;
    throw new DomainError("PROVIDER_DISABLED", message);
  }
  provider.checkSettings?.(config.providers);
  return provider;
}

export async function planSync(context: Context, input: SyncInput): Promise<SyncRequest> {
  const { storeAs = null, from = null, kind = null } = input;
  const provider = input.provider ?? "yahoo";
  const { title, example, symbols: pattern } = providers[provider];
  checkLimit("The number of symbols", input.symbols.length, context.config.limits.symbols);
  const symbols = [...new Set(input.symbols.map((symbol) => symbol.toUpperCase()))];
  if (symbols.length === 0) throw new DomainError("NO_SYMBOLS", `Give at least one symbol, such as ${example}.`);
  const bad = input.symbols.find((symbol) => !pattern.test(symbol.toUpperCase()));
  if (bad !== undefined) {
    const message = `${JSON.stringify(bad.slice(0, 60))} is not a symbol of ${title}. Give one such as ${example}.`;
    throw new DomainError("BAD_SYMBOL", message);
  }
  if (storeAs !== null && checkSymbol(storeAs) && symbols.length > 1) {
    throw new DomainError("TOO_MANY_SYMBOLS", `\`storeAs\` names one series, and there are ${symbols.length} symbols.`);
  }
  if (from !== null && from > Date.now() / DAY_MS) {
    throw new DomainError("OUT_OF_RANGE", `from is ${formatDay(from)}, which is in the future.`);
  }
  enabledProvider(context, provider);
  return { provider, symbols, storeAs, from, kind, replace: input.replace ?? false };
}

export const syncJob = defineJobKind<SyncRequest, { readonly series: readonly SyncedSeries[] }>({
  name: "sync",
  reusable: false,
  // It mostly waits, so it must not hold a slot that computes.
  lane: () => "runner",
  revisionIds: () => [],
  daysRead: () => ({}),
  async run(request, run) {
    const { context } = run;
    const provider = enabledProvider(context, request.provider);
    const series: SyncedSeries[] = [];
    const failures: DomainError[] = [];
    let outages = 0;
    // One at a time, to stay within the providers' rate limits.
    for (const symbol of request.symbols) {
      const storedAs = request.storeAs ?? symbol;
      try {
        if (outages >= MAX_OUTAGES) throw failures.at(-1);
        const update = await patiently(context, run.id, () =>
          updateSeries(context, provider, { ...request, symbol, storeAs: storedAs }),
        );
        series.push({ symbol, storedAs, ...update, error: null });
        outages = 0;
      } catch (failure) {
        if (!(failure instanceof DomainError) || context.signal.aborted) throw failure;
        const error = { code: failure.code, message: failure.message };
        context.log.warn({ symbol, reason: failure.reason }, "A symbol was not synced");
        series.push({ symbol, storedAs, rowsFetched: 0, daysAdded: 0, changed: false, notices: [], error });
        failures.push(failure);
        outages = failure.reason === "PROVIDER_UNAVAILABLE" ? outages + 1 : 0;
      }
      run.progress(series.length / request.symbols.length);
    }
    if (failures.length === series.length) throw failures[0];
    return { series };
  },
  failureOf({ series }) {
    const failed = series.flatMap(({ symbol, error }) => (error ? [{ symbol, ...error }] : []));
    if (failed.length === 0) return null;
    const named = firstFew(failed, ({ symbol }) => symbol, NAMED_FAILURES);
    const message = `${failed.length} of ${series.length} symbols were not synced: ${named}. The others were. ${failed[0].message}`;
    return { reason: "SYNC_INCOMPLETE", code: failed[0].code, message };
  },
});

export type Sync = ResultOf<typeof syncJob>;
