import type { Cell } from "../domain/csv.ts";
import type { Notice } from "../domain/errors.ts";
import type { Client } from "./client.ts";
import { type Report, table } from "./output.ts";

export interface ReportFlags {
  readonly loss?: string;
  readonly riskLoss?: string;
  readonly daily?: boolean;
}

interface Standing {
  readonly rank: number;
  readonly label: string;
  readonly loss: number | null;
  readonly inConfidenceSet: boolean;
  readonly confidenceSetPValue: number | null;
  readonly failedTests: readonly { test: string; confidence: number }[];
  readonly summary: string;
  readonly result: {
    readonly failedRefits: number;
    readonly coverages: readonly { violations: number; trafficLight: { zone: string } }[];
  };
}

interface Verdict {
  readonly horizon: number;
  readonly loss: string | null;
  readonly riskLoss: string | null;
  readonly summary: string;
  readonly leaderboard: readonly Standing[];
}

interface Heading {
  readonly id: string;
  readonly symbol: string;
  readonly testFrom: string;
  readonly testTo: string;
  readonly confidences: readonly number[];
  readonly notices: readonly (Notice & { label: string; count: number })[];
}

interface DailyResult {
  readonly label: string;
  readonly horizon: number;
  readonly originDates: readonly string[];
  readonly targetDates: readonly string[];
  readonly forecast: readonly number[];
  readonly actual: readonly number[];
  readonly returns: readonly number[] | null;
  readonly coverages: readonly { valueAtRisk: readonly number[]; expectedShortfall: readonly number[] }[];
}

interface StudyStanding {
  readonly label: string;
  readonly meanLoss: number | null;
  readonly meanRank: number;
  readonly wins: number;
  readonly inclusionRate: number;
  readonly passRates: readonly { confidence: number; test: string; tested: number; passed: number }[];
}

const RANKING = "$id: ID!, $horizon: Int, $loss: Loss, $riskLoss: RiskLoss";
const RANKED = "horizon: $horizon, loss: $loss, riskLoss: $riskLoss";
const NOTICES = "notices { label code message count }";

const VERDICT = `query (${RANKING}) { backtest(id: $id) { verdict(${RANKED}) {
  horizon loss riskLoss summary recommended { label }
  leaderboard {
    rank label loss inConfidenceSet confidenceSetPValue failedTests { test confidence pValue } summary
    result { name failedRefits coverages { confidence violations expectedViolations trafficLight { zone } } }
  }
} } }`;

const DAILY = `query ($id: ID!) { backtest(id: $id) { results {
  label horizon originDates targetDates forecast actual returns coverages { confidence valueAtRisk expectedShortfall }
} } }`;

const STUDY = `query (${RANKING}) { backtestStudy(id: $id) { leaderboard(${RANKED}) {
  label meanLoss meanRank wins inclusionRate passRates { confidence test tested passed }
} } }`;

const daysAhead = (horizon: number) => (horizon === 1 ? "1 day ahead" : `${horizon} days ahead`);

function noticesOf({ notices }: Pick<Heading, "notices">, prefix = ""): Notice[] {
  // It speaks of losses that the tables do not show; one that they do show is then a dash.
  return notices
    .filter(({ code }) => code !== "LOSS_UNDEFINED")
    .map(({ label, code, message, count }) => ({
      code,
      message: `${prefix}${label}: ${message}${count > 1 ? ` (The first of ${count} such notices.)` : ""}`,
    }));
}

function dailyRows(confidences: readonly number[], results: readonly DailyResult[]): Cell[][] {
  const levels = confidences.flatMap((confidence) => [`valueAtRisk ${confidence}`, `expectedShortfall ${confidence}`]);
  const rows = results.flatMap(({ label, horizon, originDates, targetDates, forecast, actual, returns, coverages }) =>
    targetDates.map((date, t) => [
      ...[label, horizon, originDates[t], date, forecast[t], actual[t], returns?.[t]],
      ...confidences.flatMap((_, i) => [coverages[i]?.valueAtRisk[t], coverages[i]?.expectedShortfall[t]]),
    ]),
  );
  return [["label", "horizon", "originDate", "targetDate", "forecast", "actual", "return", ...levels], ...rows];
}

