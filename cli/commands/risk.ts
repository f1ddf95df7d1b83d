import { formatLevel } from "../../domain/backtest/coverage/summary.ts";
import { formatDay, parseDay } from "../../domain/calendar/day.ts";
import { PERIODS, periods } from "../../domain/calendar/frequency.ts";
import type { ModelInput } from "../../domain/catalog/catalog.ts";
import { checkConfidence, checkInteger, checkLimit } from "../../domain/checks.ts";
import { DomainError } from "../../domain/errors.ts";
import { TAIL_METHODS, type TailMethod } from "../../domain/risk/tail.ts";
import type { TailLoss } from "../../domain/risk/tail-loss.ts";
import type { Risk } from "../../domain/risk/value-at-risk.ts";
import { cautionsBySeries, examine, groupCautions } from "../../domain/series/cautions.ts";
import { lastDay, rowsIn } from "../../domain/series/history.ts";
import { qualityNotices } from "../../domain/series/quality.ts";
import { pickRows } from "../../domain/series/rows.ts";
import type { Series } from "../../domain/series/series.ts";
import type { Command } from "../command.ts";
import { enumOption } from "../enum-options.ts";
import { type FileFlags, withFileOptions } from "../file-options.ts";
import { checkModel, MODEL_HELP, modelOrDefault } from "../model-option.ts";
import { numberValue, type OutputFlags, refuseFlags, withOutputFlags } from "../options.ts";
import { percent, print, table } from "../output.ts";
import { readSeriesFile } from "../series-file.ts";
import type { BookFileFlags } from "./portfolio/book-files.ts";
import { tradeOption } from "./portfolio/book-options.ts";
import { methodOption } from "./portfolio/risk-report.ts";

interface RiskFlags extends OutputFlags, Partial<BookFileFlags> {
  readonly confidence: number;
  readonly horizon: number;
  readonly from?: string;
  readonly asOf?: string;
  readonly model?: ModelInput | false;
  readonly tail?: TailMethod;
  readonly method?: string;
}

const OF_ONE_SERIES = [
  "model",
  "tail",
  "symbol",
  "exchange",
  "timeZone",
  "hours",
  "samplingMinutes",
  "barStamp",
] as const;
const OF_A_BOOK = ["currency", "calendar", "method", "trade", "quantityColumn"] as const;

/** A file of positions has no dates. */
function withBookHint(error: unknown): never {
  if (!(error instanceof DomainError && error.reason === "NO_DATES")) throw error;
  throw DomainError.from({ ...error, message: `${error.message} If it lists positions, add --prices DIR.` });
}

async function readOneSeries(file: string, flags: FileFlags) {
  const { listOfSymbols } = await import("../../domain/ingest/symbols.ts");
  const { series, notices } = await readSeriesFile(file, flags).catch(withBookHint);
  if (series.length === 1) return { series: series[0], notices };
  const symbols = listOfSymbols(series.map(({ symbol }) => symbol));
  throw new DomainError("MANY_SYMBOLS", `The file has ${series.length} series: ${symbols}. Choose one with --symbol.`);
}

function riskLines(risk: Risk): string[][] {
  const { volatility, rise } = risk;
  const span = `${risk.horizon}-${PERIODS[risk.frequency].noun}`;
  const inUnits = (move: number) => String(Number(move.toPrecision(4)));
  const text = (figure: keyof TailLoss) =>
    rise
      ? `a fall of ${inUnits(risk[figure])}, or a rise of ${inUnits(rise[figure])}`
      : `${percent(risk[`${figure}Share`] ?? NaN)} of value`;
  const level = `${span} ${formatLevel(risk.confidence)}`;
  return [
    [`${span} volatility`, rise ? `${inUnits(volatility)}, in the series' own units` : percent(volatility)],
    [`${level} value at risk`, text("valueAtRisk")],
    [`${level} expected shortfall`, text("expectedShortfall")],
  ];
}

