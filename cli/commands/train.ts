import { writeFile } from "node:fs/promises";
import { InvalidArgumentError } from "commander";
import { formatDay, parseDay } from "../../domain/calendar/day.ts";
import { checkDaily } from "../../domain/calendar/frequency.ts";
import { DomainError, type Notice } from "../../domain/errors.ts";
import { type History, historyOf } from "../../domain/series/history.ts";
import { qualityNotices } from "../../domain/series/quality.ts";
import type { Command } from "../command.ts";
import { type FileFlags, withFileOptions } from "../file-options.ts";
import { cannotWrite } from "../files.ts";
import type { OutputFlags } from "../options.ts";
import { print, table } from "../output.ts";
import { readSeriesFile } from "../series-file.ts";

interface TrainFlags extends OutputFlags, FileFlags {
  readonly output: string;
  readonly before?: string;
  /** The file of each series' implied volatility, by the series' own file. */
  readonly implied?: ReadonlyMap<string, string>;
}

function impliedValue(text: string, earlier: TrainFlags["implied"]): TrainFlags["implied"] {
  const [file, quotes] = text.split(/=(.*)/s);
  if (!quotes) throw new InvalidArgumentError("Write it as FILE=IMPLIED_FILE.");
  return new Map(earlier).set(file, quotes);
}

async function readHistories(files: readonly string[], flags: TrainFlags, cutOff?: number) {
  for (const file of flags.implied?.keys() ?? []) {
    if (files.includes(file)) continue;
    throw new DomainError("CONFLICTING_OPTIONS", `--implied names ${file}, which is not among the files to train on.`);
  }
  const histories: History[] = [];
  const notices: Notice[] = [];
  for (const file of files) {
    const read = await readSeriesFile(file, flags);
    const quotes = flags.implied?.get(file);
    const [impliedVolatility] = quotes ? (await readSeriesFile(quotes, { kind: "LEVEL" })).series : [];
    const found = [...read.notices, ...read.series.flatMap((series) => qualityNotices(series))];
    notices.push(...found.map(({ code, message }) => ({ code, message: `${file}: ${message}` })));
    const to = cutOff === undefined ? null : cutOff - 1;
    histories.push(...read.series.map((series) => historyOf(series, { needs: ["returns"], to, impliedVolatility })));
  }
  for (const history of histories) checkDaily(history, "The weights are learned from daily rows. Leave it out.");
  return { histories, notices };
}

async function train(files: string[], flags: TrainFlags): Promise<void> {
  const [{ trainWeights }, { formatWeights }] = await Promise.all([
    import("../../domain/pooled/training.ts"),
    import("../../domain/pooled/weights.ts"),
  ]);
  const cutOff = flags.before === undefined ? undefined : parseDay(flags.before);
  const read = await readHistories(files, flags, cutOff);
  const { weights, origins, notices: ofTraining } = trainWeights(read.histories, cutOff);
  await writeFile(flags.output, formatWeights(weights)).catch(cannotWrite(flags.output));
  const figures = { series: read.histories.length, trainedThrough: formatDay(weights.trainedThrough), origins };
  const notices = [...read.notices, ...ofTraining];
  print(flags, {
    json: { ...figures, notices },
    rows: [],
    text: table([
      ["Weights", flags.output],
      ["Trained on", `${figures.series} series, up to ${figures.trainedThrough}`],
      ...Object.entries(origins).map(([part, days]) => [`Days of ${part}`, days || "too few: it will not be read"]),
    ]),
    notices,
  });
}

export function addTrainCommand(program: Command): void {
  const command = program
    .command("train <files...>")
    .description("train weights for the pooled model on every series in some files, without a server")
    .requiredOption("-o, --output <file>", "where to write the weights")
    .option("--before <date>", "use only the days before this one, YYYY-MM-DD")
    .option("--implied <file=quotes>", "the implied volatility of a file's series; may be repeated", impliedValue)
    .option("--json", "print JSON");
  withFileOptions(command)
    .examples(
      "volgraph train prices/*.csv --before 2020-01-01 -o weights.json",
      "volgraph risk prices/acme.csv --model pooled:weights=@weights.json",
    )
    .action(train);
}
