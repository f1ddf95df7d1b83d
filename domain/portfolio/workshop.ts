import type { Day } from "../calendar/day.ts";
import { inputsOf, type ModelPlan } from "../catalog/plan.ts";
import type { TaskContext } from "../forecasting/task.ts";
import type { Matrix } from "../numerics/small-matrix.ts";
import type { Series } from "../series/series.ts";
import type { Dcc } from "./dcc.ts";
import { type DependenceRequest, fitDependence, shockCorrelation } from "./dependence.ts";
import { type Distress, type DistressRequest, holdingsInDistress } from "./distress.ts";
import { type FactorHistory, factorHistory } from "./factor-history.ts";
import { type Factor, factorOf, fitFactors } from "./factors.ts";
import type { FactorId } from "./layout.ts";
import { type Quote, quoteOf } from "./origin.ts";
import { type PathsRequest, simulateFactors } from "./paths.ts";

/** What factors are fitted to. */
export interface FactorSample {
  readonly plan: ModelPlan;
  readonly calendar: Int32Array;
  readonly from: Day | null;
  /** The last date that is read, and the last book day that is fitted. */
  readonly to: Day;
  readonly fitDay: Day;
}

/** The steps of a book's risk that read series or take time. The API caches them, and spreads them over its workers. */
export interface Workshop {
  quotes(ids: readonly FactorId[], asOf: Day | null): Promise<Quote[]>;
  factors(ids: readonly FactorId[], sample: FactorSample): Promise<Factor[]>;
  dependence(request: DependenceRequest): Promise<Dcc>;
  simulate(request: PathsRequest): Promise<Float64Array[]>;
  /** Each request is made when its turn comes. */
  distress(requests: readonly (() => DistressRequest)[]): Promise<Distress[]>;
  correlation(shocks: readonly Float64Array[]): Promise<Matrix>;
  /** Lets other work on this thread go on. */
  pause(): Promise<void>;
}

export function historyIn(sample: FactorSample, { kind }: FactorId, series: Series, implied?: Series): FactorHistory {
  const { calendar, from, to, plan } = sample;
  return factorHistory(series, { kind, calendar, from, to, inputs: inputsOf(plan), impliedVolatility: implied });
}

/** Does it all in this process, without a server. `series` has every symbol that the book reads. */
export function localWorkshop(series: readonly Series[], context: TaskContext): Workshop {
  const bySymbol = new Map(series.map((each) => [each.symbol, each]));
  const seriesOf = ({ symbol }: FactorId) => bySymbol.get(symbol) as Series;
  return {
    quotes: async (ids, asOf) => ids.map((id) => quoteOf(seriesOf(id), id.kind, asOf)),
    async factors(ids, sample) {
      const { plan, calendar, fitDay } = sample;
      const factors = ids.map((id) => historyIn(sample, id, seriesOf(id)));
      const fits = await fitFactors({ plan, factors, fitDay }, context);
      return factors.map((factor, f) => factorOf(factor, fits[f], calendar, fitDay));
    },
    dependence: async (request) => fitDependence(request),
    simulate: async (request) => simulateFactors(request, context),
    distress: async (requests) => requests.flatMap((request) => holdingsInDistress(request())),
    correlation: async (shocks) => shockCorrelation({ shocks }),
    pause: async () => {},
  };
}
