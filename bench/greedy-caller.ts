// One caller asks for too much, in each way that has stalled a server, while another goes on asking for a little.
import { execFile } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { Client } from "../cli/client.ts";
import { formatDay, parseDay } from "../domain/calendar/day.ts";
import { nextTradingDays } from "../domain/calendar/trading-days.ts";
import { toCsv } from "../domain/csv.ts";
import { inBatches } from "../domain/numerics/batches.ts";
import { Random } from "../domain/numerics/random.ts";
import { type Server, startServer } from "../scripts/processes.ts";
import type { Bench } from "./harness.ts";

const FULL = { series: 1_000, markets: 200, frames: 75, aliases: 200, models: 50, longDays: 14_000, seconds: 6 };
const SMALL = { series: 100, markets: 64, frames: 75, aliases: 20, models: 5, longDays: 14_000, seconds: 2 };
type Sizes = typeof FULL;

const DAYS = 2_500;
const ADMIN_KEY = "the-key-of-the-greedy-caller";
const PROBE_EVERY_MS = 100;
const IMPORT = "mutation ($input: ImportSeriesInput!) { importSeries(input: $input) { rowsKept } }";

const times = (count: number, each: (i: number) => string) => Array.from({ length: count }, (_, i) => each(i));

/** Independent GARCH prices, in one file. */
function pricesCsv(symbols: readonly string[], days: readonly number[], random: Random): string {
  const states = symbols.map(() => ({ price: 100, variance: 1e-4 }));
  const nextPrice = (state: (typeof states)[number]) => {
    const shock = Math.sqrt(state.variance) * random.normal();
    state.variance = 2e-6 + 0.08 * shock ** 2 + 0.9 * state.variance;
    state.price *= Math.exp(shock);
    return Number(state.price.toPrecision(7));
  };
  return toCsv([["date", ...symbols], ...days.map((day) => [formatDay(day), ...states.map(nextPrice)])]);
}

/** The series, a rolling network and a backtest, which at full size stores over 120 MB. */
async function fillStore(client: Client, sizes: Sizes) {
  const random = new Random(1);
  const days = nextTradingDays(parseDay("2010-01-01"), DAYS);
  const symbols = times(sizes.series, (i) => `M${i}`);
  for (const batch of inBatches(symbols, 100)) {
    await client.request(IMPORT, { input: { csv: pricesCsv(batch, days, random), exchange: "XNYS" } });
  }
  const longDays = nextTradingDays(parseDay("1965-01-01"), sizes.longDays + 250);
  await client.request(IMPORT, { input: { symbol: "LONG", csv: pricesCsv(["close"], longDays, random) } });

  const idOf = async (mutation: string, inputType: string, jobType: string, field: string, input: object) =>
    (await client.runJob<{ id: string }>({ mutation, inputType, jobType, result: `${field} { id }` }, { ...input })).id;
  const window = 300;
  const rolling = await idOf("buildRollingNetwork", "BuildRollingNetworkInput", "RollingNetworkJob", "rollingNetwork", {
    symbols: symbols.slice(0, sizes.markets),
    from: formatDay(days[DAYS - window - sizes.frames + 1]),
    window,
    step: 1,
    method: { dieboldYilmaz: { of: "RETURNS", lags: 1, horizon: 2 } },
  });
  const backtest = await idOf("runBacktest", "RunBacktestInput", "BacktestJob", "backtest", {
    symbol: "LONG",
    testFrom: formatDay(longDays[250]),
    refitEvery: 0,
    confidences: [0.9, 0.91, 0.92, 0.93, 0.94, 0.95, 0.96, 0.975, 0.98, 0.99],
    models: times(sizes.models, (i) => `m${i}`).map((label, i) => ({
      label,
      model: { ewma: { decay: 0.9 + i / 1_000 } },
      tail: "NORMAL",
    })),
  });
  return { rolling, backtest, days };
}

/** Reads a reply without keeping it, so that this process stays free to time the other caller. */
async function drain(response: Response): Promise<string> {
  let [bytes, start] = [0, ""];
  for await (const chunk of response.body as AsyncIterable<Uint8Array> & ReadableStream) {
    start ||= Buffer.from(chunk.subarray(0, 2_000)).toString();
    bytes += chunk.length;
  }
  if (start.includes("LIMIT_EXCEEDED")) return "refused";
  if (!response.ok || start.startsWith('{"errors"')) throw new Error(`A request failed: ${start}`);
  return `${(bytes / 1e6).toFixed(1)} MB`;
}

