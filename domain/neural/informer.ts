import { checkLimit } from "../checks.ts";
import { DomainError } from "../errors.ts";
import type { ModelDefinition, SpecOf } from "../forecasting/definition.ts";
import type { Target } from "../forecasting/forecaster.ts";
import {
  BOOLEAN,
  FLOAT,
  fill,
  INT,
  listOf,
  oneOf,
  type SettingType,
  STRING,
  setting,
  type ValueOf,
} from "../forecasting/settings.ts";
import { garchDefinition } from "../garch/forecaster.ts";
import type { GarchSpec } from "../garch/spec.ts";
import type { History } from "../series/history.ts";
import { baseOfCorrector, correctorWants, marketsOf, suitsCorrector } from "./corrector.ts";
import { resolveTraining, type Split, splitOrigins, TRAINING, type TrainingSettings } from "./training.ts";

const FORM = oneOf("InformerForm", "What an Informer learns.", {
  POOLED: "A factor on the pooled model's variance, from returns, daily ranges, the calendar and other markets.",
  CORRECTION: "A factor on the volatility model's forecast, under QLIKE. Untrained, it is that model.",
  PUBLISHED: "The squared or absolute return itself, under mean squared error, as in Lee (2025).",
});
export type InformerForm = ValueOf<typeof FORM>;

const MOST_MARKETS = 4;
const GARCH_MODEL: SettingType<object> = { name: "GarchSpec" };
const OWN_TRAINING = { epochs: 40, patience: 6, batchSize: 64, learningRate: 0.003 };
/** Larger ones overfit sooner, and cost several times as much. */
const POOLED_SIZES = { window: 10, hiddenSize: 8, dropout: 0 };
const POOLED_RATE = 0.001;

const settings = {
  volatilityModel: setting(
    GARCH_MODEL,
    "Fitted on the training days, and only filtered after them. EGARCH(1,1) if left out. Not for POOLED.",
    { fallback: { process: "EGARCH" } },
  ),
  form: setting(
    FORM,
    "If left out, POOLED; or CORRECTION with `volatilityModel`, `calendar` or the target ABSOLUTE_RETURN.",
  ),
  otherMarkets: setting(
    listOf(STRING),
    `Up to ${MOST_MARKETS} symbols whose closes it reads, up to the series' next open. All need an exchange. POOLED only.`,
  ),
  impliedVolatility: setting(
    BOOLEAN,
    "Whether the model reads the index's implied volatility where it has one; %s if left out.",
    { fallback: true },
  ),
  calendar: setting(
    BOOLEAN,
    "Whether it reads the weekday and the days of the month and year. If left out, only when PUBLISHED. Not for POOLED.",
  ),
  window: setting(INT, `The days that it sees, from 4 to 252; %s if left out, or ${POOLED_SIZES.window} when POOLED.`, {
    fallback: 20,
    size: [4, 252],
  }),
  hiddenSize: setting(
    INT,
    `The width of each layer, a multiple of \`heads\` up to 256; %s if left out, or ${POOLED_SIZES.hiddenSize} when POOLED.`,
    {
      fallback: 16,
      size: [2, 256],
    },
  ),
  heads: setting(INT, "Attention heads, up to 16; %s if left out.", { fallback: 2, size: [1, 16] }),
  encoderLayers: setting(INT, "Up to 4, with the length halved between each two; %s if left out.", {
    fallback: 2,
    size: [1, 4],
  }),
  decoderLayers: setting(INT, "Up to 4; %s if left out.", { fallback: 1, size: [1, 4] }),
  factor: setting(INT, "Of L days, `factor` times ceil(ln L) attend to the others. Up to 100; %s if left out.", {
    fallback: 2,
    size: [1, 100],
  }),
  dropout: setting(
    FLOAT,
    "The share of values dropped in training, from 0 to below 1; %s if left out, or 0 when POOLED.",
    {
      fallback: 0.05,
    },
  ),
  training: setting(
    TRAINING,
    `If left out: ${OWN_TRAINING.epochs} epochs, a patience of ${OWN_TRAINING.patience}, ` +
      `batches of ${OWN_TRAINING.batchSize} and a learning rate of ${OWN_TRAINING.learningRate}, or ${POOLED_RATE} when POOLED.`,
  ),
};

export interface InformerSpec extends SpecOf<"informer", typeof settings> {
  readonly form: InformerForm;
  /** Unused when POOLED. */
  readonly volatilityModel: GarchSpec;
  readonly calendar: boolean;
  readonly training: TrainingSettings;
}

const MAX_HORIZON = 66;

/** Refuses a network whose training step would take a runner past 1 GB. */
export function checkInformerSize(spec: InformerSpec, horizon: number): void {
  checkLimit("The horizon of an Informer", horizon, MAX_HORIZON);
  const days = spec.window + horizon;
  const rows = spec.training.batchSize * (spec.encoderLayers + spec.decoderLayers) * days;
  checkLimit("batchSize x layers x (window + horizon) x hiddenSize", rows * spec.hiddenSize, 2_500_000);
  checkLimit("batchSize x layers x (window + horizon)^2 x heads", rows * days * spec.heads, 30_000_000);
}

