import { PERIODS } from "../domain/calendar/frequency.ts";
import type { CsvCell } from "../domain/csv.ts";
import { periodsAhead } from "../domain/report/words.ts";
import type { Client } from "./client.ts";
import { graphql } from "./generated/gql.ts";
import type {
  DailyQuery,
  HeadingQuery,
  StudyQuery,
  VerdictQuery,
  VerdictQueryVariables,
  WalkNoticeFragment,
} from "./generated/graphql.ts";
import { stored } from "./jobs.ts";
import { type Report, table } from "./output.ts";

export interface ReportFlags extends Pick<VerdictQueryVariables, "loss" | "riskLoss"> {
  readonly daily?: boolean;
}

graphql(`fragment WalkNotice on BacktestNotice { label code message count }`);

const HEADING = graphql(`query Heading($id: ID!) {
  backtest(id: $id) { id symbol frequency target testFrom testTo confidences notices { ...WalkNotice } }
}`);

const VERDICT = graphql(`query Verdict($id: ID!, $horizon: Int, $loss: Loss, $riskLoss: RiskLoss) {
  backtest(id: $id) { verdict(horizon: $horizon, loss: $loss, riskLoss: $riskLoss) {
    horizon loss riskLoss summary recommended { label }
    leaderboard {
      rank label loss inConfidenceSet confidenceSetPValue failedTests { test confidence pValue } summary
      result { name failedRefits coverages { confidence violations expectedViolations trafficLight { zone } } }
    }
  } }
}`);

const DAILY = graphql(`query Daily($id: ID!) { backtest(id: $id) { results {
  label horizon originDates targetDates forecast actual returns coverages { confidence valueAtRisk expectedShortfall }
} } }`);

const STUDY_HEADING = graphql(`query StudyHeading($id: ID!) {
  backtestStudy(id: $id) { id target series { symbol frequency testFrom testTo notices { ...WalkNotice } } }
}`);

const STUDY = graphql(`query Study($id: ID!, $horizon: Int, $loss: Loss, $riskLoss: RiskLoss) {
  backtestStudy(id: $id) { leaderboard(horizon: $horizon, loss: $loss, riskLoss: $riskLoss) {
    label meanLoss meanRank wins inclusionRate passRates { confidence test tested passed }
  } }
}`);

type Heading = NonNullable<HeadingQuery["backtest"]>;
type Verdict = NonNullable<VerdictQuery["backtest"]>["verdict"];
type DailyResult = NonNullable<DailyQuery["backtest"]>["results"][number];
type StudyStanding = NonNullable<StudyQuery["backtestStudy"]>["leaderboard"][number];

function noticesOf({ notices }: { notices: readonly WalkNoticeFragment[] }, prefix = "") {
  // It speaks of losses that the tables do not show; one that they do show is then a dash.
  return notices
    .filter(({ code }) => code !== "LOSS_UNDEFINED")
    .map(({ label, message, count }) => ({
      message: `${prefix}${label}: ${message}${count > 1 ? ` (The first of ${count} such notices.)` : ""}`,
    }));
}

function dailyRows(confidences: readonly number[], results: readonly DailyResult[]): CsvCell[][] {
  const levels = confidences.flatMap((confidence) => [`valueAtRisk ${confidence}`, `expectedShortfall ${confidence}`]);
  const rows = results.flatMap(({ label, horizon, originDates, targetDates, forecast, actual, returns, coverages }) =>
    targetDates.map((date, t) => [
      ...[label, horizon, originDates[t], date, forecast[t], actual[t], returns?.[t]],
      ...confidences.flatMap((_, i) => [coverages[i]?.valueAtRisk[t], coverages[i]?.expectedShortfall?.[t]]),
    ]),
  );
  return [["label", "horizon", "originDate", "targetDate", "forecast", "actual", "return", ...levels], ...rows];
}

function verdictText({ horizon, loss, riskLoss, summary, leaderboard }: Verdict, { confidences, frequency }: Heading) {
  const highest = confidences.indexOf(Math.max(...confidences));
  const rows = leaderboard.map(({ rank, label, loss, inConfidenceSet, failedTests, result: { coverages } }) => [
    ...[rank, label, loss, inConfidenceSet ? "yes" : "no", failedTests.length],
    ...confidences.map((_, i) => coverages[i]?.violations),
    coverages[highest]?.trafficLight.zone.toLowerCase(),
  ]);
  const breaches = confidences.map((confidence) => `Breaches ${confidence}`);
  const header = ["Rank", "Model", loss ?? riskLoss, "In set", "Tests failed", ...breaches, "Basel, last 250"];
  const sentences = leaderboard.map(({ label, summary }) => `${label}: ${summary}`);
  return [`${periodsAhead(horizon, frequency)}: ${summary}`, table([header, ...rows]), sentences.join("\n")].join(
    "\n\n",
  );
}

/** The verdict at each horizon, or with `daily` the columns behind it. */
export async function backtestReport(client: Client, id: string, horizons: readonly number[], flags: ReportFlags) {
  const { loss, riskLoss } = flags;
  const heading = stored((await client.request(HEADING, { id })).backtest);
  const { symbol, testFrom, testTo, confidences } = heading;
  const notices = noticesOf(heading);
  if (flags.daily) {
    const { results } = stored((await client.request(DAILY, { id })).backtest);
    return { json: { ...heading, results }, rows: dailyRows(confidences, results), notices } satisfies Report;
  }

  const verdicts: Verdict[] = [];
  for (const horizon of horizons) {
    verdicts.push(stored((await client.request(VERDICT, { id, horizon, loss, riskLoss })).backtest).verdict);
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
      ...verdicts.map((verdict) => verdictText(verdict, heading)),
    ].join("\n\n"),
    notices,
  } satisfies Report;
}

/** The leaderboard of a study at each horizon. Its text shows Kupiec's passes alone; CSV and JSON have every test's. */
export async function studyReport(client: Client, id: string, horizons: readonly number[], flags: ReportFlags) {
  const { loss, riskLoss } = flags;
  const heading = stored((await client.request(STUDY_HEADING, { id })).backtestStudy);
  const leaderboards: { horizon: number; leaderboard: StudyStanding[] }[] = [];
  for (const horizon of horizons) {
    const { backtestStudy } = await client.request(STUDY, { id, horizon, loss, riskLoss });
    leaderboards.push({ horizon, ...stored(backtestStudy) });
  }
  const rowsWith = (isShown: (test: string) => boolean): CsvCell[][] => {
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
  const { noun, adjective } = PERIODS[heading.series[0].frequency];
  const ofSeries = noun === "day" ? "series" : `${adjective} series, horizons in ${noun}s`;
  return {
    json: { ...heading, leaderboards },
    rows: rowsWith(() => true),
    text: `${heading.series.length} ${ofSeries}, study ${id}\n\n${table(rowsWith((test) => test === "KUPIEC"))}`,
    notices: heading.series.flatMap((series) => noticesOf(series, `${series.symbol}, `)),
  } satisfies Report;
}
