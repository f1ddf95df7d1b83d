// Makes a backup of one result of each kind, from sample data, for test/operations/old-backups.test.ts.
// Run it once for each new stored format, and never replace an earlier file: node scripts/run.js scripts/backup-fixture.ts NAME
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, startServer, volgraph } from "./processes.ts";

const MODELS = [
  "garch: { process: GJR, distribution: SKEW_T, arOrder: 1 }",
  "garch: { process: EGARCH, impliedVolatility: true }",
  "garch: { select: { processes: [APARCH, IGARCH, FIGARCH] } }",
  "ewma: {}",
  "historical: {}",
  "arima: { arOrder: 1, differences: 0, maOrder: 0 }",
  "har: { log: true }",
  "extendedHar: {}",
  "arfima: { arOrder: 0, maOrder: 0 }",
  "realizedGarch: { archOrder: 1, garchOrder: 1 }",
  "combination: { members: [{ garch: {} }, { ewma: {} }] }",
  "recurrent: { hiddenSize: 4, training: { epochs: 2 } }",
  "transformer: { training: { epochs: 1 } }",
  "informer: { training: { epochs: 1 } }",
];
const PAIR = 'symbols: ["SIM-NEWYORK", "SIM-TOKYO"]';
const BASELINE = 'models: [{ label: "ewma", model: { ewma: {} } }, { label: "default" }]';
const JOBS = [
  ...MODELS.map((model) => `fitModel(input: { symbol: "SIM-NEWYORK", model: { ${model} } }`),
  `runBacktest(input: { symbol: "SIM-NEWYORK", testFrom: "2020-01-02", ${BASELINE} }`,
  `runBacktestStudy(input: { ${PAIR}, testDays: 60, ${BASELINE} }`,
  `buildNetwork(input: { ${PAIR}, method: { narGarch: {} } }`,
  `buildNetwork(input: { ${PAIR}, method: { dieboldYilmaz: {} } }`,
  `buildRollingNetwork(input: { ${PAIR}, window: 250, step: 100, method: { dieboldYilmaz: {} } }`,
  `runNetworkBacktest(input: { ${PAIR}, testFrom: "2020-03-02", refitEvery: 20 }`,
  'measurePortfolioRisk(input: { holdings: [{ symbol: "SIM-NEWYORK", weight: 1 }, { symbol: "SIM-TOKYO", weight: 1 }] }',
];
const QUERY = `{
  indices { nodes { symbol exchange { code } history(from: "2020-04-16") { dates close realizedVariance } } }
  fittedModels { nodes { id name formatVersion parameters { name estimate } forecast { variance risk { valueAtRisk } } } }
  backtests { nodes { id results { label loss(kind: MSE) coverage(confidence: 0.95) { violations } } } }
  backtestStudies { nodes { id leaderboard { label meanRank } } }
  networks { nodes { id adjacency totalConnectedness } }
  rollingNetworks { nodes { id dates totalConnectedness } }
  networkBacktests { nodes { id results { symbol model mse } } }
  portfolioRisks { nodes { id valueAtRisk } }
  simulations { nodes { id band(probability: 0.05) risk { valueAtRisk } } }
  jobs { nodes { id status } }
}`;

const path = join(ROOT, "test/fixtures/backups", process.argv[2]);
const [sample, server] = await Promise.all([
  startServer({ args: ["--no-runner"] }),
  startServer({ args: ["--no-sample"] }),
]);
const { client } = server;
async function runJob(call: string): Promise<void> {
  const { job } = await client.request<{ job: { status: string } }>(`mutation { job: ${call}, wait: 600) { status } }`);
  if (job.status !== "SUCCEEDED") throw new Error(`${call} is ${job.status}`);
}
try {
  for (const input of [
    { symbol: "SIM-VIX", kind: "LEVEL" },
    { symbol: "SIM-TOKYO", exchange: "XTKS" },
    { symbol: "SIM-NEWYORK", exchange: "XNYS", impliedVolatility: "SIM-VIX" },
  ]) {
    const csv = Buffer.from(await sample.client.download(`/series/${input.symbol}.csv?from=2018-06-01`)).toString();
    await client.request("mutation ($input: ImportSeriesInput!) { importSeries(input: $input) { rowsKept } }", {
      input: { ...input, csv },
    });
  }
  for (const call of JOBS) await runJob(call);
  const { fittedModels } = await client.request<{ fittedModels: { nodes: { id: string }[] } }>(
    "{ fittedModels { nodes { id } } }",
  );
  await runJob(
    `simulate(input: { fittedModel: "${fittedModels.nodes.at(-1)?.id}", horizon: 3, paths: 1000, jumps: HAWKES }`,
  );

  writeFileSync(`${path}.json`, `${JSON.stringify({ query: QUERY, data: await client.request(QUERY) })}\n`, {
    flag: "wx",
  });
  console.log((await volgraph(["backup", `${path}.gz`, "--api", server.url]).ended).stdout);
} finally {
  await Promise.all([sample.dispose(), server.dispose()]);
}
