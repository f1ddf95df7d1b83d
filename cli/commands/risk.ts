import { parse } from "node:path";
import type { Command } from "commander";
import { formatDay } from "../../domain/calendar/day.ts";
import { checkConfidence, checkInteger, checkLimit } from "../../domain/checks.ts";
import { lastDay } from "../../domain/series/history.ts";
import { readInput } from "../files.ts";
import { examples, numberValue, type OutputFlags } from "../options.ts";
import { percent, print, table } from "../output.ts";

interface RiskFlags extends OutputFlags {
  readonly confidence: number;
  readonly horizon: number;
}

async function risk(file: string, flags: RiskFlags): Promise<void> {
  const [{ readConfig }, { readMarketData }, { defaultRiskRequest }, { createRegistry }, { modelTasks }] =
    await Promise.all([
      import("../../api/config.ts"),
      import("../../domain/ingest/read.ts"),
      import("../../domain/forecasting/default-risk.ts"),
      import("../../domain/forecasting/registry.ts"),
      import("../../domain/forecasting/tasks.ts"),
    ]);
  const confidence = checkConfidence(flags.confidence);
  const horizon = checkLimit(
    "horizon",
    checkInteger("horizon", flags.horizon, 1),
    readConfig(process.env).limits.horizon,
  );
  const read = await readMarketData(await readInput(file), { symbol: parse(file).name });
  const [series] = read.series;
  const request = defaultRiskRequest(series, { confidence, horizon });
  const { volatility, valueAtRisk, expectedShortfall, ...rest } = await modelTasks.fitAndRisk(request, {
    registry: createRegistry(),
  });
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
  };
  const notices = [...read.notices, ...rest.notices];
  const level = `${horizon}-day ${Number((100 * confidence).toPrecision(10))}%`;
  print(flags, {
    json: { ...figures, notices },
    rows: [Object.keys(figures), Object.values(figures)],
    text: table([
      [figures.symbol, `${figures.observations} days, ${figures.firstDate} to ${figures.lastDate}`],
      [`${horizon}-day volatility`, percent(volatility)],
      [`${level} value at risk`, percent(valueAtRisk)],
      [`${level} expected shortfall`, percent(expectedShortfall)],
    ]),
    notices,
  });
}

export function addRiskCommands(program: Command): void {
  program
    .command("risk <file>")
    .description("volatility, VaR and ES of a file of prices under the default model, without a server")
    .option("--confidence <level>", "0.99 is a 99% VaR", numberValue, 0.99)
    .option("--horizon <days>", "trading days ahead", numberValue, 1)
    .option("--json", "print JSON, in log-return units")
    .option("--csv", "print CSV, in log-return units")
    .addHelpText(
      "after",
      examples("volgraph risk prices.csv", "volgraph risk prices.csv --confidence 0.975 --horizon 10 --json"),
    )
    .action(risk);
}
