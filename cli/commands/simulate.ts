import type { Command } from "commander";
import { DomainError, type Notice } from "../../domain/errors.ts";
import { Client } from "../client.ts";
import { MODEL_HELP, modelOrDefault } from "../model-option.ts";
import { type ClientFlags, clientCommand, examples, numberList, numberValue } from "../options.ts";
import { formatNumber, percent, print, table } from "../output.ts";

interface SimulateFlags extends ClientFlags {
  readonly fittedModel?: string;
  readonly model?: object | false;
  readonly from?: string;
  readonly to?: string;
  readonly horizon?: number;
  readonly paths?: number;
  readonly jumps?: string;
  readonly threshold?: number;
  readonly innovations?: string;
  readonly shock?: number;
  readonly volatility?: number;
  readonly startPrice?: number;
  readonly seed?: number;
  readonly confidence: number;
  readonly bands: readonly number[];
  readonly touch?: readonly number[];
  readonly samplePaths: number;
}

interface Estimate {
  readonly estimate: number;
  readonly standardError: number | null;
}

interface Simulation {
  readonly id: string;
  readonly fittedModel: { readonly name: string; readonly notices: readonly Notice[] };
  readonly originDate: string;
  readonly startPrice: number;
  readonly paths: number;
  readonly dates: readonly string[];
  readonly pricePaths: readonly number[][];
  readonly risk: Record<"volatility" | "valueAtRisk" | "expectedShortfall", number> &
    Record<"valueAtRiskStandardError" | "expectedShortfallStandardError", number | null> & { notices: Notice[] };
  readonly maxDrawdown: Estimate;
  readonly hawkes: { events: number; branchingRatio: number; poissonTest: { pValue: number | null } } | null;
  readonly notices: readonly Notice[];
}

type Aliased = Record<`band${number}`, number[]> & Record<`touch${number}`, Estimate>;

const FIT_JOB = { mutation: "fitModel", inputType: "FitModelInput", jobType: "FitJob", result: "fittedModel { id }" };
const MILESTONES = [1, 5, 21, 63, 126, 252, 504];

const enumValue = (text: string) => text.toUpperCase().replaceAll("-", "_");

async function modelId(client: Client, symbol: string | undefined, flags: SimulateFlags): Promise<string> {
  const { fittedModel, model, from, to } = flags;
  if (fittedModel && !(symbol ?? model ?? from ?? to)) return fittedModel;
  if (symbol && !fittedModel)
    return (await client.runJob<{ id: string }>(FIT_JOB, { symbol, model: model || undefined, from, to })).id;
  throw new DomainError(
    "NO_MODEL",
    "Give either a symbol, with any of --model, --from and --to, or --fitted-model alone.",
  );
}

/** Every flag that is written into the query has been read as a number. */
function selection({ confidence, bands, touch = [], samplePaths }: SimulateFlags): string {
  return `simulation {
    id fittedModel { id name notices { code message } } originDate startPrice paths seed jumps innovations dates
    pricePaths(first: ${samplePaths})
    risk(confidence: ${confidence}) {
      confidence horizon volatility valueAtRisk valueAtRiskStandardError expectedShortfall expectedShortfallStandardError
      notices { code message }
    }
    maxDrawdown(probability: ${confidence}) { estimate standardError }
    hawkes { events baseline excitation decay branchingRatio poissonTest { statistic pValue } }
    notices { code message }
    ${bands.map((probability, i) => `band${i}: band(probability: ${probability})`).join(" ")}
    ${touch.map((price, i) => `touch${i}: touchProbability(price: ${price}) { estimate standardError }`).join(" ")}
  }`;
}

function summary(
  simulation: Simulation,
  touches: readonly (Estimate & { price: number })[],
  confidence: number,
): string {
  const { id, fittedModel, paths, dates, startPrice, originDate, risk, maxDrawdown, hawkes } = simulation;
  const level = `${Number((100 * confidence).toPrecision(10))}%`;
  const within = (value: number, error: number | null) =>
    percent(value) + (error === null ? "" : ` +/- ${percent(error)}`);
  const clustering = hawkes && `${hawkes.events}, branching ratio ${formatNumber(hawkes.branchingRatio)}`;
  return table([
    ["Simulation", id],
    [fittedModel.name, `${paths} paths of ${dates.length} days from ${formatNumber(startPrice)} on ${originDate}`],
    [`${dates.length}-day volatility (log return)`, percent(risk.volatility)],
    [`${level} value at risk (log return)`, within(risk.valueAtRisk, risk.valueAtRiskStandardError)],
    [`${level} expected shortfall (log return)`, within(risk.expectedShortfall, risk.expectedShortfallStandardError)],
    [`${level} maximum drawdown`, within(maxDrawdown.estimate, maxDrawdown.standardError)],
    ...touches.map(({ price, estimate, standardError }) => [
      `Chance of touching ${price}`,
      within(estimate, standardError),
    ]),
    ...(clustering ? [["Extreme days", clustering]] : []),
  ]);
}

