import { definitionOf, modelInputOf } from "../../../domain/catalog/catalog.ts";
import { MOST_CORRECTED_DAYS, marketsOf } from "../../../domain/neural/corrector.ts";
import { PANEL_HORIZON, PANEL_TRAINING } from "../../../domain/neural/panel.ts";
import { mean } from "../../../domain/numerics/statistics.ts";
import { onnxPathOf } from "../../services/onnx.ts";
import { findCheckpointId } from "../../services/panels/checkpoints.ts";
import { type LeftOut, panelJob, planPanelJob, type StoredCheckpoint } from "../../services/panels/job.ts";
import { findEntry } from "../../services/results.ts";
import { addPartFields, builder } from "../builder.ts";
import { NoticeType } from "../common.ts";
import { addJobMutation } from "../job.ts";
import { ModelSpecInput } from "../model-spec.ts";
import { addResultFields } from "../result.ts";
import { TrainingReportType } from "./training-report.ts";

const LeftOutType = builder.objectRef<LeftOut>("LeftOutSeries").implement({
  description: "A series that a panel could not learn from.",
  fields: (t) => ({
    symbol: t.exposeString("symbol", { description: "Which it is." }),
    reason: t.expose("reason", { type: NoticeType, description: "Why, and what would let it in." }),
  }),
});

const PanelCheckpointType = builder.objectRef<StoredCheckpoint>("PanelCheckpoint").implement({
  description:
    "A neural network that was trained on many series to correct the pooled model. The model `pretrained` takes its " +
    "id or its title, for any daily series.",
  fields: (t) => ({
    onnxUrl: t.string({
      description: "The path on this server of its ONNX file. A fit of it gives the file's inputs in `onnxInputs`.",
      resolve: onnxPathOf,
    }),
  }),
});

const checkpointOf = ({ payload }: StoredCheckpoint) => payload;
addPartFields(PanelCheckpointType, checkpointOf, (t) => ({
  name: t.string({
    description: 'A short name of the network, such as "Pooled GARCH-GRU".',
    resolve: ({ spec }) => definitionOf(spec).describe(spec),
  }),
  modelSpec: t.field({
    type: "JSON",
    description: "The network as a `ModelSpec`, with every default filled in, and the sizes that any search chose.",
    resolve: ({ spec }) => modelInputOf(spec),
  }),
  cutOff: t.expose("cutOff", {
    type: "Date",
    description: "The last day that it saw. Only forecasts from that day on are out of sample.",
  }),
  horizon: t.exposeInt("horizon", {
    description: "The trading days ahead that it corrects. Later days are the pooled model's.",
  }),
  seed: t.exposeInt("seed", { description: "The seed of its training." }),
  seriesCount: t.exposeInt("seriesCount", { description: "How many series it learned from." }),
  symbols: t.exposeStringList("symbols", { description: "Those series." }),
  leftOut: t.expose("leftOut", { type: [LeftOutType], description: "The others that were asked for." }),
  otherMarkets: t.stringList({
    description: "The series that it reads beside any that it forecasts.",
    resolve: ({ spec }) => marketsOf(spec),
  }),
  trainingDays: t.int({
    description: "The origins that it was trained on, over all the series.",
    resolve: ({ examples }) => examples.training,
  }),
  validationDays: t.int({
    description: "The origins that it was judged on, over all the series.",
    resolve: ({ examples }) => examples.validation,
  }),
  validationLoss: t.float({
    description:
      "The mean of ln f + a/f over the validation days, for its factor f and the squared return a over the pooled " +
      "model's variance. Without unit; lower is better. With several seeds, the mean over all of them.",
    resolve: ({ training }) => mean(Float64Array.from(training.seeds, ({ validationLoss }) => validationLoss)),
  }),
  baseValidationLoss: t.exposeFloat("baseLoss", {
    description: "The same for the pooled model alone, without unit. The difference is the gain in QLIKE.",
  }),
  fellBack: t.boolean({
    description: "Whether no seed beat the pooled model on the validation days, so that it gives that model's figures.",
    resolve: ({ members }) => members.length === 0,
  }),
  training: t.expose("training", { type: TrainingReportType, description: "How it was trained." }),
}));

addResultFields({ kind: panelJob, type: PanelCheckpointType, one: "panelCheckpoint", many: "panelCheckpoints" });

builder.queryField("panelCheckpointNamed", (t) =>
  t.field({
    type: PanelCheckpointType,
    nullable: true,
    description: "The checkpoint that `pretrained.checkpoint` would take by this name, or null.",
    args: { name: t.arg.string({ required: true, description: "Its id or its title." }) },
    resolve: async (_root, { name }, context) => findEntry(context, panelJob, await findCheckpointId(context, name)),
  }),
);

const { epochs, patience, batchSize, learningRate } = PANEL_TRAINING;

const TrainPanelInput = builder.inputType("TrainPanelInput", {
  description: "Series to learn from, and a network. One that is too short or not daily is left out, with a notice.",
  fields: (t) => ({
    symbols: t.stringList({ description: "The series. Give these, `portfolio` or both." }),
    portfolio: t.string({ description: "The name of a stored portfolio, for the series that it holds." }),
    model: t.field({
      type: ModelSpecInput,
      description:
        "A `recurrent` or an `informer` in the form POOLED; GARCH-GRU if left out. Training here defaults to " +
        `${epochs} epochs, a patience of ${patience}, batches of ${batchSize} and a learning rate of ${learningRate}, ` +
        "and validates on every fifth calendar quarter.",
    }),
    from: t.field({ type: "Date", description: "The first day; its return uses the close before it." }),
    to: t.field({ type: "Date", description: "The cut-off: no later day of the series is learned from." }),
    horizon: t.int({
      description: `The trading days ahead to correct, up to ${MOST_CORRECTED_DAYS}; ${PANEL_HORIZON} if left out.`,
    }),
    seed: t.int({ description: "Seeds the training; 1 if left out." }),
  }),
});

addJobMutation({
  kind: panelJob,
  mutation: "trainPanel",
  description: "Trains one neural network on many series, on a gpu-runner, and stores it as a checkpoint.",
  input: TrainPanelInput,
  plan: planPanelJob,
  jobType: "PanelJob",
  resultField: "panelCheckpoint",
  resultType: PanelCheckpointType,
});
