import type { Client } from "../../cli/client.ts";
import { formatDay, parseDay } from "../../domain/calendar/day.ts";
import { nextTradingDays } from "../../domain/calendar/trading-days.ts";
import { startServer } from "../../scripts/processes.ts";
import { plantedSample, plantedVar } from "../../studies/planted-networks.ts";
import { importCloses, readShares } from "../../studies/us-shares.ts";
import { type Bench, medianTime } from "../harness.ts";

const TOTALS = "totalConnectedness totalUnderIndependence nodes { net }";
const SINGLE = `mutation ($input: BuildNetworkInput!) {
  job: buildNetwork(input: $input, wait: 600) { error { message } network { ${TOTALS} } }
}`;
const ROLLING = `mutation ($input: BuildRollingNetworkInput!) {
  job: buildRollingNetwork(input: $input, wait: 600) { error { message } rollingNetwork { ${TOTALS} } }
}`;

/** Each run ends a day earlier than the last, so that no result is reused. */
function timeJob(client: Client, query: string, input: object, dates: readonly string[]): Promise<number> {
  const build = async (run: number) => {
    const { job } = await client.request<{ job: { error: { message: string } | null } }>(query, {
      input: { ...input, to: dates.at(-1 - run) },
    });
    if (job.error) throw new Error(job.error.message);
  };
  return medianTime(build, { runs: 3, warmUps: 1 });
}

/** Everything goes through the API, with one function worker, and includes the total under independence. */
export default async function connectedness({ dataDir, reportTime }: Bench): Promise<void> {
  const server = await startServer({ args: ["--no-sample"], env: { VOLGRAPH_WORKERS: "1" } });
  const { client } = server;
  try {
    const dates = nextTradingDays(parseDay("2000-01-01"), 5_005).map(formatDay);
    const symbols: string[] = [];
    for (const [i, returns] of plantedSample(plantedVar(10), dates.length, 1, true).entries()) {
      let price = 100;
      symbols.push(`MARKET-${i}`);
      await importCloses(
        client,
        symbols[i],
        dates,
        Array.from(returns, (percent) => (price *= Math.exp(percent / 100))),
      );
    }
    const timeVarying = { symbols, method: { timeVarying: {} } };
    reportTime(
      "Time-varying VAR, 10 simulated series, 5,000 days",
      await timeJob(client, ROLLING, timeVarying, dates),
      30,
    );
    reportTime("The same, a frame every day", await timeJob(client, ROLLING, { ...timeVarying, step: 1 }, dates), 30);
    const bootstrap = { symbols, window: 500, method: { dieboldYilmaz: { of: "RETURNS" } }, bootstrap: {} };
    reportTime("Bootstrap of the same series, 500 days, 200 draws", await timeJob(client, SINGLE, bootstrap, dates));
    if (!dataDir) {
      console.log("  The 300 shares need --data DIR, with its stocks/ folder.");
      return;
    }

    const us = readShares(dataDir);
    for (const { symbol, closes } of us.shares) await importCloses(client, symbol, us.dates, closes);
    for (const of of ["RETURNS", "LOG_VARIANCE"]) {
      const method = { dieboldYilmaz: { of, penalised: true } };
      const input = { symbols: us.shares.map(({ symbol }) => symbol), window: 500, method };
      reportTime(
        `Penalised VAR, 300 shares, 500 days, 4 lags, ${of}`,
        await timeJob(client, SINGLE, input, us.dates),
        100,
      );
    }
  } finally {
    await server.dispose();
  }
}