async function simulate(symbol: string | undefined, flags: SimulateFlags): Promise<void> {
  const client = new Client(flags);
  const { horizon, paths, jumps, threshold, innovations, shock, volatility, startPrice, seed } = flags;
  const settings = { horizon, paths, jumps, threshold, innovations, stress: { shock, volatility }, startPrice, seed };
  const simulation = await client.runJob<Simulation & Aliased>(
    { mutation: "simulate", inputType: "SimulateInput", jobType: "SimulationJob", result: selection(flags) },
    { fittedModel: await modelId(client, symbol, flags), ...settings },
  );
  const { dates, pricePaths, fittedModel, risk } = simulation;
  const bands = flags.bands.map((probability, i) => ({ probability, prices: simulation[`band${i}`] }));
  const touches = (flags.touch ?? []).map((price, i) => ({ price, ...simulation[`touch${i}`] }));
  const header = [
    "date",
    ...bands.map(({ probability }) => `q${probability}`),
    ...pricePaths.map((_, i) => `path${i + 1}`),
  ];
  const columns = [...bands.map(({ prices }) => prices), ...pricePaths];
  const rows = dates.map((date, day) => [date, ...columns.map((prices) => prices[day])]);
  const milestones = rows.filter((_, day) => MILESTONES.includes(day + 1) || day === rows.length - 1);
  const named = Object.entries(simulation).filter(([name]) => !/^(band|touch)\d/.test(name));
  const notices = [...fittedModel.notices, ...simulation.notices, ...risk.notices];
  print(flags, {
    json: { ...Object.fromEntries(named), bands, touches },
    rows: [header, ...rows],
    text: `${summary(simulation, touches, flags.confidence)}\n\n${table([header, ...milestones])}`,
    notices: [...new Map(notices.map((notice) => [notice.message, notice])).values()],
  });
}

export function addSimulateCommands(program: Command): void {
  clientCommand(program, "simulate [symbol]")
    .description("fit a model and simulate prices: bands, VaR, ES and drawdowns")
    .option("--model <model>", `${MODEL_HELP} (default: the default model)`, modelOrDefault)
    .option("--from <date>", "the first day of the fit")
    .option("--to <date>", "the last day of the fit, where the paths start")
    .option("--fitted-model <id>", "simulate a stored fit, in place of a symbol")
    .option("--horizon <days>", "trading days on each path (default: 252)", numberValue)
    .option("--paths <count>", "how many paths (default: 10000)", numberValue)
    .option("--jumps <kind>", "none, hawkes or hawkes-added (default: none)", enumValue)
    .option("--threshold <size>", "a standardised residual beyond it is extreme (default: 2)", numberValue)
    .option("--innovations <source>", "fitted, residuals or normal", enumValue)
    .option("--shock <return>", "stress: the first day's log return, such as -0.1", numberValue)
    .option("--volatility <daily>", "stress: the first day's volatility, such as 0.04", numberValue)
    .option("--start-price <price>", "in place of the last close", numberValue)
    .option("--seed <seed>", "the same seed gives the same paths (default: 1)", numberValue)
    .option("--confidence <level>", "for VaR, ES and the drawdown", numberValue, 0.99)
    .option("--bands <list>", "the probabilities of the price quantiles", numberList, [0.05, 0.5, 0.95])
    .option("--touch <prices>", "also give the chance of reaching each of these", numberList)
    .option("--sample-paths <count>", "also give so many whole paths", numberValue, 0)
    .addHelpText(
      "after",
      examples(
        "volgraph simulate SPX --touch 2500,3300",
        "volgraph simulate SPX --model garch:distribution=SKEW_T --jumps hawkes --csv",
        "volgraph simulate SPX --shock -0.1 --horizon 21",
      ),
    )
    .action(simulate);
}
