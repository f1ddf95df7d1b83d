import { checkBetween, checkInteger, checkLimit, checkSize } from "../checks.ts";
import type { Given } from "../forecasting/settings.ts";
import type { SetStatistic } from "./confidence-set.ts";

export interface SetOptions {
  /** The chance that the set leaves out a best model. */
  readonly size: number;
  readonly statistic: SetStatistic;
  readonly draws: number;
  readonly blockLength: number;
}

export type SetInput = Given<SetOptions>;

export const SET_DEFAULTS = { size: 0.1, statistic: "RANGE", draws: 10_000 } as const;
const MAX_DRAWS = 100_000;
/** Some tens of seconds of one worker. */
const MAX_STEPS = 1e10;
/** With fewer blocks than this, every bootstrap sample is nearly the data itself. */
export const LEAST_BLOCKS = 3;

/** `days` is of all the series that the set is asked for. */
export function setOptionsOf(input: SetInput, horizon: number, models: number, days: readonly number[]): SetOptions {
  const draws = checkSize("draws", input.draws ?? SET_DEFAULTS.draws, 100, MAX_DRAWS);
  const blockLength = checkInteger("blockLength", input.blockLength ?? Math.max(10, 2 * horizon), 1);
  const steps = days.reduce((total, n) => total + draws * ((n / blockLength) * (models + 20) + models ** 3 / 6), 0);
  checkLimit("The bootstrap's work, which fewer draws or longer blocks reduce,", Math.round(steps), MAX_STEPS);
  return {
    size: checkBetween("size", input.size ?? SET_DEFAULTS.size, 0, 1),
    statistic: input.statistic ?? SET_DEFAULTS.statistic,
    draws,
    blockLength,
  };
}