function verdictText({ horizon, loss, riskLoss, summary, leaderboard }: Verdict, confidences: readonly number[]) {
  const highest = confidences.indexOf(Math.max(...confidences));
  const rows = leaderboard.map(({ rank, label, loss, inConfidenceSet, failedTests, result: { coverages } }) => [
    ...[rank, label, loss, inConfidenceSet ? "yes" : "no", failedTests.length],
    ...confidences.map((_, i) => coverages[i]?.violations),
    coverages[highest]?.trafficLight.zone.toLowerCase(),
  ]);
  const breaches = confidences.map((confidence) => `Breaches ${confidence}`);
  const header = ["Rank", "Model", loss ?? riskLoss, "In set", "Tests failed", ...breaches, "Basel, last 250"];
  const sentences = leaderboard.map(({ label, summary }) => `${label}: ${summary}`);
  return [`${daysAhead(horizon)}: ${summary}`, table([header, ...rows]), sentences.join("\n")].join("\n\n");
}

/** The verdict at each horizon, or with `daily` the columns behind it. */
export async function backtestReport(client: Client, id: string, horizons: readonly number[], flags: ReportFlags) {
  const ask = async <Data>(query: string, variables = {}) =>
    (await client.request<{ backtest: Data }>(query, { id, ...variables })).backtest;
  const heading = await ask<Heading>(
    `query ($id: ID!) { backtest(id: $id) { id symbol target testFrom testTo confidences ${NOTICES} } }`,
  );
  const { symbol, testFrom, testTo, confidences } = heading;
  const notices = noticesOf(heading);
  if (flags.daily) {
    const { results } = await ask<{ results: DailyResult[] }>(DAILY);
    return { json: { ...heading, results }, rows: dailyRows(confidences, results), notices } satisfies Report;
  }

  const verdicts: Verdict[] = [];
  for (const horizon of horizons) {
    const { loss, riskLoss } = flags;
    verdicts.push((await ask<{ verdict: Verdict }>(VERDICT, { horizon, loss, riskLoss })).verdict);
  }
  const header = ["horizon", "rank", "label", "loss", "inConfidenceSet", "confidenceSetPValue", "failedRefits"];
  const rows = verdicts.flatMap(({ horizon, leaderboard }) =>
    leaderboard.map(({ rank, label, loss, inConfidenceSet, confidenceSetPValue, failedTests, result }) => [
      ...[horizon, rank, label, loss, inConfidenceSet, confidenceSetPValue, result.failedRefits],
      ...confidences.map((_, i) => result.coverages[i]?.violations),
      failedTests.map(({ test, confidence }) => `${test}@${confidence}`).join(" "),
    ]),
  );
  return {
    json: { ...heading, verdicts },
    rows: [[...header, ...confidences.map((confidence) => `violations ${confidence}`), "failedTests"], ...rows],
    text: [
      `${symbol}, ${testFrom} to ${testTo}, backtest ${id}`,
      ...verdicts.map((verdict) => verdictText(verdict, confidences)),
    ].join("\n\n"),
    notices,
  } satisfies Report;
}

/** The leaderboard of a study at each horizon. Its text shows Kupiec's passes alone; CSV and JSON have every test's. */
export async function studyReport(client: Client, id: string, horizons: readonly number[], flags: ReportFlags) {
  const ask = async <Data>(query: string, variables = {}) =>
    (await client.request<{ backtestStudy: Data }>(query, { id, ...variables })).backtestStudy;
  const heading = await ask<{ series: Omit<Heading, "id" | "confidences">[] }>(
    `query ($id: ID!) { backtestStudy(id: $id) { id target series { symbol testFrom testTo ${NOTICES} } } }`,
  );
  const leaderboards: { horizon: number; leaderboard: StudyStanding[] }[] = [];
  for (const horizon of horizons) {
    const { loss, riskLoss } = flags;
    leaderboards.push({
      horizon,
      ...(await ask<{ leaderboard: StudyStanding[] }>(STUDY, { horizon, loss, riskLoss })),
    });
  }
  const rowsWith = (isShown: (test: string) => boolean): Cell[][] => {
    const rates = ({ passRates }: StudyStanding) => passRates.filter(({ test }) => isShown(test));
    const tests = rates(leaderboards[0].leaderboard[0]).map(({ test, confidence }) => `${test} passes ${confidence}`);
    const rows = leaderboards.flatMap(({ horizon, leaderboard }) =>
      leaderboard.map((each) => [
        ...[horizon, each.label, each.meanLoss, each.meanRank, each.wins, each.inclusionRate],
        ...rates(each).map(({ passed, tested }) => (tested > 0 ? passed : null)),
      ]),
    );
    return [["horizon", "label", "meanLoss", "meanRank", "wins", "inclusionRate", ...tests], ...rows];
  };
  return {
    json: { ...heading, leaderboards },
    rows: rowsWith(() => true),
    text: `${heading.series.length} series, study ${id}\n\n${table(rowsWith((test) => test === "KUPIEC"))}`,
    notices: heading.series.flatMap((series) => noticesOf(series, `${series.symbol}, `)),
  } satisfies Report;
}
