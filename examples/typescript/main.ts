// Lists the series page by page, starts a backtest, and follows its job by subscription.
// Each `graphql(...)` text gets its types from the schema, so no result or variable is typed by hand.
import { connect, dataOf } from "./client.ts";
import type { JobUpdatesSubscription, SeriesPageQuery } from "./generated/graphql.ts";
import { graphql } from "./generated/index.ts";

const SeriesPage = graphql(`
  query SeriesPage($after: String) {
    indices(first: 3, after: $after) {
      nodes { symbol lastDate simulated }
      pageInfo { hasNextPage endCursor }
    }
  }
`);

const StartBacktest = graphql(`
  mutation StartBacktest($input: RunBacktestInput!) {
    runBacktest(input: $input) { id }
  }
`);

const JobUpdates = graphql(`
  subscription JobUpdates($id: ID!) {
    job(id: $id) {
      __typename
      status
      progress
      error { message }
      ... on BacktestJob {
        backtest {
          id
          verdict {
            summary
            leaderboard { rank label result { coverage(confidence: 0.99) { summary } } }
          }
        }
      }
    }
  }
`);

const client = connect(process.env.VOLGRAPH_API ?? "http://127.0.0.1:4000", process.env.VOLGRAPH_KEY);

async function* allSeries() {
  let page: SeriesPageQuery["indices"] | undefined;
  do {
    page = dataOf(await client.query(SeriesPage, { after: page?.pageInfo.endCursor })).indices;
    yield* page.nodes;
  } while (page.pageInfo.hasNextPage);
}

/** Prints the job's progress, and gives the job as it ended. */
function follow(id: string): Promise<JobUpdatesSubscription["job"]> {
  return new Promise((resolve, reject) => {
    client.subscription(JobUpdates, { id }).subscribe(({ data, error, hasNext }) => {
      if (error || !data) reject(error);
      else if (hasNext) console.log(`${data.job.status} ${Math.round(100 * data.job.progress)}%`);
      else resolve(data.job);
    });
  });
}

for await (const { symbol, lastDate, simulated } of allSeries()) {
  console.log(`${symbol} to ${lastDate}${simulated ? " (simulated)" : ""}`);
}

const started = await client.mutation(StartBacktest, {
  input: {
    symbol: process.argv[2] ?? "SPX",
    testFrom: "2019-01-01",
    models: [{ label: "default" }, { label: "normal", model: { garch: { distribution: "NORMAL" } } }],
  },
});
const job = await follow(dataOf(started).runBacktest.id);
if (job.__typename !== "BacktestJob" || !job.backtest) throw new Error(job.error?.message ?? job.status);

const { summary, leaderboard } = job.backtest.verdict;
console.log(`Backtest ${job.backtest.id}: ${summary}`);
for (const { rank, label, result } of leaderboard) console.log(`${rank}. ${label}: ${result.coverage?.summary}`);