function casesOf(client: Client, sizes: Sizes, { rolling, backtest, days }: Awaited<ReturnType<typeof fillStore>>) {
  const post = { method: "POST", headers: { "content-type": "application/json" } };
  const ask = (query: string) => async (signal: AbortSignal) =>
    drain(await client.fetch("/graphql", { ...post, body: JSON.stringify({ query }), signal }));
  const frames = (first: number) =>
    ask(`{ rollingNetwork(id: "${rolling}") { frames(first: ${first}) { nodes { graphMl } } } }`);
  const aliases = (each: (i: number) => string) => times(sizes.aliases, (i) => `a${i}: ${each(i)}`).join(" ");
  const columns = "forecast actual targetDates coverages { valueAtRisk expectedShortfall }";
  async function pageThroughRisks(signal: AbortSignal): Promise<string> {
    type Reply = { indices: { pageInfo: { endCursor: string | null } } };
    const page = `query ($after: String) { indices(after: $after, search: "M") { nodes { risk { valueAtRisk } } pageInfo { endCursor } } }`;
    let after: string | null | undefined;
    while (after !== null && !signal.aborted) {
      after = (await client.request<Reply>(page, { after })).indices.pageInfo.endCursor;
    }
    return "paged";
  }
  return {
    "graphMl of every frame": frames(100),
    "graphMl of 20 frames": frames(20),
    "Aliases of graphMl": ask(`{ rollingNetwork(id: "${rolling}") { frame { ${aliases(() => "graphMl")} } } }`),
    "Edges of 10 frames": ask(
      `{ rollingNetwork(id: "${rolling}") { frames(first: 10) { nodes { edges { source target weight } } } } }`,
    ),
    "The list of backtests": ask("{ backtests { nodes { id } } }"),
    "One model's columns of the backtest": ask(
      `{ backtest(id: "${backtest}") { results(label: "m0") { ${columns} } } }`,
    ),
    "All its columns": ask(`{ backtest(id: "${backtest}") { results { ${columns} } } }`),
    "Its download": async (signal: AbortSignal) => drain(await client.fetch(`/backtests/${backtest}.csv`, { signal })),
    "Aliases of risk(asOf:)": ask(
      `{ index(symbol: "LONG") { ${aliases((i) => `risk(asOf: "${formatDay(days[DAYS - 1 - i])}") { valueAtRisk }`)} } }`,
    ),
    "Paging through all series with risk": pageThroughRisks,
  };
}

async function residentMegabytes({ child }: Server): Promise<number> {
  const { stdout } = await promisify(execFile)("ps", ["-o", "rss=", "-p", String(child.pid)]);
  return Number(stdout) / 1024;
}

/** The greatest value that `measure` gives, again and again until `stop` is aborted. */
async function worstOf(measure: () => Promise<number>, stop: AbortSignal): Promise<number> {
  let worst = 0;
  do {
    worst = Math.max(worst, await measure());
    await sleep(PROBE_EVERY_MS);
  } while (!stop.aborted);
  return worst;
}

async function timeOf(work: Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work;
  return performance.now() - start;
}

export async function greedyCaller({ small, report, reportTime }: Bench): Promise<void> {
  const sizes = small ? SMALL : FULL;
  const server = await startServer({ args: ["--no-runner"], env: { VOLGRAPH_ADMIN_KEY: ADMIN_KEY } });
  try {
    const greedy = new Client({ api: server.url, key: ADMIN_KEY });
    const { createApiKey } = await greedy.request<{ createApiKey: { secret: string } }>(
      'mutation { createApiKey(name: "other", scope: READ) { secret } }',
    );
    const other = new Client({ api: server.url, key: createApiKey.secret });
    // Each asks for another confidence, so none is in the cache.
    let asked = 0;
    const risk = () =>
      other.request(`{ index(symbol: "SPX") { risk(confidence: ${0.99 - 1e-6 * asked++}) { valueAtRisk } } }`);

    const cases = casesOf(greedy, sizes, await fillStore(greedy, sizes));
    await Promise.all([risk(), risk(), risk()]);
    reportTime("Another caller's uncached risk, alone", await timeOf(risk()));
    for (const [name, run] of Object.entries(cases)) {
      // Pruning empties the cache.
      await greedy.request("mutation { prune(olderThanDays: 9) { jobs } }");
      const stop = new AbortController();
      const probes = Promise.all([
        worstOf(() => timeOf(risk()), stop.signal),
        worstOf(() => timeOf(other.download("/healthz")), stop.signal),
        worstOf(() => residentMegabytes(server), stop.signal),
      ]);
      const start = performance.now();
      const enough = AbortSignal.timeout(1000 * sizes.seconds);
      const outcome = await run(enough).catch((error) => (enough.aborted ? "given up" : Promise.reject(error)));
      const took = performance.now() - start;
      stop.abort();
      const [riskWait, healthWait, memory] = await probes;
      report(`${name}: ${outcome}`, took / 1000, "s");
      reportTime("  the longest wait for another caller's risk", riskWait, 10);
      report("  the longest wait for /healthz", healthWait, "ms", 1_000);
      report("  the API's peak memory", memory, "MB", 1_000);
    }
  } finally {
    await server.dispose();
  }
}
