import { formatDay } from "../../domain/calendar/day.ts";
import { startGateway } from "../../scripts/gateway.ts";
import { startServer } from "../../scripts/processes.ts";
import { readShareSeries, readShares } from "../../studies/portfolio-books.ts";
import type { Bench } from "../harness.ts";
import { importShare, saveBook } from "../shares.ts";

interface JobReply {
  readonly job: { readonly status: string; readonly error: { readonly message: string } | null };
}

/**
 * Which large jobs fit within Supabase's limits, on shares with 19 years of closes. Calls go one at a time, so that
 * the CPU time of each is its own.
 */
export default async function serverless({ dataDir, small, report }: Bench): Promise<void> {
  if (!dataDir) return console.log("  Skipped: it needs `stocks/` in --data.");
  const all = readShareSeries(dataDir, readShares(dataDir)).toSorted((a, b) => b.days.length - a.days.length);
  const shares = all.slice(0, small ? 20 : 400);
  const gateway = await startGateway();
  const env = { ...gateway.env, VOLGRAPH_WORKERS: "1", VOLGRAPH_LOG_LEVEL: "error" };
  const { client, dispose } = await startServer({ args: ["--no-sample", "--no-runner"], env });

  async function measure(work: string, mutation: string, input: object): Promise<void> {
    gateway.reset();
    const type = `${mutation[0].toUpperCase()}${mutation.slice(1)}Input`;
    const query = `mutation ($input: ${type}!) { job: ${mutation}(input: $input, wait: 600) { status error { message } } }`;
    const { job } = await client.request<JobReply>(query, { input });
    const { calls } = gateway;
    const most = (values: (number | undefined)[]) => Math.max(0, ...values.map((value) => value ?? 0));
    console.log(`  ${work}: ${job.error?.message ?? job.status}`);
    report(`  the longest of ${calls.length} calls`, most(calls.map(({ cpuMs }) => cpuMs)), "ms", 2_000);
    report("  the largest", most(calls.map(({ headers }) => Number(headers["content-length"]))) / 2 ** 20, "MiB");
    report("  the most memory", most(calls.map(({ memoryBytes }) => memoryBytes)) / 1e6, "MB", 256);
    report("  refused or stopped", calls.filter(({ status }) => status !== 200).length, "calls");
  }

  try {
    for (const share of shares) await importShare(client, share);
    const [{ symbol, days }] = shares;
    const testFrom = (back: number) => formatDay(days[days.length - (small ? 20 : back)]);
    const sizes = (...counts: number[]) => counts.filter((count) => count <= shares.length);
    const symbols = (count: number) => shares.slice(0, count).map((share) => share.symbol);
    for (const count of sizes(20, 100, 200, 400)) await saveBook(client, `${count}`, shares.slice(0, count));

    const models = [
      { label: "Default" },
      { label: "GJR", model: { garch: { process: "GJR", distribution: "STUDENT_T" } } },
    ];
    const backtest = { symbol, models, testFrom: testFrom(1_000), refitEvery: 1, horizons: [1, 10] };
    await measure("A backtest with 1,000 daily refits, at 1 and 10 days", "runBacktest", backtest);
    for (const count of sizes(20, 400)) {
      await measure(`Ten-day risk of ${count} shares`, "measurePortfolioRisk", { portfolio: `${count}`, horizon: 10 });
    }
    for (const count of sizes(20, 100)) {
      await measure(`DCC risk of ${count} shares`, "measurePortfolioRisk", { portfolio: `${count}`, method: "DCC" });
    }
    for (const count of sizes(20, 100, 200)) {
      const input = { portfolio: `${count}`, testFrom: testFrom(250) };
      await measure(`A year's backtest of ${count} shares`, "runPortfolioBacktest", input);
    }
    const network = (count: number, method: object) => ({ symbols: symbols(count), method, window: 500 });
    const bootstrap = { ...network(20, { dieboldYilmaz: {} }), bootstrap: {} };
    await measure("A bootstrapped network of 20 shares", "buildNetwork", bootstrap);
    // The last few shares are too young for a window of 500 days.
    for (const count of sizes(20, 100, 200, 300)) {
      const method = { dieboldYilmaz: { of: "RETURNS", penalised: true } };
      await measure(`A penalised network of ${count} shares`, "buildNetwork", network(count, method));
    }
    const filtered = {
      ...network(small ? 5 : 20, { timeVarying: { of: "RETURNS" } }),
      from: formatDay(days[days.length - 1_000]),
    };
    await measure("A time-varying network of 20 shares over 500 days", "buildRollingNetwork", filtered);
  } finally {
    await dispose();
    gateway.stop();
  }
}
