import { RISK_TESTS, type RiskTest } from "../../domain/backtest/coverage/coverage.ts";
import type { Settings } from "../../domain/backtest/settings.ts";
import { checkLimit } from "../../domain/checks.ts";
import { DomainError, type Notice } from "../../domain/errors.ts";
import type { Client } from "../client.ts";
import { showProgress } from "../output.ts";

/** One horizon of the largest backtest. */
const MAX_CHARTS = 500;

export interface ReportChoices {
  readonly horizons?: readonly number[];
  readonly loss?: string;
  readonly riskLoss?: string;
}

export interface Coverage extends Record<RiskTest, { statistic: number | null; pValue: number | null }> {
  readonly confidence: number;
  readonly observations: number;
  readonly violations: number;
  readonly expectedViolations: number;
  readonly failedTests: readonly string[];
  readonly trafficLight: { zone: "GREEN" | "YELLOW" | "RED"; days: number; violations: number };
  readonly valueAtRisk: readonly number[];
  readonly expectedShortfall: readonly number[];
  readonly violationIndices: readonly number[];
  readonly notices: readonly Notice[];
}

export interface Result {
  readonly name: string;
  readonly fitDates: readonly string[];
  readonly failedRefits: number;
  readonly targetDates: readonly string[];
  readonly returns: readonly number[] | null;
  readonly coverages: readonly Coverage[];
}

export interface Standing {
  readonly rank: number;
  readonly label: string;
  readonly loss: number | null;
  readonly inConfidenceSet: boolean;
  readonly confidenceSetPValue: number | null;
  readonly summary: string;
  readonly result: Result;
}

export interface Verdict {
  readonly horizon: number;
  readonly loss: string | null;
  readonly riskLoss: string | null;
  readonly summary: string;
  readonly recommended: { readonly label: string } | null;
  readonly notices: readonly Notice[];
  readonly leaderboard: readonly Standing[];
}

export interface Revision {
  readonly symbol: string;
  readonly number: number;
  readonly createdAt: string;
  readonly firstDate: string;
  readonly lastDate: string;
  readonly observations: number;
  readonly simulated: boolean;
  readonly rangeEstimator: string | null;
  readonly notices: readonly Notice[];
}

export interface Backtest {
  readonly id: string;
  readonly symbol: string;
  readonly createdAt: string;
  readonly engineVersion: string;
  readonly testFrom: string;
  readonly testTo: string;
  readonly settings: Settings;
  readonly index: { name: string | null; deleted: boolean; revision: { number: number } };
  readonly revisions: readonly Revision[];
  readonly notices: readonly (Notice & { label: string; count: number })[];
  readonly verdicts: readonly Verdict[];
}

const NOTICES = "notices { code message }";

const HEADING = `query ($id: ID!) { backtest(id: $id) {
  id symbol createdAt engineVersion testFrom testTo settings notices { label code message count }
  index { name deleted revision { number } }
  revisions { symbol number createdAt firstDate lastDate observations simulated rangeEstimator ${NOTICES} }
} }`;

const VERDICT = `query ($id: ID!, $horizon: Int, $loss: Loss, $riskLoss: RiskLoss) { backtest(id: $id) {
  verdict(horizon: $horizon, loss: $loss, riskLoss: $riskLoss) {
    horizon loss riskLoss summary recommended { label } ${NOTICES}
    leaderboard { rank label loss inConfidenceSet confidenceSetPValue summary }
  }
} }`;

const RESULT = `query ($id: ID!, $horizon: Int, $label: String) { backtest(id: $id) {
  results(horizon: $horizon, label: $label) {
    name fitDates failedRefits targetDates returns
    coverages {
      confidence observations violations expectedViolations failedTests trafficLight { zone days violations }
      ${RISK_TESTS.map((test) => `${test} { statistic pValue }`).join(" ")}
      valueAtRisk expectedShortfall violationIndices ${NOTICES}
    }
  }
} }`;

/** The id of the backtest that `name` stands for: its own id, its job's, or a symbol for its newest. */
async function findBacktest(client: Client, name: string): Promise<string> {
  type Found = { id: string } | null;
  const { backtest, job, backtestStudy, index } = await client.request<{
    backtest: Found;
    backtestStudy: Found;
    job: { status?: string; backtest?: Found } | null;
    index: { backtests: { nodes: Found[] } } | null;
  }>(
    `query ($id: ID!, $symbol: String!) {
      backtest(id: $id) { id }
      backtestStudy(id: $id) { id }
      job(id: $id) { ... on BacktestJob { status backtest { id } } }
      index(symbol: $symbol) { backtests(first: 1) { nodes { id } } }
    }`,
    { id: name, symbol: name },
  );
  const found = backtest ?? job?.backtest ?? index?.backtests.nodes[0];
  if (found) return found.id;
  if (backtestStudy) {
    throw new DomainError("UNSUPPORTED_OPTION", `${name} is a study. A report is of one series: backtest that alone.`);
  }
  const message = job?.status
    ? `Job ${name} is ${job.status.toLowerCase()}, and has no backtest.`
    : index
      ? `${name} has no backtest yet. Run \`volgraph backtest\` on it first.`
      : `There is no backtest or series ${JSON.stringify(name)}. Give the id that \`volgraph backtest\` printed.`;
  throw new DomainError("UNKNOWN_RESULT", message);
}

/** All that a report shows. Each model's columns take a request of their own, to stay within the cost limit. */
export async function loadBacktest(client: Client, name: string, choices: ReportChoices): Promise<Backtest> {
  const id = await findBacktest(client, name);
  const ask = async <Data>(query: string, variables = {}) =>
    (await client.request<{ backtest: Data }>(query, { id, ...variables })).backtest;
  const heading = await ask<Omit<Backtest, "verdicts">>(HEADING);
  const { models, confidences } = heading.settings;
  const horizons = [...new Set(choices.horizons ?? heading.settings.horizons)];
  const charts = horizons.length * models.length * confidences.length;
  checkLimit("The number of charts (choose fewer with --horizons)", charts, MAX_CHARTS);

  const { loss, riskLoss } = choices;
  const verdicts: Verdict[] = [];
  try {
    for (const horizon of horizons) {
      const { verdict } = await ask<{ verdict: Verdict }>(VERDICT, { horizon, loss, riskLoss });
      const leaderboard: Standing[] = [];
      for (const standing of verdict.leaderboard) {
        showProgress((verdicts.length + leaderboard.length / models.length) / horizons.length, standing.label);
        const { results } = await ask<{ results: Result[] }>(RESULT, { horizon, label: standing.label });
        leaderboard.push({ ...standing, result: results[0] });
      }
      verdicts.push({ ...verdict, leaderboard });
    }
  } finally {
    showProgress(null);
  }
  return { ...heading, verdicts };
}

export const isSimulated = ({ revisions }: Backtest) => revisions.some(({ simulated }) => simulated);

/** `failedTests` spells `mcNeilFrey` as MCNEIL_FREY. */
export function hasFailed({ failedTests }: Coverage, test: RiskTest): boolean {
  return failedTests.some((name) => name.replaceAll("_", "") === test.toUpperCase());
}
