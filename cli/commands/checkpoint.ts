import { Option } from "commander";
import { DomainError } from "../../domain/errors.ts";
import { PRETRAINING_DEFAULTS, PUBLISHED_CHECKPOINTS } from "../../domain/neural/checkpoint.ts";
import type { Command } from "../command.ts";
import { choice, clientCommand, numberValue, withDirectory, withOutputFlags } from "../options.ts";

type Actions = typeof import("../checkpoint/actions.ts");

/** Loads an action only when it is run, and reports a full disk or a lack of rights as the user's to mend. */
function action<Args extends unknown[]>(pick: (actions: Actions) => (...args: Args) => Promise<void>) {
  return async (...args: Args) => {
    try {
      await pick(await import("../checkpoint/actions.ts"))(...args);
    } catch (error) {
      if (!(error instanceof Error && "syscall" in error)) throw error;
      throw new DomainError("FILE_SYSTEM", `${error.message}. Check the path, its rights and the free space.`);
    }
  };
}

function storeCommand(parent: Command, usage: string): Command {
  return withOutputFlags(withDirectory(parent.command(usage)));
}

export function addCheckpointCommands(program: Command): void {
  const published = PUBLISHED_CHECKPOINTS.map(({ name }) => name);
  const group = program
    .command("checkpoint")
    .description("install, train and verify TimesFM checkpoints")
    .examples("volgraph checkpoint list", `volgraph checkpoint pull ${published[0]}`);
  const hub = new Option("--endpoint <url>", "the hub, or a mirror of it").env("HF_ENDPOINT");
  const defaults = PRETRAINING_DEFAULTS;

  storeCommand(group, "list")
    .description("show the checkpoints installed on this machine")
    .examples("volgraph checkpoint list")
    .action(action(({ list }) => list));

  storeCommand(group, "pull <source>")
    .description(`download ${published.join(", ")} or a repository OWNER/NAME from Hugging Face`)
    .option("--name <name>", "the name to install it under")
    .option("--revision <revision>", "a branch, tag or commit", "main")
    .option("--sha256 <checksum>", "refuse weights with any other SHA-256")
    .addOption(hub.default("https://huggingface.co"))
    .note("Run it again to resume a download. HF_TOKEN, if set, is sent to the hub.")
    .examples(`volgraph checkpoint pull ${published[0]}`)
    .action(action(({ pull }) => pull));

  storeCommand(group, "add <dir>")
    .description("install a copy of a folder with config.json and model.safetensors")
    .option("--name <name>", "the name to install it under (default: the folder's)")
    .option("--cut-off <date>", "the last day that it may have been trained on, for look-ahead notices")
    .examples("volgraph checkpoint add ~/timesfm --name timesfm-2.0-500m --cut-off 2024-12-30")
    .action(action(({ add }) => add));

  storeCommand(group, "remove <name>")
    .description("delete a checkpoint's files; its name stays reserved for the same weights")
    .examples("volgraph checkpoint remove local")
    .action(action(({ remove }) => remove));

  withDirectory(clientCommand(group, "pretrain <name> [files...]"))
    .description("train a small TimesFM on your own series, from files or from a running API")
    .requiredOption("--cut-off <date>", "the last day to train on")
    .option("--symbols <list>", "series of the API, such as SPX,DJI", (text) => text.split(",").filter(Boolean))
    .addOption(
      choice("--series <measure>", "the daily variance to train on", [
        "daily-range",
        "realized-variance",
        "squared-return",
      ]),
    )
    .option("--width <size>", "the width of the neural network, a multiple of 16", numberValue, defaults.width)
    .option("--layers <count>", "its transformer layers", numberValue, defaults.layers)
    .option("--context <days>", "the longest context to train for", numberValue, defaults.context)
    .option("--epochs <count>", "the most epochs, each of up to 200 batches", numberValue, defaults.epochs)
    .option("--patience <epochs>", "stop after this many without improvement", numberValue, defaults.patience)
    .option("--batch-size <windows>", "windows in a batch", numberValue, defaults.batchSize)
    .option("--learning-rate <rate>", "Adam's step size at the start", numberValue, defaults.learningRate)
    .option("--seed <number>", "fixes the starting weights and the batches", numberValue, defaults.seed)
    .note("Without --series, a series gives its realized variance where it has any, and otherwise its squared returns.")
    .examples(
      "volgraph checkpoint pretrain local realized/*.csv --cut-off 2009-12-31",
      "volgraph checkpoint pretrain local prices/*.csv --series daily-range --cut-off 2015-12-31",
      "volgraph checkpoint pretrain local --symbols SPX --cut-off 2014-12-31",
    )
    .action(action(({ pretrainCheckpoint }) => pretrainCheckpoint));

  group
    .command("forecast <dir>")
    .description("print TimesFM's raw forecast of a JSON array on standard input, to verify a checkpoint's folder")
    .option("--context <length>", "how many of the last values to read", numberValue, 512)
    .option("--horizon <steps>", "how many steps to forecast", numberValue, 128)
    .option("--normalize", "standardise the series first")
    .option("--frequency <class>", "2.0: 0 for daily data, 1 for weekly or monthly, 2 for slower", numberValue, 0)
    .option("--flip-invariance", "2.5: average with the negated forecast of the negated series")
    .option("--continuous-quantiles", "2.5: take the quantiles from the quantile block")
    .option("--fix-quantile-crossing", "2.5: keep the quantiles in order")
    .option("--infer-positive", "2.5: forecast nothing below zero if no value is")
    .examples("echo '[1, 2, 3, 4]' | volgraph checkpoint forecast DIR --context 64 --horizon 2")
    .action(action(({ forecast }) => forecast));
}