async function risk(file: string, flags: RiskFlags): Promise<void> {
  const [{ readConfig }, { defaultRiskRequest }, { createRegistry }, { modelTasks }] = await Promise.all([
    import("../../api/config.ts"),
    import("../../domain/catalog/default-risk.ts"),
    import("../../domain/catalog/registry.ts"),
    import("../../domain/catalog/tasks.ts"),
  ]);
  const { limits } = readConfig(process.env);
  const confidence = checkConfidence(flags.confidence);
  const horizon = checkLimit("horizon", checkInteger("horizon", flags.horizon, 1), limits.horizon);
  const [from, asOf] = [flags.from, flags.asOf].map((date) => (date === undefined ? null : parseDay(date)));
  const { prices } = flags;
  if (prices) {
    refuseFlags(flags, OF_ONE_SERIES, "is for a file of prices, and does not go with --prices");
    const { localRisk } = await import("./portfolio/local-risk.ts");
    return print(flags, await localRisk(file, { ...flags, prices }, { confidence, horizon, from, asOf, limits }));
  }
  refuseFlags(flags, OF_A_BOOK, "is for a file of positions, which needs --prices");
  const read = await readOneSeries(file, flags);
  const [model, tail] = [flags.model ? checkModel(flags.model) : null, flags.tail];
  const request = defaultRiskRequest(read.series, { confidence, horizon, from, asOf, model, tail });
  const measured = await modelTasks.fitAndRisk(request, { registry: createRegistry() });
  const { volatility, valueAtRisk, expectedShortfall, ...rest } = measured;
  const rows = [...read.series.days.keys()].slice(...rowsIn(read.series.days, { from, to: lastDay(request.history) }));
  const series: Series = { ...read.series, ...pickRows(read.series, rows) };
  const figures = {
    symbol: series.symbol,
    observations: series.days.length,
    firstDate: formatDay(series.days[0]),
    lastDate: formatDay(lastDay(series)),
    lastClose: series.columns.close?.at(-1) ?? null,
    confidence,
    horizon,
    volatility,
    valueAtRisk,
    expectedShortfall,
    valueAtRiskShare: rest.valueAtRiskShare,
    expectedShortfallShare: rest.expectedShortfallShare,
    frequency: rest.frequency,
    unit: rest.unit,
  };
  const cautions = groupCautions(cautionsBySeries([examine(read.series, { from, to: rest.originDay, asOf })]).flat());
  // No import has told of the file's other faults, such as stale opens.
  const faults = qualityNotices(series).filter(({ code }) => !cautions.some((caution) => caution.code === code));
  const notices = [...read.notices, ...faults, ...cautions, ...rest.notices];
  const ofRise = rest.rise && {
    riseValueAtRisk: rest.rise.valueAtRisk,
    riseExpectedShortfall: rest.rise.expectedShortfall,
  };
  const cells = { ...figures, ...ofRise };
  print(flags, {
    json: { ...figures, rise: rest.rise, model: rest.model, tail: rest.tail, notices },
    rows: [Object.keys(cells), Object.values(cells)],
    text: table([
      [figures.symbol, `${periods(figures.observations, rest.frequency)}, ${figures.firstDate} to ${figures.lastDate}`],
      ...riskLines(measured),
      ["Model and tail", `${rest.model}, ${rest.tail}`],
    ]),
    notices,
  });
}

export function addRiskCommands(program: Command): void {
  const command = program
    .command("risk <file>")
    .description("volatility, VaR and ES of a file of prices, yields or positions, without a server")
    .option("--confidence <level>", "0.99 is a 99% VaR", numberValue, 0.99)
    .option("--horizon <days>", "trading days ahead, or weeks or months for such rows", numberValue, 1)
    .option("--from <date>", "the first return to use, YYYY-MM-DD")
    .option("--as-of <date>", "the last date to use")
    .option("-m, --model <model>", `${MODEL_HELP} (default: pooled)`, modelOrDefault)
    .addOption(enumOption("--tail <method>", "how volatility becomes a loss", TAIL_METHODS))
    .option(
      "--prices <path>",
      "a folder or file with the positions' prices and exchange rates; may be repeated",
      (path: string, earlier: readonly string[] = []) => [...earlier, path],
    )
    .option("--currency <code>", "positions: what the book is counted in (default: USD)")
    .option("--calendar <name>", "positions: WEEKDAYS, EVERY_DAY or an exchange's code (default: WEEKDAYS)")
    .option("--quantity-column <column>", "positions: the header or position of the quantities")
    .addOption(methodOption())
    .addOption(tradeOption());
  withFileOptions(withOutputFlags(command, ", in log-return units and as shares of value, or for positions in money"))
    .examples(
      "volgraph risk prices.csv",
      "volgraph risk prices.csv --confidence 0.975 --horizon 10 --json",
      "volgraph risk prices.csv --model gjr:distribution=SKEW_T --tail age-weighted",
      "volgraph risk positions.csv --prices prices --currency EUR",
    )
    .action(risk);
}
