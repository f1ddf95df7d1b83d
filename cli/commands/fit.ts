import { type Command, Option } from "commander";
import type { Notice } from "../../domain/errors.ts";
import { TARGETS } from "../../domain/forecasting/forecaster.ts";
import { Client } from "../client.ts";
import { MODEL_HELP, modelOrDefault, trainsForHorizon } from "../model-option.ts";
import { type ClientFlags, clientCommand, examples, numberValue } from "../options.ts";
import { print } from "../output.ts";
import { type FitReport, PARAMETER_FIELDS, REPORT_FIELDS, reportSections, section } from "./fit-report.ts";
import { addStatisticsCommand } from "./statistics.ts";

interface FitFlags extends ClientFlags {
  readonly model?: Record<string, unknown> | false;
  readonly target?: string;
  readonly from?: string;
  readonly to?: string;
  readonly horizon: number;
  readonly seed?: number;
}

interface Forecast {
  targetDates: string[];
  variance: number[];
  volatility: number[];
  notices: Notice[];
}

async function fit(symbol: string, flags: FitFlags): Promise<void> {
  const { model, target, from, to, horizon, seed } = flags;
  const forecastFields = `forecast(horizon: ${horizon}) { targetDates variance volatility notices { code message } }`;
  const fitted = await new Client(flags).runJob<FitReport & { forecast: Forecast }>(
    {
      mutation: "fitModel",
      inputType: "FitModelInput",
      jobType: "FitJob",
      result: `fittedModel { ${REPORT_FIELDS} ${forecastFields} }`,
    },
    {
      symbol,
      model: model || undefined,
      target,
      from,
      to,
      horizon: model && trainsForHorizon(model) ? horizon : undefined,
      seed,
    },
  );
  const { forecast } = fitted;
  const days = forecast.targetDates.map((date, k) => [date, forecast.variance[k], forecast.volatility[k]]);
  const told = new Set(fitted.notices.map(({ code }) => code));
  print(flags, {
    json: fitted,
    rows: [
      PARAMETER_FIELDS,
      ...fitted.parameters.map((parameter) => PARAMETER_FIELDS.map((field) => parameter[field])),
    ],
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
    .option("--horizon <days>", "trading days to forecast", numberValue, 1)
    .option("--seed <seed>", "seeds training and simulation", numberValue)
    .addHelpText(
      "after",
      examples(
        "volgraph fit SPX --from 2010-01-01",
        "volgraph fit SPX --model aparch:distribution=SKEW_T --horizon 5",
        `volgraph fit SPX --model '{"garch":{"select":{"processes":["GARCH","GJR","EGARCH"]}}}'`,
        "volgraph fit SIM-NEWYORK --model har:log=true --csv",
      ),
    )
    .action(fit);
  addStatisticsCommand(program);
}
