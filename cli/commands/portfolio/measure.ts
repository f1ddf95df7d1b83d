import { InvalidArgumentError } from "commander";
import { Client } from "../../client.ts";
import type { Command } from "../../command.ts";
import { graphql } from "../../generated/gql.ts";
import type { HoldingInput, MeasurePortfolioRiskInput } from "../../generated/graphql.ts";
import { runJob } from "../../jobs.ts";
import { type ClientFlags, choice, clientCommand, enumValue, inputOf, numberValue } from "../../options.ts";
import { print } from "../../output.ts";
import { holdingModelOption } from "./book-options.ts";
import { methodOption, riskReport } from "./risk-report.ts";

interface Flags extends ClientFlags, Omit<MeasurePortfolioRiskInput, "holdings"> {}

const JOB = {
  start: graphql(`mutation MeasurePortfolio($input: MeasurePortfolioRiskInput!) {
    job: measurePortfolioRisk(input: $input, wait: 0.3) { id status }
  }`),
  read: graphql(`query Measured($id: ID!) { job(id: $id) { ... on PortfolioRiskJob { result: portfolioRisk {
    ...BookRisk correlation
  } } } }`),
};

/** The weight follows the last sign, since a symbol such as ZC=F has one of its own. */
function addHolding(text: string, earlier: readonly HoldingInput[] = []): HoldingInput[] {
  const at = text.lastIndexOf("=");
  if (at < 1) throw new InvalidArgumentError("Write it as SYMBOL=WEIGHT.");
  return [...earlier, { symbol: text.slice(0, at), weight: numberValue(text.slice(at + 1)) }];
}

async function measure(holdings: HoldingInput[], flags: Flags): Promise<void> {
  const { method, distribution, calendar, ...settings } = inputOf(flags);
  const input: MeasurePortfolioRiskInput = {
    ...settings,
    holdings,
    method: enumValue(method),
    distribution: enumValue(distribution),
    calendar: enumValue(calendar),
  };
  print(flags, riskReport(await runJob(new Client(flags), JOB, input)));
}

export function addPortfolioCommand(program: Command): void {
  clientCommand(program, "portfolio")
    .description("measure a portfolio's VaR and ES, and each holding's part")
    .argument("<holdings...>", "SYMBOL=WEIGHT, as shares of 1 or in money; negative for a short position", addHolding)
    .option("--currency <code>", "that of the weights, so that foreign holdings move with their exchange rates")
    .option("--from <date>", "the first return to learn from")
    .option("--to <date>", "the last date to use")
    .option("--confidence <level>", "0.99 is a 99% VaR (default: 0.99)", numberValue)
    .option("--horizon <days>", "weekdays ahead (default: 1)", numberValue)
    .addOption(methodOption())
    .addOption(choice("--distribution <law>", "of a DCC's shocks (default: student-t)", ["normal", "student-t"]))
    .addOption(holdingModelOption())
    .addOption(
      choice("--calendar <days>", "the days that it is fitted to (default: own-days)", [
        "own-days",
        "common-days",
        "every-day",
      ]),
    )
    .option("--paths <count>", "futures to simulate beyond one day", numberValue)
    .option("--seed <seed>", "seeds those futures", numberValue)
    .examples(
      "volgraph portfolio SPX=0.6 SIM-LONDON=0.4",
      "volgraph portfolio SPX=1000000 SIM-TOKYO=-250000 --method dcc --horizon 10",
    )
    .action(measure);
}
