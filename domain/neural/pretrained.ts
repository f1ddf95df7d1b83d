import type { Day } from "../calendar/day.ts";
import { DomainError } from "../errors.ts";
import type { ModelDefinition, SpecOf } from "../forecasting/definition.ts";
import type { ModelSpec } from "../forecasting/forecaster.ts";
import { BOOLEAN, fill, STRING, setting } from "../forecasting/settings.ts";
import { pooledDefinition } from "../pooled/model.ts";
import {
  BASE_SPEC,
  baseOfCorrector,
  type CorrectorSpec,
  correctorWants,
  marketsOf,
  splitForCorrector,
} from "./corrector.ts";
import { checkInformerSize, informerDefinition } from "./informer.ts";
import type { PanelCheckpoint } from "./panel.ts";
import { recurrentDefinition } from "./recurrent.ts";
import { isTrainingGiven, resolveTraining, TRAINING, type TrainingSettings } from "./training.ts";

const FINE_TUNING = { epochs: 10, patience: 2, batchSize: 128, learningRate: 0.0005 };

const settings = {
  checkpoint: setting(STRING, "The id or the title of a `PanelCheckpoint`, which `trainPanel` makes.", {
    required: true,
  }),
  fineTune: setting(BOOLEAN, "Whether training goes on from the checkpoint, on this series alone.", { default: false }),
  training: setting(
    TRAINING,
    `For fine-tuning only. If left out: ${FINE_TUNING.epochs} epochs, a patience of ${FINE_TUNING.patience}, ` +
      `batches of ${FINE_TUNING.batchSize} and a learning rate of ${FINE_TUNING.learningRate}.`,
  ),
};

/** What a request needs to know of a checkpoint: all but its weights. */
export interface CheckpointFacts {
  readonly spec: CorrectorSpec;
  readonly horizon: number;
  readonly cutOff: Day;
}

export const factsOf = ({ spec, horizon, cutOff }: PanelCheckpoint): CheckpointFacts => ({ spec, horizon, cutOff });

export interface PretrainedSpec extends SpecOf<"pretrained", typeof settings> {
  /** Null without fine-tuning. */
  readonly training: TrainingSettings | null;
  /** No setting: whoever can read the checkpoint adds it. Null until then. */
  readonly facts: CheckpointFacts | null;
}

export const isPretrained = (spec: ModelSpec): spec is PretrainedSpec => spec.kind === "pretrained";

/** Whether it is a checkpoint as it is, whose fit trains nothing and takes a moment. */
export const isReadyMade = (spec: ModelSpec): boolean => isPretrained(spec) && spec.facts !== null && !spec.fineTune;

/** An Informer's size was checked for its checkpoint's batches, and a recurrent network's is checked as it is resolved. */
function checkBatchSize({ spec, horizon }: CheckpointFacts, training: TrainingSettings): void {
  if (spec.kind === "informer") checkInformerSize({ ...spec, training }, horizon);
  else recurrentDefinition.resolve({ ...spec, search: null, training });
}

export const pretrainedDefinition: ModelDefinition<PretrainedSpec> = {
  kind: "pretrained",
  summary: "A neural network that was trained on many series. It needs a checkpoint from `trainPanel`.",
  description:
    "A GARCH-GRU or an Informer from `trainPanel`, as it is or fine-tuned. It corrects the pooled model for the days " +
    "that it was trained for, and later days are that model's.",
  settings,
  example: { checkpoint: "my-panel" },
  resolve(given) {
    const values = fill(settings, given);
    if (!values.fineTune && isTrainingGiven(values.training)) {
      throw new DomainError(
        "UNSUPPORTED_OPTION",
        "training has no effect on a checkpoint as it is. Set fineTune: true.",
      );
    }
    const training = values.fineTune ? resolveTraining(values.training, FINE_TUNING) : null;
    const { facts = null } = given as Partial<PretrainedSpec>;
    if (facts && training) checkBatchSize(facts, training);
    return { kind: "pretrained", ...values, training, facts };
  },
  asGiven: ({ facts: _, ...spec }) => spec,
  describe({ facts, fineTune }) {
    const definition: ModelDefinition = facts?.spec.kind === "informer" ? informerDefinition : recurrentDefinition;
    return `${facts ? definition.describe(facts.spec) : "Neural network"}, ${fineTune ? "fine-tuned" : "pretrained"}`;
  },
  targets: () => pooledDefinition.targets(BASE_SPEC),
  needs: () => ["returns"],
  wants: ({ facts }) => (facts ? correctorWants(facts.spec) : []),
  otherMarkets: ({ facts }) => (facts ? marketsOf(facts.spec) : []),
  minimumDays: ({ fineTune }) => (fineTune ? 250 : pooledDefinition.minimumDays(BASE_SPEC)),
  needsDaily: () =>
    "A checkpoint was trained on daily rows. Choose the pooled model, or train a network on this series.",
  checkFit({ facts, training }, history) {
    if (facts && training) splitForCorrector(history, facts.horizon, training);
  },
  runsOn: () => "runner",
  exportsOnnx: true,
  baseOf: (_spec, state) => baseOfCorrector(state),
};
