import { DomainError } from "../../../domain/errors.ts";
import { Client } from "../../client.ts";
import type { Command } from "../../command.ts";
import { graphql } from "../../generated/gql.ts";
import type { BookRiskFragment } from "../../generated/graphql.ts";
import { runJob } from "../../jobs.ts";
import { print } from "../../output.ts";
import { type BookRiskFlags, bookRiskCommand, bookRiskVariables, found } from "./book-options.ts";
import { riskReport } from "./risk-report.ts";

graphql(`fragment BookRisk on PortfolioRisk {
  id portfolioName currency originDate horizon confidence method observations
  value volatility valueAtRisk expectedShortfall valueAtRiskShare expectedShortfallShare
  holdings { symbol label weight standaloneValueAtRisk valueAtRiskContribution expectedShortfallContribution coVaR deltaCoVaR }
  dcc { a b shape converged } notices { code message }
}`);

const RISK =
  graphql(`query StoredRisk($name: String!, $asOf: Date, $confidence: Float, $horizon: Int, $method: PortfolioMethod, $model: ModelSpec, $trades: [PositionInput!]) {
  portfolio(name: $name) { risk(asOf: $asOf, confidence: $confidence, horizon: $horizon, method: $method, model: $model, trades: $trades) { ...BookRisk } }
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
async function riskOf(name: string, flags: BookRiskFlags): Promise<BookRiskFragment> {
  const client = new Client(flags);
  const { asOf, ...settings } = bookRiskVariables(flags);
  try {
    return found(name, await client.request(RISK, { name, asOf, ...settings })).risk;
  } catch (error) {
    if (!(error instanceof DomainError && error.reason === "WORK_NEEDS_JOB")) throw error;
    return runJob(client, JOB, { portfolio: name, to: asOf, ...settings });
  }
}

export function addPortfolioRiskCommand(portfolios: Command): void {
  bookRiskCommand(portfolios, "risk <name>")
    .description("a stored portfolio's value, VaR and ES in money, and each holding's part")
    .examples(
      "volgraph portfolios risk Growth",
      "volgraph portfolios risk Growth --confidence 0.975 --horizon 10 --json",
      "volgraph portfolios risk Growth --trade SPX,value=-250000",
    )
    .action(async (name: string, flags: BookRiskFlags) => print(flags, riskReport(await riskOf(name, flags))));
}
