import { type Breakable, StepJournal } from "../breaks.ts";
import type { Day } from "../calendar/day.ts";
import type { Notice } from "../errors.ts";
import { LOSSES, type Loss, reportedLoss } from "../forecasting/losses.ts";
import { type CountedNotice, tally } from "../notices.ts";
import { joinColumns } from "../numerics/batches.ts";
import type { RiskBasis } from "../risk/horizon.ts";
import { type CoverageScores, scoreCoverage } from "./coverage/coverage.ts";
import type { Observed } from "./design.ts";
import type { WalkSettings } from "./settings.ts";
import { emptyStepLosses, type HorizonColumns, type Walked } from "./walk.ts";

export interface RiskOutcome {
  readonly valueAtRisk: Float64Array;
  readonly expectedShortfall: Float64Array;
  readonly scores: CoverageScores;
}

/** Columns have an entry for each target date. */
export interface HorizonOutcome {
  readonly forecast: Float64Array;
  readonly volatility: Float64Array | null;
  /** For each confidence; null without returns. */
  readonly risks: readonly RiskOutcome[] | null;
  /** Over the forecasts of the same target dates from 1 to `horizon` days ahead. */
  readonly stepAveraged: Readonly<Record<Loss, number | null>>;
}

export interface ModelOutcome {
  /** For each horizon. */
  readonly horizons: readonly HorizonOutcome[];
  readonly fitDays: readonly Day[];
  readonly failedFitDays: readonly Day[];
  readonly notices: readonly CountedNotice[];
}

/** A backtest of one series, as it is stored. */
export interface Outcome extends Observed {
  readonly models: readonly ModelOutcome[];
}

/** The return that risk `horizon` days ahead is judged by, on each of the last `targets` days. */
export function realizedReturns(returns: Float64Array, targets: number, horizon: number, basis: RiskBasis) {
  const first = returns.length - targets;
  const days = basis === "SUMMED" ? horizon : 1;
  return returns.subarray(first).map((_, t) => {
    let total = 0;
    for (let row = first + t + 1 - days; row <= first + t; row++) total += returns[row];
    return total;
  });
}

function undefinedLosses(stepAveraged: HorizonOutcome["stepAveraged"], actual: Float64Array): Notice[] {
  const kinds = LOSSES.filter((kind) => stepAveraged[kind] === null);
  if (kinds.length === 0) return [];
  const zeros = actual.filter((value) => value === 0).length;
  const cause = zeros > 0 ? `the target is zero on ${zeros} of the days` : "a forecast is zero";
  return [{ code: "LOSS_UNDEFINED", message: `No ${kinds.join(" or ")} can be given, since ${cause}.` }];
}

const NO_RISK: Notice = {
  code: "NO_RETURNS",
  message: "There are no VaR figures, since returns are missing on the days of the test or of a fit.",
};

export interface AssembleRequest {
  readonly settings: WalkSettings;
  readonly observed: Observed;
  /** In order. */
  readonly pieces: readonly Walked[];
}

/** Joins the pieces of one model's walk, lines them up by target date, and tests their risk figures. */
export function assembleWalk(
  { settings, observed, pieces }: AssembleRequest,
  { breaks }: Breakable = {},
): ModelOutcome {
  const steps = new StepJournal(breaks);
  const { confidences, riskBasis } = settings;
  const longest = Math.max(...settings.horizons);
  const targets = observed.days.length - longest;
  const notices = pieces.reduce((all: CountedNotice[], piece) => tally(all, piece.notices), []);
  const totals = emptyStepLosses(longest);
  for (const kind of LOSSES) {
    for (const { stepLosses } of pieces) {
      for (let step = 0; step < longest; step++) totals[kind][step] += stepLosses[kind][step];
    }
  }

  const horizons = settings.horizons.map((horizon, i): HorizonOutcome => {
    const byTarget = (pick: (columns: HorizonColumns) => Float64Array) =>
      joinColumns(pieces.map(({ columns }) => pick(columns[i]))).slice(longest - horizon, longest - horizon + targets);
    const volatility = byTarget((columns) => columns.volatility);
    const hasVolatility = volatility.every(Number.isFinite);
    const returns = hasVolatility && observed.returns && realizedReturns(observed.returns, targets, horizon, riskBasis);
    const averaged = (kind: Loss) =>
      reportedLoss(kind, totals[kind].subarray(0, horizon).reduce((a, b) => a + b) / (horizon * targets));
    return {
      forecast: byTarget((columns) => columns.forecast),
      volatility: hasVolatility ? volatility : null,
      risks: returns
        ? confidences.map((confidence, level) => {
            const valueAtRisk = byTarget((columns) => columns.valueAtRisk[level]);
            const expectedShortfall = byTarget((columns) => columns.expectedShortfall[level]);
            const scores = steps.take(() =>
              scoreCoverage({ returns, valueAtRisk, expectedShortfall, confidence, horizon, riskBasis }),
            );
            return { valueAtRisk, expectedShortfall, scores };
          })
        : null,
      stepAveraged: Object.fromEntries(LOSSES.map((kind) => [kind, averaged(kind)])) as HorizonOutcome["stepAveraged"],
    };
  });

  const { stepAveraged } = horizons[settings.horizons.indexOf(longest)];
  tally(notices, undefinedLosses(stepAveraged, observed.actual.subarray(longest)));
  if (confidences.length > 0 && horizons.some(({ risks }) => !risks)) tally(notices, [NO_RISK]);
  return {
    horizons,
    fitDays: pieces.flatMap(({ fitDays }) => fitDays),
    failedFitDays: pieces.flatMap(({ failedFitDays }) => failedFitDays),
    notices,
  };
}
