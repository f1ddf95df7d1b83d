import { DomainError } from "../../../domain/errors.ts";
import { Client } from "../../client.ts";
import type { Command } from "../../command.ts";
import { graphql } from "../../generated/gql.ts";
import type { BookRiskFragment, PortfolioMethod } from "../../generated/graphql.ts";
import { runJob } from "../../jobs.ts";
import { type ClientFlags, clientCommand, enumValue, numberValue } from "../../options.ts";
import { print } from "../../output.ts";
import { methodOption, riskReport } from "./risk-report.ts";

interface Flags extends ClientFlags {
  readonly asOf?: string;
  readonly confidence?: number;
  readonly horizon?: number;
  readonly method?: string;
}

const RISK =
  graphql(`query StoredRisk($name: String!, $asOf: Date, $confidence: Float, $horizon: Int, $method: PortfolioMethod) {
  portfolio(name: $name) { risk(asOf: $asOf, confidence: $confidence, horizon: $horizon, method: $method) { ...BookRisk } }
}`);

const JOB = {
  start: graphql(`mutation MeasureStored($input: MeasurePortfolioRiskInput!) {
    job: measurePortfolioRisk(input: $input, wait: 0.3) { id status }
  }`),
  read: graphql(`query MeasuredStored($id: ID!) {
    job(id: $id) { ... on PortfolioRiskJob { result: portfolioRisk { ...BookRisk } } }
  }`),
};

/** On the spot, or as a job where the work is too long for that. */
async function riskOf(name: string, flags: Flags): Promise<BookRiskFragment> {
  const client = new Client(flags);
  const { asOf, confidence, horizon } = flags;
  const settings = { confidence, horizon, method: enumValue<PortfolioMethod>(flags.method) };
  try {
    const { portfolio } = await client.request(RISK, { name, asOf, ...settings });
    if (portfolio) return portfolio.risk;
  } catch (error) {
    if (!(error instanceof DomainError && error.reason === "WORK_NEEDS_JOB")) throw error;
    return runJob(client, JOB, { portfolio: name, to: asOf, ...settings });
  }
  throw new DomainError("UNKNOWN_PORTFOLIO", `There is no portfolio ${JSON.stringify(name)}.`);
}

export function addPortfolioRiskCommand(portfolios: Command): void {
  clientCommand(portfolios, "risk <name>")
    .description("a stored portfolio's value, VaR and ES in money, and each holding's part")
    .option("--as-of <date>", "the last date to use")
    .option("--confidence <level>", "0.99 is a 99% VaR (default: 0.99)", numberValue)
    .option("--horizon <days>", "days of its calendar ahead (default: 1)", numberValue)
    .addOption(methodOption())
    .examples(
      "volgraph portfolios risk Growth",
      "volgraph portfolios risk Growth --confidence 0.975 --horizon 10 --json",
    )
    .action(async (name: string, flags: Flags) => print(flags, riskReport(await riskOf(name, flags))));
}
