import { DomainError } from "../../domain/errors.ts";
import { Client } from "../client.ts";
import type { Command } from "../command.ts";
import { graphql } from "../generated/gql.ts";
import type { CheckpointReportFragment, CheckpointSummaryFragment, TrainPanelInput } from "../generated/graphql.ts";
import { runJob } from "../jobs.ts";
import { modelValue } from "../model-option.ts";
import { type ClientFlags, clientCommand, inputOf, numberValue } from "../options.ts";
import { fieldRows, formatNumber, print, type Report, table } from "../output.ts";
import { allNodes } from "../pages.ts";

interface TrainFlags extends ClientFlags, Omit<TrainPanelInput, "symbols"> {
  readonly title?: string;
}

graphql(`fragment CheckpointSummary on PanelCheckpoint {
  id title name cutOff horizon seriesCount validationLoss baseValidationLoss fellBack
}`);
graphql(`fragment CheckpointReport on PanelCheckpoint {
  ...CheckpointSummary modelSpec seed symbols otherMarkets trainingDays validationDays
  training { engine weightCount trainingLosses validationLosses }
  leftOut { symbol reason { reason message } } notices { code message }
}`);

const JOB = {
  start: graphql(
    `mutation TrainPanel($input: TrainPanelInput!) { job: trainPanel(input: $input, wait: 0.3) { id status } }`,
  ),
  read: graphql(`query TrainedPanel($id: ID!) {
    job(id: $id) { ... on PanelJob { result: panelCheckpoint { ...CheckpointReport } } }
  }`),
};
const LIST = graphql(`query PanelCheckpoints($after: String) {
  page: panelCheckpoints(after: $after) { nodes { ...CheckpointSummary } pageInfo { hasNextPage endCursor } }
}`);
const FIND = graphql(
  `query PanelCheckpointNamed($name: String!) { panelCheckpointNamed(name: $name) { ...CheckpointReport } }`,
);
const NAME = graphql(
  `mutation NameCheckpoint($id: ID!, $title: String) { nameResult(id: $id, title: $title) { title } }`,
);
const DELETE = graphql(`mutation DeleteCheckpoint($id: ID!) { deleteResult(id: $id) { id } }`);

const summaryRows = (checkpoints: readonly CheckpointSummaryFragment[]) =>
  fieldRows(
    ["id", "title", "name", "cutOff", "horizon", "seriesCount", "validationLoss", "baseValidationLoss", "fellBack"],
    checkpoints,
  );

function reportOf(checkpoint: CheckpointReportFragment): Report {
  const { id, title, name, seriesCount, cutOff, horizon, training, validationLoss, baseValidationLoss } = checkpoint;
  const text = table([
    ["Checkpoint", title ? `${title} (${id})` : id],
    ["Network", `${name}, ${training.weightCount} weights, for days 1 to ${horizon}`],
    ["Trained on", `${checkpoint.trainingDays} days of ${seriesCount} series, up to ${cutOff}`],
    ["Training", `${training.validationLosses.length} epochs with ${training.engine}`],
    ["Validation loss", `${formatNumber(validationLoss)}; the pooled model's is ${formatNumber(baseValidationLoss)}`],
    ["Use it with", `--model pretrained:checkpoint=${title && /^\w[\w.-]*$/.test(title) ? title : id}`],
  ]);
  return { json: checkpoint, rows: summaryRows([checkpoint]), text, notices: checkpoint.notices };
}

/** By its id or its title. */
export async function findCheckpoint(client: Client, name: string): Promise<CheckpointReportFragment | null> {
  return (await client.request(FIND, { name })).panelCheckpointNamed;
}

async function requireCheckpoint(client: Client, name: string): Promise<CheckpointReportFragment> {
  const checkpoint = await findCheckpoint(client, name);
  if (checkpoint) return checkpoint;
  const message = `There is no checkpoint ${JSON.stringify(name)}. \`volgraph panel list\` shows them.`;
  throw new DomainError("UNKNOWN_CHECKPOINT", message);
}

