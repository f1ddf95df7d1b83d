import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Client } from "../../cli/client.ts";
import { formatDay, parseDay } from "../../domain/calendar/day.ts";
import { nextTradingDays } from "../../domain/calendar/trading-days.ts";
import { toCsv } from "../../domain/csv.ts";
import { Random } from "../../domain/numerics/random.ts";
import { examine } from "../../domain/series/cautions.ts";
import { startServer } from "../../scripts/processes.ts";
import { INDICES } from "../../studies/experiments/nar-garch.ts";
import { type Bench, medianTime } from "../harness.ts";

const IMPORT = "mutation ($input: ImportSeriesInput!) { importSeries(input: $input) { rowsKept } }";
const BUILD = `mutation ($input: BuildNetworkInput!) {
  buildNetwork(input: $input, wait: 600) { network { reusedFits totalConnectedness edges { source target weight } } }
}`;
const EXCHANGES = ["XASX", "XTKS", "XHKG", "XLON", "XETR", "XNYS"];

/** A hundred GARCH markets with Student-t shocks and a common factor, on six exchanges. */
async function importHundred(client: Client): Promise<string[]> {
  const random = new Random(1);
  const days = nextTradingDays(parseDay("2010-01-01"), 2_500);
  const factor = days.map(() => random.normal());
  const symbols = Array.from({ length: 100 }, (_, i) => `MARKET-${i}`);
  for (const [i, symbol] of symbols.entries()) {
    let variance = 1e-4;
    const rows = days.map((day, t) => {
      // The three eastern exchanges get the common news a day late.
      const news = factor[i % EXCHANGES.length < 3 ? t - 1 : t] ?? 0;
      const shock = Math.sqrt(variance) * (0.6 * news + 0.8 * Math.sqrt(4 / 6) * random.student(6));
      variance = 2e-6 + 0.08 * shock ** 2 + 0.9 * variance;
      return [formatDay(day), shock];
    });
    const exchange = EXCHANGES[i % EXCHANGES.length];
    await client.request(IMPORT, {
      input: { symbol, exchange, kind: "RETURN", csv: toCsv([["date", "return"], ...rows]) },
    });
  }
  return symbols;
}

/** Each run ends three weeks before the last, longer than any holiday, so that neither the result nor any fit is reused. */
function timeNetwork(client: Client, input: object, runs: number, warmUps: number): Promise<number> {
  const build = async (run: number) => {
    const to = formatDay(parseDay("2019-06-28") - 21 * run);
    const reply = await client.request<{ buildNetwork: { network: { reusedFits: string[] } } }>(BUILD, {
      input: { ...input, to },
    });
    if (reply.buildNetwork.network.reusedFits.length > 0) throw new Error("A fit was reused");
  };
  return medianTime(build, { runs, warmUps });
}

/** Everything goes through the API, with one function worker. */
export default async function network({ dataDir, returns, reportTime }: Bench): Promise<void> {
  const days = Int32Array.from(nextTradingDays(parseDay("2010-01-01"), returns.length));
  let price = 100;
  const close = returns.map((percent) => (price *= Math.exp(percent / 100)));
  const examineAll = () =>
    Array.from({ length: 2_000 }, () => examine({ symbol: "S", kind: "PRICE", days, columns: { close } }, {}));
  reportTime(
    "The cautions of 2,000 series of 2,500 days, none cached",
    await medianTime(examineAll, { runs: 3, warmUps: 1 }),
  );

  const server = await startServer({ args: ["--no-sample"], env: { VOLGRAPH_WORKERS: "1" } });
  const { client } = server;
  try {
    const narGarch = { window: 250, method: { narGarch: {} } };
    const symbols = await importHundred(client);
    reportTime(
      "NAR-GARCH, 100 simulated markets, 250 days",
      await timeNetwork(client, { symbols, ...narGarch }, 5, 2),
      30,
    );
    const spillovers = { symbols, method: { dieboldYilmaz: { of: "RETURNS" } } };
    reportTime(
      "Diebold-Yilmaz, the same, 2,400 days, Granger tests included",
      await timeNetwork(client, spillovers, 3, 1),
      30,
    );
    if (!dataDir) {
      console.log("  The 20 indices need --data DIR, with daily/NAME.csv for each.");
      return;
    }

    for (const symbol of INDICES) {
      const csv = readFileSync(join(dataDir, `daily/${symbol.toLowerCase()}.csv`), "utf8");
      await client.request(IMPORT, { input: { symbol, csv } });
    }
    const oneWindow = await timeNetwork(client, { symbols: INDICES, ...narGarch }, 21, 5);
    reportTime("NAR-GARCH, 20 indices, one 250-day window, order search included", oneWindow, 3);
    const study = () =>
      client.runJob(
        {
          mutation: "runNetworkBacktest",
          inputType: "RunNetworkBacktestInput",
          jobType: "NetworkBacktestJob",
          result: "networkBacktest { id }",
        },
        { symbols: INDICES, testFrom: "2007-01-01", to: "2020-12-31" },
      );
    reportTime(
      "The same, 2007 to 2020, daily refits, four models",
      await medianTime(study, { runs: 1, warmUps: 0 }),
      5_000,
    );
  } finally {
    await server.dispose();
  }
}
