import { readdirSync } from "node:fs";
import { join } from "node:path";
import type { Client } from "../../cli/client.ts";
import type { StudyContext } from "../harness.ts";

const garch = (process: string, distribution: string) => ({ garch: { process, distribution } });

const CANDIDATES = [
  { label: "Default" },
  { label: "GJR skew-t, filtered", model: garch("GJR", "SKEW_T"), tail: "FILTERED_HISTORICAL" },
  { label: "GJR skew-t, own tail", model: garch("GJR", "SKEW_T") },
  { label: "GJR skew-t, extreme value", model: garch("GJR", "SKEW_T"), tail: "EXTREME_VALUE" },
  { label: "GJR normal, filtered", model: garch("GJR", "NORMAL"), tail: "FILTERED_HISTORICAL" },
  { label: "GARCH normal, own tail", model: garch("GARCH", "NORMAL") },
  { label: "EWMA, filtered", model: { ewma: {} } },
  { label: "Historical, 250 days", model: { historical: {} } },
];

/** The indices of realized/ that daily/ does not have. */
const OTHER_MARKETS = ["aex", "bfx", "ibex", "kse", "rut", "ssmi", "stoxx50e"];
/** The default model alone is refitted as the API does it. Side by side, all are refitted yearly, which is quicker. */
const RIVAL_REFITS = 250;
const LEVELS = [0.99, 0.95];
const TESTS = {
  kupiec: ["KUPIEC", "Kupiec"],
  conditionalCoverage: ["CONDITIONAL_COVERAGE", "CC"],
  dynamicQuantile: ["DYNAMIC_QUANTILE", "DQ"],
  mcNeilFrey: ["MCNEIL_FREY", "MF"],
  acerbiSzekely: ["ACERBI_SZEKELY", "AS"],
} as const;
const tests = Object.keys(TESTS) as (keyof typeof TESTS)[];

interface Calibration {
  readonly leaderboard: {
    label: string;
    meanLoss: number;
    passRates: { confidence: number; test: string; passed: number }[];
  }[];
  readonly series: {
    symbol: string;
    results: { coverages: ({ violations: number } & Record<keyof typeof TESTS, { pValue: number | null }>)[] }[];
  }[];
}

function calibrate(client: Client, input: Record<string, unknown>): Promise<Calibration> {
  const result = `backtestStudy {
    leaderboard(riskLoss: FISSLER_ZIEGEL, draws: 100) { label meanLoss passRates { confidence test passed } }
    series { symbol results(label: "Default") { coverages { violations ${tests.map((test) => `${test} { pValue }`)} } } }
  }`;
  return client.runJob(
    { mutation: "runBacktestStudy", inputType: "RunBacktestStudyInput", jobType: "BacktestStudyJob", result },
    { confidences: LEVELS, ...input },
  );
}

function passTable({ leaderboard }: Calibration) {
  const rows = CANDIDATES.flatMap(({ label }) => leaderboard.filter((standing) => standing.label === label));
  const passes = ({ passRates }: (typeof rows)[number], name: string) =>
    passRates.flatMap(({ test, passed }) => (test === name ? passed : [])).join(" / ");
  return [
    ["Model", ...tests.map((test) => TESTS[test][1]), "FZ loss at 99%"],
    ...rows.map((row) => [row.label, ...tests.map((test) => passes(row, TESTS[test][0])), row.meanLoss.toFixed(4)]),
  ];
}

function seriesTable({ series }: Calibration) {
  const shown = (pValue: number | null) =>
    pValue === null ? "-" : pValue < 0.05 ? `**${pValue.toFixed(3)}**` : pValue.toFixed(3);
  return [
    ["Series", "Breaches", ...tests.map((test) => TESTS[test][1])],
    ...series.map(({ symbol, results: [{ coverages }] }) => [
      symbol,
      coverages.map(({ violations }) => violations).join(" / "),
      ...tests.map((test) => coverages.map((coverage) => shown(coverage[test].pValue)).join(" / ")),
    ]),
  ];
}

/** Whether the default model's VaR and ES hold, and whether a rival does better on days and markets of its own. */
export default async function calibration({ client, dataDir, quick, importFile, printTable }: StudyContext) {
  const load = async (folder: string, names: string[]) => {
    const chosen = quick ? names.slice(0, 2) : names;
    for (const name of chosen) await importFile(`${folder}/${name}.csv`, name.toUpperCase());
    return chosen.map((name) => name.toUpperCase());
  };
  const files = readdirSync(join(dataDir, "daily")).filter((file) => file.endsWith(".csv"));
  const symbols = await load("daily", files.map((file) => file.replace(/\.csv$/, "")).sort());
  const others = await load("realized", OTHER_MARKETS);
  const testDays = quick ? 250 : 2_500;
  const title = (what: string, count: number) => `${what}: series passed out of ${count}, at 99% / 95%`;

  const main = await calibrate(client, { symbols, testDays, models: CANDIDATES.slice(0, 1) });
  printTable(title(`The default model, last ${testDays} days`, symbols.length), passTable(main));
  printTable("The default model on each series: p-values at 99% / 95%", seriesTable(main));

  const compare = async (what: string, input: { symbols: string[] } & Record<string, unknown>) =>
    printTable(
      title(what, input.symbols.length),
      passTable(await calibrate(client, { models: CANDIDATES, refitEvery: RIVAL_REFITS, ...input })),
    );
  // Days that the test above fits on and does not score. The series that begin later have too few of them.
  const { indices } = await client.request<{ indices: { nodes: { symbol: string; firstDate: string }[] } }>(
    "{ indices { nodes { symbol firstDate } } }",
  );
  const long = symbols.filter((symbol) =>
    indices.nodes.some((node) => node.symbol === symbol && node.firstDate < "2002"),
  );
  await compare("Earlier days", { symbols: long, testFrom: quick ? "2011-07-01" : "2005-01-01", to: "2012-06-30" });
  await compare("Other markets", { symbols: others, testDays });
  await compare(`The last ${testDays} days`, { symbols, testDays });
}
