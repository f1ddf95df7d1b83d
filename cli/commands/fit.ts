import { Option } from "commander";
import { TARGETS } from "../../domain/forecasting/forecaster.ts";
import { Client } from "../client.ts";
import type { Command } from "../command.ts";
import { graphql } from "../generated/gql.ts";
import type { FitModelInput, ModelSpec } from "../generated/graphql.ts";
import { runJob } from "../jobs.ts";
import { MODEL_HELP, modelOrDefault, trainsForHorizon } from "../model-option.ts";
import { type ClientFlags, clientCommand, inputOf, numberValue } from "../options.ts";
import { fieldRows, print } from "../output.ts";
import { PARAMETER_FIELDS, reportSections, section } from "./fit-report.ts";
import { addStatisticsCommand } from "./statistics.ts";

/** `--model default` is read as false. */
export interface FitFlags extends ClientFlags, Omit<FitModelInput, "symbol" | "model"> {
  readonly model?: ModelSpec | false;
}

export const START_FIT = graphql(`mutation Fit($input: FitModelInput!) {
  job: fitModel(input: $input, wait: 0.3) { id status }
}`);
const READ_FIT = graphql(`query Fitted($id: ID!, $horizon: Int) { job(id: $id) { ... on FitJob { result: fittedModel {
  ...FitReport forecast(horizon: $horizon) { targetDates variance volatility notices { code message } }
} } } }`);

async function fit(symbol: string, flags: FitFlags): Promise<void> {
  const { model, horizon, ...settings } = inputOf(flags);
  const trainFor = model && trainsForHorizon(model) ? horizon : undefined;
  const input = { ...settings, symbol, model: model || undefined, horizon: trainFor };
  const fitted = await runJob(new Client(flags), { start: START_FIT, read: READ_FIT }, input, { horizon });
  const { forecast } = fitted;
  const days = forecast.targetDates.map((date, k) => [date, forecast.variance[k], forecast.volatility[k]]);
  const told = new Set(fitted.notices.map(({ code }) => code));
  print(flags, {
    json: fitted,
    rows: fieldRows(PARAMETER_FIELDS, fitted.parameters),
    text: [...reportSections(fitted), ...section(["Forecast", "Variance", "Volatility"], days)].join("\n\n"),
    notices: [...fitted.notices, ...forecast.notices.filter(({ code }) => !told.has(code))],
  });
}

export function addFitCommands(program: Command): void {
  clientCommand(program, "fit <symbol>")
    .description("fit a model, and report its estimates, diagnostics and forecast in log-return units")
    .option("--model <model>", `${MODEL_HELP}; the target's default if left out`, modelOrDefault)
    .addOption(new Option("--target <target>", "what to forecast; the model's usual if left out").choices(TARGETS))
    .option("--from <date>", "the first date")
    .option("--to <date>", "the last date")
    .option("--horizon <days>", "trading days to forecast, or weeks or months for such a series", numberValue, 1)
    .option("--seed <seed>", "seeds training and simulation", numberValue)
    .examples(
      "volgraph fit SPX --from 2010-01-01",
      "volgraph fit SPX --model aparch:distribution=SKEW_T --horizon 5",
      `volgraph fit SPX --model '{"garch":{"select":{"processes":["GARCH","GJR","EGARCH"]}}}'`,
      "volgraph fit SIM-NEWYORK --model har:log=true --csv",
    )
    .action(fit);
  addStatisticsCommand(program);
}