function formOf(
  { form, volatilityModel, calendar, otherMarkets }: Partial<InformerSpec>,
  target?: Target | null,
): InformerForm {
  const isOwn = volatilityModel != null || calendar != null;
  const chosen = form ?? (isOwn || !(otherMarkets?.length || suitsCorrector(target)) ? "CORRECTION" : "POOLED");
  if (chosen === "POOLED" && isOwn) {
    const message =
      "The form POOLED starts from the pooled model, and has a calendar of its own. " +
      "Leave out `volatilityModel` and `calendar`, or give form: CORRECTION.";
    throw new DomainError("UNSUPPORTED_OPTION", message);
  }
  if (chosen !== "POOLED" && otherMarkets?.length) {
    throw new DomainError("UNSUPPORTED_OPTION", "Only the form POOLED reads `otherMarkets`.");
  }
  return chosen;
}

function resolve(given: Partial<InformerSpec>, target?: Target | null): InformerSpec {
  const values = fill(settings, given);
  const form = formOf(given, target);
  const markets = [...new Set(values.otherMarkets)];
  checkLimit("The number of otherMarkets", markets.length, MOST_MARKETS);
  const spec: InformerSpec = {
    kind: "informer",
    ...values,
    ...(form === "POOLED" && {
      window: given.window ?? POOLED_SIZES.window,
      hiddenSize: given.hiddenSize ?? Math.max(POOLED_SIZES.hiddenSize, values.heads),
      dropout: given.dropout ?? POOLED_SIZES.dropout,
    }),
    form,
    otherMarkets: markets.length > 0 ? markets : null,
    volatilityModel: garchDefinition.resolve(values.volatilityModel),
    calendar: values.calendar ?? form === "PUBLISHED",
    training: resolveTraining(values.training, {
      ...OWN_TRAINING,
      ...(form === "POOLED" && { learningRate: POOLED_RATE }),
    }),
  };
  const { window, hiddenSize, heads, encoderLayers, dropout } = spec;
  if (!(dropout >= 0 && dropout < 1)) {
    throw new DomainError("OUT_OF_RANGE", `dropout must be at least 0 and below 1; got ${dropout}.`);
  }
  if (hiddenSize % heads !== 0) {
    throw new DomainError("OUT_OF_RANGE", `hiddenSize must be a multiple of heads; got ${hiddenSize} and ${heads}.`);
  }
  if (window <= 2 ** (encoderLayers - 1)) {
    const message = `Each encoder layer after the first halves the window, so ${encoderLayers} need more than ${window} days.`;
    throw new DomainError("OUT_OF_RANGE", message);
  }
  checkInformerSize(spec, 1);
  return spec;
}

/** Splits a sample for training, and refuses one that is too short on either side. */
export function splitForInformer(spec: InformerSpec, history: History, horizon: number): Split {
  checkInformerSize(spec, horizon);
  const { volatilityModel, window, training } = spec;
  const split = splitOrigins(history, { window, horizon, validateFrom: training.validateFrom });
  const minimum = garchDefinition.minimumDays(volatilityModel);
  if (split.trainingDays >= minimum) return split;
  throw new DomainError(
    "SERIES_TOO_SHORT",
    `${history.symbol} has ${split.trainingDays} days to train on, and the volatility model needs ${minimum}. ` +
      "Choose an earlier start or a later validateFrom.",
  );
}

export const informerDefinition: ModelDefinition<InformerSpec> = {
  kind: "informer",
  summary: "An Informer over the pooled model, or EGARCH-Informer.",
  description:
    "An Informer that corrects the pooled model, or one over each day's return, GARCH-family variance and implied " +
    "volatility. It is trained for a horizon of up to 66 days.",
  settings,
  presets: { "Pooled Informer": {}, "EGARCH-Informer": { form: "CORRECTION" } },
  resolve,
  asGiven: (spec) => (spec.form === "POOLED" ? { ...spec, volatilityModel: null, calendar: null } : spec),
  describe({ volatilityModel, form, otherMarkets }) {
    if (form === "POOLED") return `Pooled Informer${otherMarkets ? ` with ${otherMarkets.join(", ")}` : ""}`;
    const process = volatilityModel.select ? "GARCH" : volatilityModel.process;
    return `${process}-Informer${form === "PUBLISHED" ? " (published form)" : ""}`;
  },
  targets: () => ["SQUARED_RETURN", "ABSOLUTE_RETURN"],
  needs: ({ volatilityModel }) => garchDefinition.needs(volatilityModel, "SQUARED_RETURN"),
  wants: (spec) =>
    spec.form === "POOLED" ? correctorWants(spec) : spec.impliedVolatility ? ["impliedVolatility"] : [],
  otherMarkets: marketsOf,
  baseOf: ({ form }, state) => (form === "POOLED" ? baseOfCorrector(state) : undefined),
  minimumDays: ({ volatilityModel, window }) => 2 * garchDefinition.minimumDays(volatilityModel) + 2 * window,
  runsOn: () => "runner",
  checkFit: splitForInformer,
  trainsForHorizon: () => true,
  ignored: ({ volatilityModel }) => garchDefinition.ignored?.(volatilityModel) ?? [],
  exportsOnnx: true,
};
