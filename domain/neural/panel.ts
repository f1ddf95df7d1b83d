import { DAY_MS, type Day, parseDay } from "../calendar/day.ts";
import { checkDaily } from "../calendar/frequency.ts";
import { checkSize } from "../checks.ts";
import { DomainError, type Notice } from "../errors.ts";
import { checkSampleFor } from "../forecasting/definition.ts";
import { isConstant } from "../numerics/statistics.ts";
import { pooledDefinition } from "../pooled/model.ts";
import { isStale } from "../pooled/training.ts";
import { column, type History } from "../series/history.ts";
import {
  BASE_SPEC,
  type Corrector,
  type CorrectorSpec,
  FIRST_CORRECTED_ORIGIN,
  isCorrector,
  MOST_CORRECTED_DAYS,
} from "./corrector.ts";
import { checkInformerSize, informerDefinition } from "./informer.ts";
import { recurrentDefinition } from "./recurrent.ts";
import type { TrainingReport } from "./report.ts";
import type { Split, TrainingSettings } from "./training.ts";

/** The defaults of training on many series, in place of the model's own. */
export const PANEL_TRAINING = { epochs: 20, patience: 3, batchSize: 1024, learningRate: 0.01 };
export const PANEL_HORIZON = 10;

export interface PanelPlan {
  readonly spec: CorrectorSpec;
  /** The days ahead that the network corrects. */
  readonly horizon: number;
}

export interface PanelRequest extends PanelPlan {
  readonly seed: number;
  /** Each series, with the number of its returns. */
  readonly members: readonly { readonly symbol: string; readonly days: number }[];
}

/** A network that was trained on many series. It is stored, so later releases must be able to read it. */
export interface PanelCheckpoint extends Corrector {
  /** The last day that the training saw. */
  readonly cutOff: Day;
  readonly seriesCount: number;
  /** How many origins it was trained and validated on. */
  readonly examples: { readonly training: number; readonly validation: number };
  readonly training: TrainingReport;
  /** The base's validation loss, which the network had to beat. */
  readonly baseLoss: number;
  readonly notices: readonly Notice[];
}

type GivenModel = Readonly<Record<string, { training?: Partial<TrainingSettings> | null } | null | undefined>>;

/** Settles the network that a panel trains. `model` is as users write it, and GARCH-GRU if left out. */
export function planPanel(model?: object | null, horizon?: number | null): PanelPlan {
  const given = Object.entries((model ?? { recurrent: {} }) as GivenModel).filter(([, settings]) => settings != null);
  const [kind, settings] = given.length === 1 ? given[0] : [];
  const definition = [recurrentDefinition, informerDefinition].find((each) => each.kind === kind);
  const chosen = Object.entries(settings?.training ?? {}).filter(([, value]) => value != null);
  const training = { ...PANEL_TRAINING, ...Object.fromEntries(chosen) };
  const spec = definition?.resolve({ ...settings, form: (settings as { form?: string }).form ?? "POOLED", training });
  if (!spec || !isCorrector(spec)) {
    const message = "Only a `recurrent` or an `informer` in the form POOLED can learn from many series at once.";
    throw new DomainError("UNSUPPORTED_OPTION", message);
  }
  const days = checkSize("horizon", horizon ?? PANEL_HORIZON, 1, MOST_CORRECTED_DAYS);
  if (spec.kind === "informer") checkInformerSize(spec, days);
  return { spec, horizon: days };
}

/** Refuses a series that a panel cannot learn from. */
export function checkPanelMember(history: History): void {
  checkDaily(history, "A panel's network learns from daily rows.");
  checkSampleFor(pooledDefinition, BASE_SPEC, "SQUARED_RETURN", history);
}

const BLOCKS_IN_YEAR = 4;
/** Five and four have no common factor, so each season takes its turn. */
const VALIDATE_EVERY = 5;

function quarterOf(day: Day): number {
  const date = new Date(day * DAY_MS);
  return BLOCKS_IN_YEAR * date.getUTCFullYear() + Math.floor(date.getUTCMonth() / 3);
}

/**
 * Crises are shared between series, so all validate on the same dates: every fifth calendar quarter, or else those from
 * `validateFrom`. No day is a target on both sides.
 */
export function splitPanelMember({ spec, horizon }: PanelPlan, history: History): Omit<Split, "trainingDays"> {
  const { validateFrom } = spec.training;
  const from = validateFrom === null ? null : parseDay(validateFrom);
  const validates = Float64Array.from(history.days, (day) =>
    Number(from === null ? quarterOf(day) % VALIDATE_EVERY === 0 : day >= from),
  );
  const returns = column(history, "returns");
  const [training, validation]: number[][] = [[], []];
  for (let origin = FIRST_CORRECTED_ORIGIN; origin + horizon < returns.length; origin++) {
    const sides = validates.subarray(origin + 1, origin + 1 + horizon);
    if (isConstant(sides) && !isStale(returns, origin)) (sides[0] ? validation : training).push(origin);
  }
  return { training, validation };
}