async function titled(client: Client, checkpoint: CheckpointReportFragment, title: string) {
  return { ...checkpoint, ...(await client.request(NAME, { id: checkpoint.id, title })).nameResult };
}

async function train(symbols: string[], flags: TrainFlags): Promise<void> {
  const { title, ...settings } = inputOf(flags);
  const client = new Client(flags);
  const checkpoint = await runJob(client, JOB, { ...settings, symbols });
  const namesake = title === undefined ? null : await findCheckpoint(client, title);
  // A title names one checkpoint, so a retrained one takes it over.
  if (namesake && namesake.title === title && namesake.id !== checkpoint.id)
    await client.request(NAME, { id: namesake.id, title: null });
  print(flags, reportOf(title === undefined ? checkpoint : await titled(client, checkpoint, title)));
}

async function list(flags: ClientFlags): Promise<void> {
  const checkpoints = await allNodes(new Client(flags), LIST);
  print(flags, { json: checkpoints, rows: summaryRows(checkpoints) });
}

async function rename(name: string, title: string, flags: ClientFlags): Promise<void> {
  const client = new Client(flags);
  print(flags, reportOf(await titled(client, await requireCheckpoint(client, name), title)));
}

async function remove(name: string, flags: ClientFlags): Promise<void> {
  const client = new Client(flags);
  const checkpoint = await requireCheckpoint(client, name);
  await client.request(DELETE, { id: checkpoint.id });
  print(flags, { json: checkpoint, rows: summaryRows([checkpoint]), text: `Deleted ${checkpoint.id}.` });
}

export function addPanelCommands(program: Command): void {
  const trainExample = "volgraph panel train SPX SIM-LONDON SIM-TOKYO --to 2017-12-29 --title world";
  const panel = program
    .command("panel")
    .description("train one neural network on many series, and keep its checkpoints")
    .examples(trainExample, "volgraph fit SPX --model pretrained:checkpoint=world", "volgraph panel list");

  clientCommand(panel, "train [symbols...]")
    .description("train a checkpoint on stored series; Ctrl-C cancels the job")
    .option("--portfolio <name>", "also the series that a stored portfolio holds")
    .option(
      "--model <model>",
      "recurrent or informer, with settings as in volgraph fit (default: recurrent)",
      modelValue,
    )
    .option("--from <date>", "the first date")
    .option("--to <date>", "the cut-off: the last date to learn from")
    .option("--horizon <days>", "trading days ahead to correct, up to 22 (default: 10)", numberValue)
    .option("--seed <seed>", "seeds the training", numberValue)
    .option("--title <title>", "what to call it; a checkpoint that has the title gives it up")
    .examples(
      trainExample,
      "volgraph panel train --portfolio Growth --model recurrent:hiddenSize=32,training.batchSize=4096",
      "volgraph panel train SIM-TOKYO SIM-LONDON --model informer:otherMarkets=SIM-NEWYORK+SPX",
    )
    .action(train);
  clientCommand(panel, "list")
    .description("list the checkpoints, newest first")
    .examples("volgraph panel list")
    .action(list);
  clientCommand(panel, "show <checkpoint>")
    .description("report on a checkpoint, by its id or title; --json has its series, and why any were left out")
    .examples("volgraph panel show world")
    .action(async (name: string, flags: ClientFlags) =>
      print(flags, reportOf(await requireCheckpoint(new Client(flags), name))),
    );
  clientCommand(panel, "rename <checkpoint> <title>")
    .description("give a checkpoint a title, with which it is never pruned")
    .examples("volgraph panel rename world world-2017")
    .action(rename);
  clientCommand(panel, "delete <checkpoint>")
    .description("remove a checkpoint; the fits and other results that were made with it stay")
    .examples("volgraph panel delete world")
    .action(remove);
}
