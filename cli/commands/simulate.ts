import { formatLevel } from "../../domain/backtest/coverage/summary.ts";
import { PERIODS, periods } from "../../domain/calendar/frequency.ts";
import { DomainError } from "../../domain/errors.ts";
import { Client, type Operation } from "../client.ts";
import type { Command } from "../command.ts";
import { graphql } from "../generated/gql.ts";
import type { SimulateInput, SimulationFragment, StressInput, TouchFragment } from "../generated/graphql.ts";
import { runJob, stored } from "../jobs.ts";
import { MODEL_HELP, modelOrDefault } from "../model-option.ts";
import { clientCommand, enumValue, numberList, numberValue } from "../options.ts";
import { distinct, formatNumber, percent, print, table } from "../output.ts";
import { type FitFlags, START_FIT } from "./fit.ts";

interface SimulateFlags extends FitFlags, Partial<Omit<SimulateInput, "stress">>, StressInput {
  readonly confidence: number;
  readonly bands: readonly number[];
  readonly touch?: readonly number[];
  readonly samplePaths: number;
}

const FIT_JOB = {
  start: START_FIT,
  read: graphql(`query FittedId($id: ID!) { job(id: $id) { ... on FitJob { result: fittedModel { id } } } }`),
};
const SIMULATION_JOB = {
  start: graphql(`mutation Simulate($input: SimulateInput!) {
    job: simulate(input: $input, wait: 0.3) { id status }
  }`),
  read: graphql(`query Simulated($id: ID!, $confidence: Float!, $samplePaths: Int) {
    job(id: $id) { ... on SimulationJob { result: simulation { ...Simulation } } }
  }`),
};
graphql(`fragment Simulation on Simulation {
  id fittedModel { id name notices { code message } } originDate startPrice paths seed jumps innovations dates frequency
  pricePaths(first: $samplePaths)
  risk(confidence: $confidence) {
    confidence horizon volatility valueAtRisk valueAtRiskStandardError expectedShortfall expectedShortfallStandardError
    valueAtRiskShare expectedShortfallShare notices { code message }
  }
  maxDrawdown(probability: $confidence) { estimate standardError }
  hawkes { events baseline excitation decay branchingRatio poissonTest { ...Test } }
  notices { code message }
}`);
const BAND = graphql(`fragment Band on Simulation { band(probability: $value) }`);
const TOUCH = graphql(`fragment Touch on Simulation { touchProbability(price: $value) { estimate standardError } }`);

/** In years: a week, a month, a quarter and so on. */
const MILESTONES = [1 / 52, 1 / 12, 1 / 4, 1 / 2, 1, 2];

async function modelId(client: Client, symbol: string | undefined, flags: SimulateFlags): Promise<string> {
  const { fittedModel, model, from, to } = flags;
  if (fittedModel && !(symbol ?? model ?? from ?? to)) return fittedModel;
  if (symbol && !fittedModel)
    return (await runJob(client, FIT_JOB, { symbol, model: model || undefined, from, to })).id;
  throw new DomainError(
    "NO_MODEL",
    "Give either a symbol, with any of --model, --from and --to, or --fitted-model alone.",
  );
}

