import { type Breakable, StepJournal } from "../breaks.ts";
import { type Day, formatDay } from "../calendar/day.ts";
import { DomainError } from "../errors.ts";
import type { TailLoss } from "../risk/tail-loss.ts";
import type { Caution } from "../series/cautions.ts";
import { type BookModel, type BookOutlook, modelBook, outlookOn } from "./book-model.ts";
import type { Factor } from "./factors.ts";
import { futuresOf, lossesUnder } from "./futures.ts";
import { type BookLayout, keyOf } from "./layout.ts";
import type { MethodSettings } from "./methods.ts";
import { factorCautions } from "./notices.ts";
import { profitUpTo } from "./walk.ts";

// A portfolio's days, walked as a backtest walks them, but with the positions of each day. Money is in its currency.

/** Some positions at one close. */
export interface BookAtClose {
  /** Their place among the layouts. */
  readonly book: number;
  readonly originDay: Day;
}

export interface HistoryStep extends BookAtClose {
  /** The step before; null for the first. */
  readonly before: BookAtClose | null;
}

/** Steps under one fit. */
export interface HistoryWalkRequest {
  /** Those of the steps, by their places. */
  readonly layouts: Readonly<Record<number, BookLayout>>;
  /** All that the layouts read, fitted up to the first step, with their rows up to the last. */
  readonly factors: readonly Factor[];
  readonly calendar: Int32Array;
  readonly steps: readonly HistoryStep[];
  /** Of a method that simulates nothing. */
  readonly settings: MethodSettings;
  readonly confidence: number;
}

export interface StepFigures extends TailLoss {
  readonly value: number;
  /** Since the step before, whose positions made it. Null for the first. */
  readonly since: {
    readonly profit: number;
    /** What the new positions add to the VaR at this close. */
    readonly positions: number;
    /** What the series' new volatilities add to the VaR of the old positions at this close. */
    readonly volatility: number;
  } | null;
}

export interface HistoryWalked {
  readonly figures: readonly StepFigures[];
  /** About the factors' models and filled pasts. */
  readonly cautions: readonly Caution[];
}

/** Each figure comes from `futuresOf` and `lossesUnder`, as served risk does, and reads no close after its own. */
export async function walkHistory(request: HistoryWalkRequest, { breaks }: Breakable = {}): Promise<HistoryWalked> {
  const { layouts, calendar, steps, settings, confidence } = request;
  const byKey = new Map(request.factors.map((factor) => [keyOf(factor), factor]));
  const models = new Map<number, BookModel>();
  const cautions = new Map<string, Caution>();
  const modelOf = (book: number, day: Day): BookModel => {
    const known = models.get(book);
    if (known) return known;
    const layout = layouts[book];
    const factors = layout.factors.map((id) => byKey.get(keyOf(id)) as Factor);
    const model = modelBook({ layout, factors, calendar }, day);
    const held = [...model.shares.keys()].filter((f) => model.shares[f] > 0);
    for (const caution of factorCautions(model, held)) cautions.set(`${caution.code} ${caution.symbol}`, caution);
    // Only this book and the one before it are read again.
    if (models.size > 1) models.delete(Math.min(...models.keys()));
    models.set(book, model);
    return model;
  };
  const lossOf = async (model: BookModel, outlook: BookOutlook) => {
    const futures = await futuresOf(model, outlook, settings, null, () => []);
    return lossesUnder(futures, model.layout, outlook.valuation, [confidence])[0];
  };

  const figuresOf = async (
    { originDay, before }: HistoryStep,
    old: BookModel | null,
    model: BookModel,
  ): Promise<StepFigures> => {
    const outlook = outlookOn(model, originDay);
    const loss = await lossOf(model, outlook);
    // Adding zero turns -0 into 0.
    const now = {
      value: outlook.valuation.value,
      valueAtRisk: loss.valueAtRisk + 0,
      expectedShortfall: loss.expectedShortfall + 0,
    };
    if (!before || !old) return { ...now, since: null };
    const then = outlookOn(old, before.originDay);
    const kept = old === model ? outlook : outlookOn(old, originDay);
    const untraded = old === model ? loss : await lossOf(old, kept);
    const becalmed = await lossOf(old, { ...kept, volatilities: then.volatilities });
    const since = {
      profit: profitUpTo(old, then, outlook.bookDay),
      positions: loss.valueAtRisk - untraded.valueAtRisk,
      volatility: untraded.valueAtRisk - becalmed.valueAtRisk,
    };
    return { ...now, since };
  };

  const figures: StepFigures[] = [];
  const work = new StepJournal(breaks);
  for (const step of steps) {
    try {
      const old = step.before && modelOf(step.before.book, step.originDay);
      const model = modelOf(step.book, step.originDay);
      figures.push(await work.takeAsync(() => figuresOf(step, old, model)));
    } catch (error) {
      if (!(error instanceof DomainError)) throw error;
      throw DomainError.from({ ...error, message: `On ${formatDay(step.originDay)}: ${error.message}` });
    }
  }
  return { figures, cautions: [...cautions.values()] };
}

/** Why a VaR differs from the one before. The three parts add up to `total`. */
export interface RiskChange {
  readonly previous: number;
  readonly total: number;
  readonly positions: number;
  readonly volatility: number;
  /** Prices, which resize the positions; the new day among the scenarios; correlations; and any refit. */
  readonly rest: number;
}

export function changeBetween(before: TailLoss, { valueAtRisk, since }: StepFigures): RiskChange | null {
  if (!since) return null;
  const { positions, volatility } = since;
  const total = valueAtRisk - before.valueAtRisk;
  return { previous: before.valueAtRisk, total, positions, volatility, rest: total - positions - volatility };
}
