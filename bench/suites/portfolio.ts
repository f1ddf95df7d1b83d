import { formatDay } from "../../domain/calendar/day.ts";
import type { Series } from "../../domain/series/series.ts";
import { startServer } from "../../scripts/processes.ts";
import { readMarkets, readShareSeries, readShares } from "../../studies/portfolio-books.ts";
import { type Bench, medianTime, memoryOf } from "../harness.ts";
import { importShare, saveBook } from "../shares.ts";

const TEST_DAYS = 2_500;
const RISK = `query ($name: String!, $asOf: Date, $trades: [PositionInput!]) { portfolio(name: $name) {
  risk(asOf: $asOf, trades: $trades) { valueAtRisk expectedShortfall holdings { symbol valueAtRiskContribution } }
} }`;
const BACKTEST = `mutation ($input: RunPortfolioBacktestInput!) {
  job: runPortfolioBacktest(input: $input, wait: 600) { status }
}`;

const VIEWS = {
  "its hedge in that index": 'hedge(symbol: "INDEX") { value }',
  "all the named replays": "namedReplays { result { profit } }",
  "its worst day, 10 days and year": "worstPeriods { year { profit } }",
  "a shock that is spread": 'shock(moves: [{ symbol: "INDEX", change: -0.2 }]) { profit }',
  "a year of history": "history { days { valueAtRisk } }",
};

const timeOnce = (work: () => Promise<unknown>) => medianTime(work, { runs: 1, warmUps: 0 });

/** Through the API, with its usual workers. The 400 shares span 19 years, and a quarter of them were listed late. */
export default async function portfolio({ dataDir, report, reportTime }: Bench): Promise<void> {
  if (!dataDir) return console.log("  Skipped: it needs `stocks/` in --data.");
  const shares = readShareSeries(dataDir, readShares(dataDir));
  const server = await startServer({ args: ["--no-sample", "--no-runner"] });
  const { client, child } = server;
  const risk = (name: string, more = {}) => client.request(RISK, { name, ...more });
  try {
    for (const share of shares) await importShare(client, share);
    const copies = shares.slice(0, 12).map((share) => ({ ...share, symbol: `NEW-${share.symbol}` }));
    for (const copy of copies) await importShare(client, copy);
    const tenth = shares.filter((_, i) => i % 10 === 0);
    const [small, large] = [await saveBook(client, "40", tenth), await saveBook(client, "400", shares)];

    // Each date needs fits of its own. The first warms the workers up.
    await risk(small, { asOf: "2024-03-06" });
    const ofSmall = await timeOnce(() => risk(small, { asOf: "2024-03-07" }));
    const before = memoryOf(child.pid);
    let most = before;
    const sampler = setInterval(() => (most = Math.max(most, memoryOf(child.pid))), 250);
    const ofLarge = await timeOnce(() => risk(large));
    clearInterval(sampler);
    reportTime("First one-day risk of 400 shares", ofLarge, 100);
    report("  more memory, at its peak", Math.max(most, memoryOf(child.pid)) - before, "MB", 500);
    report("  over that of 40 shares", ofLarge / ofSmall, "times");

    const trade = (symbol: string) => risk(large, { trades: [{ symbol, value: 1e6 }] });
    const runs = { runs: 9, warmUps: 3 };
    reportTime(
      "The same after a trade in a share that it holds",
      await medianTime((run) => trade(shares[run].symbol), runs),
      3,
    );
    reportTime("  in a share that was never fitted", await medianTime((run) => trade(copies[run].symbol), runs), 3);
    // As a large position, the S&P 500 from 1990 brings in years for which every share needs stand-ins.
    const index = readMarkets(dataDir, []).series.find(({ symbol }) => symbol === "^SPX") as Series;
    await importShare(client, { ...index, symbol: "INDEX" });
    const hedged = (run: number) => risk(large, { trades: [{ symbol: "INDEX", value: -3e7 - run }] });
    reportTime("  in an index with 15 more years, for half the book", await medianTime(hedged, runs), 3);
    for (const [title, fields] of Object.entries(VIEWS)) {
      reportTime(`  ${title}`, await timeOnce(() => client.request(`{ portfolio(name: "${large}") { ${fields} } }`)));
    }
    const many = await saveBook(client, "2,000", Array.from({ length: 5 }, () => shares).flat());
    reportTime("2,000 positions in those shares, once they are fitted", await medianTime(() => risk(many), runs));

    const twenty = await saveBook(
      client,
      "20",
      shares.filter((_, i) => i % 20 === 0),
    );
    const backtest = async (back: number, methods?: string[]) => {
      const testFrom = formatDay(shares[0].days[shares[0].days.length - back]);
      const input = { portfolio: twenty, testFrom, methods };
      const { job } = await client.request<{ job: { status: string } }>(BACKTEST, { input });
      if (job.status !== "SUCCEEDED") throw new Error("The backtest failed");
    };
    await backtest(500);
    reportTime(
      "A backtest of 20 shares over 2,500 days, all four methods",
      await timeOnce(() => backtest(TEST_DAYS)),
      50,
    );
    reportTime("  the default alone", await timeOnce(() => backtest(TEST_DAYS, ["FILTERED_HISTORICAL"])));
  } finally {
    await server.dispose();
  }
}
