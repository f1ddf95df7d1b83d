import { checkLimit } from "../checks.ts";
import { DomainError, type Notice } from "../errors.ts";
import { MIN_WINDOW } from "./marginal.ts";
import type { DieboldYilmazSpec, TableSpec } from "./spec.ts";
import type { SpilloverData, Variable } from "./spillover-data.ts";

// Which VAR can take how many markets and days, and what it costs. A refusal names the method that can.

/** In multiplications: about half a second for a call, half a minute for a field, and some minutes for a job. */
export const WORK_PER_CALL = 2e8;
export const MAX_FIELD_WORK = 1.5e10;
export const MAX_WORK = 5e11;

/** Each equation's regressors. The normal equations take their cube in time, and the elastic net their square in memory. */
const MAX_REGRESSORS = { leastSquares: 1_000, penalised: 2_000 };
/** The filter keeps a covariance of all the coefficients, and updates it every day. */
const MAX_FILTERED = 1_000;
/** Every market's response to every shock on every day is held at once. */
const MAX_RESPONSES = 30_000_000;
const MIN_DEGREES = 30;
/** With fewer days for each regressor, chance alone adds much connectedness. */
const DAYS_PER_REGRESSOR = 5;

const PENALISED = "`dieboldYilmaz: { penalised: true }`";

const isPenalised = (spec: TableSpec) => spec.kind === "dieboldYilmaz" && spec.penalised;

/** The days that the penalised VAR needs, however many markets there are. */
const penalisedDays = (lags: number) => 40 + 5 * lags;

/** The days after which a forgetting factor has left about a third of a day's weight. */
const memoryOf = (forgetting: number) => Math.round(1 / (1 - forgetting));

function checkWidth(size: number, spec: TableSpec): void {
  const regressors = size * spec.lags;
  if (spec.kind === "timeVarying") {
    const name = `The number of time-varying coefficients (lower \`lags\`, or roll ${PENALISED}, which takes hundreds of series)`;
    checkLimit(name, size * (regressors + 1), MAX_FILTERED);
  }
  checkLimit("The number of symbols times lags (lower `lags`)", regressors, MAX_REGRESSORS.penalised);
  if (!isPenalised(spec)) {
    const name = `For least squares, the number of symbols times lags (${PENALISED} takes ${MAX_REGRESSORS.penalised})`;
    checkLimit(name, regressors, MAX_REGRESSORS.leastSquares);
  }
  checkLimit("The number of symbols squared times `horizon`", size ** 2 * spec.horizon, MAX_RESPONSES);
}

/** Whether least squares has days enough for its figures to be more than chance. */
export const suitsLeastSquares = (size: number, lags: number, days: number): boolean =>
  days >= DAYS_PER_REGRESSOR * size * lags;

/** Refuses a VAR that is too wide, or a sample of `days` common days that is too short for it. */
export function checkSpilloverSize(
  { variables }: { variables: readonly Pick<Variable, "measure">[] },
  spec: TableSpec,
  days: number,
): void {
  const { lags } = spec;
  checkWidth(variables.length, spec);
  const forGarch = variables.some(({ measure }) => measure === "GARCH_VARIANCE") ? MIN_WINDOW : 0;
  const forPenalised = Math.max(penalisedDays(lags), forGarch);
  const needed = isPenalised(spec) ? forPenalised : Math.max((variables.length + 1) * lags + 1 + MIN_DEGREES, forGarch);
  if (days >= needed) return;
  const advice =
    days >= forPenalised
      ? `Use ${PENALISED}, which needs ${forPenalised}, or choose more days, fewer lags or fewer markets.`
      : "Choose a wider range or window, fewer lags or fewer markets.";
  throw new DomainError(
    "SERIES_TOO_SHORT",
    `A VAR of ${variables.length} markets with ${lags} lags needs at least ${needed} days that all of them have; ` +
      `there are ${days}. ${advice}`,
  );
}

export function fewDaysNotices(size: number, spec: TableSpec, window: number): Notice[] {
  // Weights that fade by 1 / m a day are as precise as 2 m equal ones.
  const days = spec.kind === "timeVarying" ? 2 * memoryOf(spec.coefficientForgetting) : window;
  if (isPenalised(spec) || suitsLeastSquares(size, spec.lags, days)) return [];
  const message =
    `Each equation has ${size * spec.lags} regressors for ${days} days, so much of this connectedness is chance: see ` +
    `\`totalUnderIndependence\`. Use ${PENALISED}, or choose more days, fewer lags or fewer markets.`;
  return [{ code: "FEW_DAYS", message }];
}

/** One table from a VAR that is already fitted. */
export function tableWork(size: number, spec: TableSpec, inBands: boolean): number {
  const termsPerEquation = isPenalised(spec) ? Math.min(size * spec.lags, 30) : size * spec.lags;
  return size ** 2 * spec.horizon * (termsPerEquation + (inBands ? spec.horizon / 2 : 0));
}

/** One fit to `days` days with its table, and with `validated`, the choice of a penalty. */
export function fitWork(size: number, spec: DieboldYilmazSpec, days: number, validated = true): number {
  const regressors = size * spec.lags;
  const solving = spec.penalised ? size * regressors * (validated ? 2 * days + 3_000 : 300) : regressors ** 3;
  return 2 * size * regressors * days + solving + tableWork(size, spec, false);
}

/** One day of the Kalman filter. */
export function filterWork(size: number, { lags }: TableSpec): number {
  return (size * (size * lags + 1)) ** 2 * (size / 2 + 2) + 5 * (size * lags) ** 3 + 2_000;
}

/** The frames that end before each row of `ends`. */
export function rollingWork(
  { variables }: SpilloverData,
  spec: TableSpec,
  window: number,
  ends: readonly number[],
  inBands: boolean,
): number {
  const size = variables.length;
  const tables = ends.length * tableWork(size, spec, inBands);
  if (spec.kind === "timeVarying") return tables + (Math.max(...ends) - window) * filterWork(size, spec);
  const garchFits = variables.filter(({ measure }) => measure === "GARCH_VARIANCE").length;
  return (inBands ? tables : 0) + ends.length * (fitWork(size, spec, window) + 3_000 * garchFits * window);
}

export function checkBootstrapWork(size: number, days: number, spec: DieboldYilmazSpec, draws: number): void {
  const work = draws * fitWork(size, spec, days, false);
  checkLimit("The work of the bootstrap, in multiplications (lower `draws`, `lags` or `window`)", work, MAX_WORK);
}
