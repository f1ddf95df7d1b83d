import { setTimeout as sleep } from "node:timers/promises";
import { formatDay } from "../../domain/calendar/day.ts";
import { nextTradingDays } from "../../domain/calendar/trading-days.ts";
import { quantile } from "../../domain/numerics/statistics.ts";
import { startServer } from "../../scripts/processes.ts";
import { type Bench, medianTime } from "../harness.ts";

const SERIES = 2_000;
const DAYS = 1_000;
const IN_A_FILE = 20;

const BY_RISK = `query ($wait: Float) {
  indices(orderBy: RISK, wait: $wait) { totalCount pendingRisks nodes { symbol latestRisk { valueAtRisk change } } } }`;
const OTHER_CALLER =
  'query ($confidence: Float) { index(symbol: "SPX") { risk(confidence: $confidence) { valueAtRisk } } }';

/** Sorting thousands of series by risk: the first time, for other callers meanwhile, and once the risks are stored. */
export default async function lists({ returns, small, report, reportTime }: Bench): Promise<void> {
  const count = small ? 2 * IN_A_FILE : SERIES;
  const server = await startServer({ args: ["--no-runner"] });
  const { client } = server;
  try {
    const dates = nextTradingDays(15_000, DAYS).map(formatDay);
    for (let first = 0; first < count; first += IN_A_FILE) {
      const numbers = Array.from({ length: IN_A_FILE }, (_, place) => first + place);
      const prices = numbers.map(() => 100);
      const rows = dates.map((date, t) => {
        for (const [place, number] of numbers.entries())
          prices[place] *= Math.exp(returns[(number + t) % returns.length] / 100);
        return [date, ...prices.map((price) => price.toFixed(4))].join(",");
      });
      const csv = [["date", ...numbers.map((number) => `S${number}`)].join(","), ...rows].join("\n");
      await client.request("mutation ($csv: String) { importSeries(input: { csv: $csv }) { rowsKept } }", { csv });
    }

    let asked = 0;
    // Each at a new confidence, so that it is computed and not found in a cache.
    const askRisk = () => client.request(OTHER_CALLER, { confidence: 0.9 + 1e-6 * asked++ });
    reportTime("Another caller's risk, on an idle server", await medianTime(askRisk));
    const start = performance.now();
    let sortedAfter = 0;
    const sorting = client.request<{ indices: { pendingRisks: number } }>(BY_RISK, { wait: 280 }).finally(() => {
      sortedAfter = performance.now() - start;
    });
    const waits: number[] = [];
    for (; sortedAfter === 0; await sleep(200)) waits.push(await medianTime(askRisk, { runs: 1, warmUps: 0 }));
    report("Series left unmeasured", (await sorting).indices.pendingRisks, "series", 0);
    report(`Sorting ${count} new series of ${DAYS} days by risk`, sortedAfter / 1000, "s");
    reportTime("Another caller's risk meanwhile, median", quantile(waits, 0.5));
    reportTime("Another caller's risk meanwhile, slowest", Math.max(...waits));
    reportTime("A page of 100 by risk, once they are stored", await medianTime(() => client.request(BY_RISK)));
  } finally {
    await server.dispose();
  }
}