/** A fragment's one field at each `$value`. They go in one request, so that they share the passes over the paths. */
async function atEach<Fields>(
  client: Client,
  id: string,
  fragment: Operation<Fields, unknown>,
  values: readonly number[],
) {
  if (values.length === 0) return [];
  const field = String(fragment).replace(/^[^{]*\{|\}\s*$/g, "");
  const fields = values.map((value, i) => `at${i}: ${field.replace("$value", String(value))}`);
  const query = `query ($id: ID!) { found: simulation(id: $id) { ${fields.join(" ")} } }`;
  const { found } = await client.request<{ found: Record<string, Fields[keyof Fields]> | null }>(query, { id });
  return Object.values(stored(found));
}

function summary(simulation: SimulationFragment, touches: (TouchFragment["touchProbability"] & { price: number })[]) {
  const { id, fittedModel, paths, dates, startPrice, originDate, risk, maxDrawdown, hawkes, frequency } = simulation;
  const { noun } = PERIODS[frequency];
  const level = formatLevel(risk.confidence);
  const within = (value: number, error: number | null) =>
    percent(value) + (error === null ? "" : ` +/- ${percent(error)}`);
  // An error in logs moves a share by that much of what is left.
  const ofValue = (share: number, error: number | null) => `${within(share, error && error * (1 - share))} of value`;
  const clustering = hawkes && `${hawkes.events}, branching ratio ${formatNumber(hawkes.branchingRatio)}`;
  return table([
    ["Simulation", id],
    [
      fittedModel?.name,
      `${paths} paths of ${periods(dates.length, frequency)} from ${formatNumber(startPrice)} on ${originDate}`,
    ],
    [`${dates.length}-${noun} volatility (log return)`, percent(risk.volatility)],
    [`${level} value at risk`, ofValue(risk.valueAtRiskShare ?? NaN, risk.valueAtRiskStandardError)],
    [`${level} expected shortfall`, ofValue(risk.expectedShortfallShare ?? NaN, risk.expectedShortfallStandardError)],
    [`${level} maximum drawdown`, within(maxDrawdown.estimate, maxDrawdown.standardError)],
    ...touches.map(({ price, estimate, standardError }) => [
      `Chance of touching ${price}`,
      within(estimate, standardError),
    ]),
    ...(clustering ? [[`Extreme ${noun}s`, clustering]] : []),
  ]);
}

async function simulate(symbol: string | undefined, flags: SimulateFlags): Promise<void> {
  const client = new Client(flags);
  const { horizon, paths, jumps, threshold, innovations, shock, volatility, startPrice, seed } = flags;
  const settings = { horizon, paths, jumps, threshold, innovations, stress: { shock, volatility }, startPrice, seed };
  const input = { fittedModel: await modelId(client, symbol, flags), ...settings };
  const { confidence, samplePaths, touch = [] } = flags;
  const simulation = await runJob(client, SIMULATION_JOB, input, { confidence, samplePaths });
  const { id, dates, pricePaths, fittedModel, risk } = simulation;
  const [quantiles, chances] = await Promise.all([
    atEach(client, id, BAND, flags.bands),
    atEach(client, id, TOUCH, touch),
  ]);
  const bands = flags.bands.map((probability, i) => ({ probability, prices: quantiles[i] }));
  const touches = touch.map((price, i) => ({ price, ...chances[i] }));
  const header = [
    "date",
    ...bands.map(({ probability }) => `q${probability}`),
    ...pricePaths.map((_, i) => `path${i + 1}`),
  ];
  const columns = [...quantiles, ...pricePaths];
  const rows = dates.map((date, day) => [date, ...columns.map((prices) => prices[day])]);
  const shown = [1, ...MILESTONES.map((years) => Math.round(years * (PERIODS[simulation.frequency].perYear ?? 0)))];
  const milestones = rows.filter((_, day) => shown.includes(day + 1) || day === rows.length - 1);
  print(flags, {
    json: { ...simulation, bands, touches },
    rows: [header, ...rows],
    text: `${summary(simulation, touches)}\n\n${table([header, ...milestones])}`,
    notices: distinct([...(fittedModel?.notices ?? []), ...simulation.notices, ...risk.notices]),
  });
}

export function addSimulateCommands(program: Command): void {
  clientCommand(program, "simulate [symbol]")
    .description("fit a model and simulate prices: bands, VaR, ES and drawdowns")
    .option("--model <model>", `${MODEL_HELP} (default: the default model)`, modelOrDefault)
    .option("--from <date>", "the first day of the fit")
    .option("--to <date>", "the last day of the fit, where the paths start")
    .option("--fitted-model <id>", "simulate a stored fit, in place of a symbol")
    .option(
      "--horizon <days>",
      "trading days on each path, or weeks or months for such a series (default: 252)",
      numberValue,
    )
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
    .examples(
      "volgraph simulate SPX --touch 2500,3300",
      "volgraph simulate SPX --model garch:distribution=SKEW_T --jumps hawkes --csv",
      "volgraph simulate SPX --shock -0.1 --horizon 21",
    )
    .action(simulate);
}
