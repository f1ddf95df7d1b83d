import type { RiskTest } from "../../domain/backtest/coverage/coverage.ts";
import type { Settings } from "../../domain/backtest/settings.ts";
import type { Frequency } from "../../domain/calendar/frequency.ts";
import { checkLimit } from "../../domain/checks.ts";
import { DomainError } from "../../domain/errors.ts";
import type { Client } from "../client.ts";
import { graphql } from "../generated/gql.ts";
import type {
  ReportHeadingQuery,
  ReportResultQuery,
  ReportVerdictQuery,
  ReportVerdictQueryVariables,
} from "../generated/graphql.ts";
import { stored } from "../jobs.ts";
import { showProgress } from "../output.ts";

/** One horizon of the largest backtest. */
const MAX_CHARTS = 500;

export interface ReportChoices extends Pick<ReportVerdictQueryVariables, "loss" | "riskLoss"> {
  readonly horizons?: readonly number[];
}

const FIND = graphql(`query FindBacktest($id: ID!, $symbol: String!) {
  backtest(id: $id) { id }
  backtestStudy(id: $id) { id }
  job(id: $id) { ... on BacktestJob { status backtest { id } } }
  index(symbol: $symbol) { backtests(first: 1) { nodes { id } } }
}`);

const HEADING = graphql(`query ReportHeading($id: ID!) { backtest(id: $id) {
  id symbol frequency createdAt engineVersion testFrom testTo settings notices { ...WalkNotice }
  index { name deleted revision { number } }
  revisions { symbol number createdAt firstDate lastDate observations frequency simulated rangeEstimator notices { code message } }
} }`);

const VERDICT = graphql(`query ReportVerdict($id: ID!, $horizon: Int, $loss: Loss, $riskLoss: RiskLoss) {
  backtest(id: $id) { verdict(horizon: $horizon, loss: $loss, riskLoss: $riskLoss) {
    horizon loss riskLoss summary recommended { label } notices { code message }
    leaderboard { rank label loss inConfidenceSet confidenceSetPValue summary }
  } }
}`);

const RESULT = graphql(`query ReportResult($id: ID!, $horizon: Int, $label: String) { backtest(id: $id) {
  results(horizon: $horizon, label: $label) {
    name fitDates failedRefits targetDates returns
    coverages {
      confidence observations violations expectedViolations failedTests trafficLight { zone days violations }
      kupiec { ...Test } independence { ...Test } conditionalCoverage { ...Test } dynamicQuantile { ...Test }
      duration { ...Test } mcNeilFrey { ...Test } acerbiSzekely { ...Test }
      valueAtRisk expectedShortfall violationIndices notices { code message }
    }
  }
} }`);

// A report's data are the three replies, each set inside the one before.
type Ranking = NonNullable<ReportVerdictQuery["backtest"]>["verdict"];
export type ReportedResult = NonNullable<ReportResultQuery["backtest"]>["results"][number];
export type ReportedCoverage = ReportedResult["coverages"][number];
export type ReportedStanding = Ranking["leaderboard"][number] & { result: ReportedResult };
export type ReportedVerdict = Omit<Ranking, "leaderboard"> & { leaderboard: ReportedStanding[]; frequency: Frequency };
export type ReportedBacktest = NonNullable<ReportHeadingQuery["backtest"]> & {
  settings: Settings;
  verdicts: ReportedVerdict[];
};

const FIND_PORTFOLIO = graphql(`query FindPortfolio($name: String!) { portfolio(name: $name) { name } }`);

export async function isPortfolio(client: Client, name: string): Promise<boolean> {
  return (await client.request(FIND_PORTFOLIO, { name })).portfolio != null;
}

/** The id of the backtest that `name` stands for: its own id, its job's, or a symbol for its newest. */
async function findBacktest(client: Client, name: string): Promise<string> {
  const { backtest, job, backtestStudy, index } = await client.request(FIND, { id: name, symbol: name });
  const found = backtest ?? job?.backtest ?? index?.backtests.nodes[0];
  if (found) return found.id;
  if (backtestStudy) {
    throw new DomainError("UNSUPPORTED_OPTION", `${name} is a study. A report is of one series: backtest that alone.`);
  }
  const message = job?.status
    ? `Job ${name} is ${job.status.toLowerCase()}, and has no backtest.`
    : index
      ? `${name} has no backtest yet. Run \`volgraph backtest\` on it first.`
      : `There is no backtest or series ${JSON.stringify(name)}, nor a portfolio. Give a name from \`volgraph portfolios list\`, or the id that \`volgraph backtest\` printed.`;
  throw new DomainError("UNKNOWN_RESULT", message);
}

/** All that a report shows. Each model's columns take a request of their own, to stay within the cost limit. */
export async function loadBacktest(client: Client, name: string, choices: ReportChoices): Promise<ReportedBacktest> {
  const id = await findBacktest(client, name);
  const heading = stored((await client.request(HEADING, { id })).backtest);
  const settings = heading.settings as Settings;
  const { models, confidences } = settings;
  const horizons = [...new Set(choices.horizons ?? settings.horizons)];
  const charts = horizons.length * models.length * confidences.length;
  checkLimit("The number of charts (choose fewer with --horizons)", charts, MAX_CHARTS);

  const { loss, riskLoss } = choices;
  const verdicts: ReportedVerdict[] = [];
  try {
    for (const horizon of horizons) {
      const { verdict } = stored((await client.request(VERDICT, { id, horizon, loss, riskLoss })).backtest);
      const leaderboard: ReportedStanding[] = [];
      for (const standing of verdict.leaderboard) {
        showProgress((verdicts.length + leaderboard.length / models.length) / horizons.length, standing.label);
        const { backtest } = await client.request(RESULT, { id, horizon, label: standing.label });
        leaderboard.push({ ...standing, result: stored(backtest).results[0] });
      }
      verdicts.push({ ...verdict, leaderboard, frequency: heading.frequency });
    }
  } finally {
    showProgress(null);
  }
  return { ...heading, settings, verdicts };
}

export const isSimulated = ({ revisions }: ReportedBacktest) => revisions.some(({ simulated }) => simulated);

/** `failedTests` spells `mcNeilFrey` as MCNEIL_FREY. */
export function hasFailed({ failedTests }: ReportedCoverage, test: RiskTest): boolean {
  return failedTests.some((name) => name.replaceAll("_", "") === test.toUpperCase());
}
