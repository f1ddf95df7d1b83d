import { basename, resolve } from "node:path";
import { z } from "zod";
import { readConfig } from "../../api/config.ts";
import { formatDay, parseDay } from "../../domain/calendar/day.ts";
import { checkLimit, checkSize } from "../../domain/checks.ts";
import { DomainError, type Notice } from "../../domain/errors.ts";
import type { Epoch } from "../../domain/forecasting/forecaster.ts";
import type { CheckpointInfo, PRETRAINING_DEFAULTS, VarianceSeries } from "../../domain/neural/checkpoint.ts";
import { openFolder } from "../../gpu-runner/checkpoints/folder.ts";
import { installPretrained } from "../../gpu-runner/checkpoints/local.ts";
import { type PullOptions, pullCheckpoint } from "../../gpu-runner/checkpoints/pull.ts";
import { CheckpointStore } from "../../gpu-runner/checkpoints/store.ts";
import { openEngine } from "../../gpu-runner/engines/choose.ts";
import { channelsOf } from "../../models/timesfm/config.ts";
import type { DatedVariances } from "../../models/timesfm/corpus.ts";
import { type DecodeOptions, decode } from "../../models/timesfm/decode.ts";
import { fillGaps } from "../../models/timesfm/patches.ts";
import { pretrain } from "../../models/timesfm/pretrain.ts";
import { Client } from "../client.ts";
import { readInput } from "../files.ts";
import { type ClientFlags, checkpointDirOf, type DirectoryFlags, enumValue, type OutputFlags } from "../options.ts";
import { fieldRows, formatNumber, print, showProgress } from "../output.ts";
import { variancesInApi, variancesInFile } from "./series.ts";

type StoreFlags = OutputFlags & DirectoryFlags;

const storeOf = (flags: StoreFlags) => new CheckpointStore(checkpointDirOf(flags));

const megabytes = (bytes: number) => `${(bytes / 1e6).toFixed(1)} MB`;
const asJson = (info: CheckpointInfo) => ({
  ...info,
  cutOff: info.cutOff === null ? null : formatDay(info.cutOff),
  series: info.series ?? null,
});

function rowsOf(infos: readonly CheckpointInfo[]) {
  const columns = ["name", "architecture", "parameters", "bytes", "cutOff", "label", "series"] as const;
  return fieldRows(columns, infos.map(asJson));
}

function report(flags: StoreFlags, verb: string, info: CheckpointInfo, more = {}, notices: Notice[] = []): void {
  const text = `${verb} ${info.name} (${info.architecture}, ${megabytes(info.bytes)}): ${info.label}.`;
  print(flags, { json: { ...asJson(info), ...more, notices }, rows: rowsOf([info]), text, notices });
}

export async function list(flags: StoreFlags): Promise<void> {
  const store = storeOf(flags);
  const infos = await store.list();
  const none = `No checkpoint is installed in ${store.directory}. See \`volgraph checkpoint --help\`.`;
  print(flags, { json: infos.map(asJson), rows: rowsOf(infos), text: infos.length === 0 ? none : undefined });
}

export async function add(dir: string, flags: StoreFlags & { name?: string; cutOff?: string }): Promise<void> {
  const cutOff = flags.cutOff === undefined ? null : parseDay(flags.cutOff);
  report(flags, "Installed", await storeOf(flags).add(flags.name ?? basename(resolve(dir)), dir, cutOff));
}

export async function remove(name: string, flags: StoreFlags): Promise<void> {
  report(flags, "Removed", await storeOf(flags).remove(name));
}

/** A bar on a terminal; elsewhere, such as in a log, a line for each tenth of the way. */
async function withProgress<Result>(work: (tell: (share: number, label: string) => void) => Promise<Result>) {
  let told = -1;
  try {
    return await work((share, label) => {
      const step = Math.floor(share * (process.stderr.isTTY ? 1_000 : 10));
      if (step === told) return;
      told = step;
      if (process.stderr.isTTY) showProgress(share, label);
      else console.error(`${Math.floor(100 * share)}% ${label}`);
    });
  } finally {
    showProgress(null);
  }
}

export async function pull(source: string, flags: StoreFlags & Omit<PullOptions, "source">): Promise<void> {
  const info = await withProgress((tell) =>
    pullCheckpoint(storeOf(flags), {
      ...flags,
      source,
      token: process.env.HF_TOKEN,
      onProgress: (bytes, total) => tell(bytes / total, `${megabytes(bytes)} of ${megabytes(total)}`),
    }),
  );
  report(flags, "Installed", info);
}

type PretrainFlags = StoreFlags &
  ClientFlags &
  typeof PRETRAINING_DEFAULTS & { cutOff: string; symbols?: string[]; series?: string };

export async function pretrainCheckpoint(name: string, files: string[], flags: PretrainFlags): Promise<void> {
  const { symbols = [] } = flags;
  const store = storeOf(flags);
  await store.checkUnused(name);
  const cutOff = parseDay(flags.cutOff);
  if (files.length + symbols.length === 0) {
    throw new DomainError("NO_SERIES", "Give the series to train on: files after the name, or --symbols of the API.");
  }
  const { limits } = readConfig(process.env);
  checkLimit("The number of series", files.length + symbols.length, limits.symbols);
  const wanted = { cutOff, measure: enumValue<VarianceSeries>(flags.series) };
  const series: DatedVariances[] = [];
  for (const file of files) series.push(...(await variancesInFile(file, wanted, limits)));
  for (const symbol of symbols) series.push(await variancesInApi(new Client(flags), symbol, wanted));

  const engine = await openEngine();
  const trained = await withProgress((tell) => {
    const onEpoch = async ({ epoch, epochs, validationLoss }: Epoch) =>
      tell(epoch / epochs, `epoch ${epoch}, validation loss ${formatNumber(validationLoss ?? NaN)}`);
    return pretrain(engine, series, { ...flags, cutOff, monitor: { onEpoch } });
  });
  const { days, bestEpoch, validationLoss, epochs, notices } = trained;
  const run = { days, validateFrom: formatDay(trained.validateFrom), bestEpoch, validationLoss, epochs };
  report(flags, "Installed", await installPretrained(store, name, trained), run, [...notices, ...engine.notices]);
}

function readSeries(bytes: Uint8Array): Float64Array {
  try {
    const values = z.array(z.number().nullable()).parse(JSON.parse(new TextDecoder().decode(bytes)));
    // In single precision, as upstream reads them.
    const series = fillGaps(Float64Array.from(values, (value) => Math.fround(value ?? NaN)));
    if (series.length > 0) return series;
  } catch {}
  throw new DomainError("BAD_SERIES", "Standard input must be a JSON array of numbers, such as [1.5, 2, null, 3].");
}

export async function forecast(dir: string, options: DecodeOptions): Promise<void> {
  checkSize("horizon", options.horizon, 1, readConfig(process.env).limits.horizon);
  const checkpoint = await openFolder(dir);
  const series = readSeries(await readInput("-"));
  const [values] = await decode({ engine: await openEngine(), checkpoint }, [series], options);
  if (!values.every(Number.isFinite)) {
    throw new DomainError("FORECAST_NOT_FINITE", "The forecast is not finite: the weights or the values are unsound.");
  }
  const channels = channelsOf(checkpoint.config);
  const steps = Array.from({ length: options.horizon }, (_, k) => [
    ...values.subarray(k * channels, (k + 1) * channels),
  ]);
  console.log(JSON.stringify({ mean: steps.map(([mean]) => mean), quantiles: steps.map((step) => step.slice(1)) }));
}
