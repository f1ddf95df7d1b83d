import { Option } from "commander";
import { DomainError } from "../../domain/errors.ts";
import { TARGETS } from "../../domain/forecasting/forecaster.ts";
import { choicesOf } from "../../domain/forecasting/settings.ts";
import { ROLLING_FORECAST } from "../../domain/forecasting/targets.ts";
import { backtestReport, type ReportFlags, studyReport } from "../backtest-report.ts";
import { Client } from "../client.ts";
import type { Command } from "../command.ts";
import { enumOption, lossOption, riskLossOption } from "../enum-options.ts";
import { graphql } from "../generated/gql.ts";
import type { BacktestModelInput, RunBacktestStudyInput } from "../generated/graphql.ts";
import { runJob } from "../jobs.ts";
import { MODEL_HELP, modelOrDefault } from "../model-option.ts";
import { type ClientFlags, clientCommand, enumValue, inputOf, numberList, numberValue } from "../options.ts";
import { print } from "../output.ts";

interface BacktestFlags extends ClientFlags, ReportFlags, Omit<RunBacktestStudyInput, "symbols" | "models"> {
  readonly model?: BacktestModelInput[];
}

const BACKTEST_JOB = {
  start: graphql(`mutation Backtest($input: RunBacktestInput!) {
    job: runBacktest(input: $input, wait: 0.3) { id status }
  }`),
  read: graphql(`query BacktestId($id: ID!) { job(id: $id) { ... on BacktestJob { result: backtest { id } } } }`),
};
const STUDY_JOB = {
  start: graphql(`mutation RunStudy($input: RunBacktestStudyInput!) {
    job: runBacktestStudy(input: $input, wait: 0.3) { id status }
  }`),
  read: graphql(
    `query StudyId($id: ID!) { job(id: $id) { ... on BacktestStudyJob { result: backtestStudy { id } } } }`,
  ),
};
const DATES = graphql(`query Dates($symbol: String!, $from: Date, $to: Date) {
  index(symbol: $symbol) { history(from: $from, to: $to) { dates } }
}`);

const USUAL_MODELS = ["default", "garch", "ewma", "historical"];
const USUAL_TEST_DAYS = 1_000;

/** Reads `[LABEL=]MODEL[@TAIL]`. */
function addModel(text: string, earlier: BacktestModelInput[] = []): BacktestModelInput[] {
  const [, label, model, tail] = /^(?:([^=:{]+)=)?(.*?)(?:@([a-z_-]+))?$/is.exec(text) ?? [];
  const flag = {
    label: label ?? (text.length > 60 ? `model ${earlier.length + 1}` : text.replace(/\s+/g, " ")),
    model: modelOrDefault(model) || undefined,
    tail: enumValue(tail),
  } as BacktestModelInput;
  return [...earlier, flag];
}

/** The date `days` from the end of a series; if left out, at most half of it. */
async function firstTarget(client: Client, symbol: string, { from, to, testDays }: BacktestFlags): Promise<string> {
  const { index } = await client.request(DATES, { symbol, from, to });
  if (!index) throw new DomainError("UNKNOWN_SYMBOL", `There is no series "${symbol}". Import it first.`);
  const { dates } = index.history;
  const days = testDays ?? Math.min(USUAL_TEST_DAYS, Math.floor(dates.length / 2));
  if (Number.isInteger(days) && days >= 1 && days < dates.length) return dates[dates.length - days];
  throw new DomainError(
    "OUT_OF_RANGE",
    `${symbol} has ${dates.length} days in the range, so ${days} cannot be tested. Give fewer whole --test-days.`,
  );
}

async function backtest(symbols: string[], flags: BacktestFlags): Promise<void> {
  const client = new Client(flags);
  const { model, testFrom, testDays, loss, riskLoss, daily, ...settings } = inputOf(flags);
  const models = model ?? USUAL_MODELS.flatMap((text) => addModel(text));
  const horizons = flags.horizons ?? [1];
  if (symbols.length === 1) {
    const [symbol] = symbols;
    const first = testFrom ?? (await firstTarget(client, symbol, flags));
    const { id } = await runJob(client, BACKTEST_JOB, { ...settings, models, symbol, testFrom: first });
    print(flags, await backtestReport(client, id, horizons, flags));
    return;
  }
  if (daily) throw new DomainError("UNSUPPORTED_OPTION", "--daily is for one series at a time.");
  const period = testFrom ? { testFrom } : { testDays: testDays ?? USUAL_TEST_DAYS };
  const { id } = await runJob(client, STUDY_JOB, { ...settings, models, symbols, ...period });
  print(flags, await studyReport(client, id, horizons, flags));
}

export function addBacktestCommands(program: Command): void {
  clientCommand(program, "backtest <symbols...>")
    .description("walk models forward through a series and say which to trust; several symbols make a study")
    .option(
      "-m, --model <model>",
      `[LABEL=]MODEL[@TAIL], once for each model (default: ${USUAL_MODELS.join(", ")}). MODEL is "default", ${MODEL_HELP}`,
      addModel,
    )
    .addOption(new Option("--test-from <date>", "the first target date").conflicts("testDays"))
    .option("--test-days <days>", `test on this many of the last days (default: ${USUAL_TEST_DAYS})`, numberValue)
    .option("--from <date>", "the first date that any fit may use")
    .option("--to <date>", "the last target date")
    .option("--window <days>", "a moving estimation window (default: it expands)", numberValue)
    .option("--refit-every <days>", "0 fits once (default: 22, and 0 for neural models)", numberValue)
    .option("--refit-dates <dates>", "refit before each of these, as in 2018-01-02,2019-01-02", (text) =>
      text.split(","),
    )
    .option("--horizons <days>", "trading days ahead, as in 1,5,22 (default: 1)", numberList)
    .option("--confidences <levels>", "levels of VaR and ES (default: 0.95,0.99)", numberList)
    .addOption(enumOption("--target <target>", "what is forecast", TARGETS))
    .addOption(enumOption("--rolling-forecast <how>", "for ROLLING_VOLATILITY", choicesOf(ROLLING_FORECAST)))
    .addOption(enumOption("--risk-basis <basis>", "what risk is of beyond one day", ["SUMMED", "SINGLE_DAY"]))
    .option("--paths <count>", "paths at each origin, for risk beyond one day", numberValue)
    .option("--seed <seed>", "seeds training, simulation and the bootstrap", numberValue)
    .addOption(lossOption())
    .addOption(riskLossOption())
    .option("--daily", "print each day's forecast, return, VaR and ES in place of the leaderboard")
    .examples(
      "volgraph backtest SPX",
      "volgraph backtest SPX -m default -m garch -m evt=gjr@extreme-value --test-from 2015-01-01 --horizons 1,10",
      "volgraph backtest SPX -m default --daily --csv > var.csv",
      "volgraph backtest SIM-TOKYO SIM-LONDON SIM-NEWYORK --test-days 500",
    )
    .action(backtest);
}
