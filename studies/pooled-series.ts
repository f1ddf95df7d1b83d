// Which series the pooled model learns from, and which are kept out of its training to score it on.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parseDay } from "../domain/calendar/day.ts";
import { readMarketData } from "../domain/ingest/read.ts";
import { type History, historyOf, rowsIn, sliceHistory } from "../domain/series/history.ts";
import type { Series } from "../domain/series/series.ts";

export const CUT_OFF = "2016-01-01";

export type Group = "Indices" | "Funds and commodities" | "Currencies" | "Shares" | "With realized variance";

export interface Market {
  readonly name: string;
  readonly group: Group;
  readonly history: History;
}

export const LIMITS = { uploadBytes: 2 ** 27, days: 1e5, symbols: 1e3 };
const COMMODITIES = ["brent", "corn", "henry-hub"];
const IMPLIED: Record<string, string> = { spx: "vix", dji: "vxd", ixic: "vxn" };
/** The files of realized/, each with the name that its market has among the prices. */
const REALIZED: Record<string, string> = {
  ...Object.fromEntries(
    ["aord", "bvsp", "dji", "fchi", "ftse", "gdaxi", "hsi", "ixic", "ks11", "kse", "mxx", "n225", "rut", "ssec"].map(
      (name) => [name, name],
    ),
  ),
  aex: "index-aex",
  bfx: "index-bel20",
  ibex: "index-ibex",
  "spx-2021": "spx",
  ssmi: "index-smi",
  stoxx50e: "stoxx50e",
};
/** Their few jumps are decisions of a central bank, and would bend the weights for every other series. */
const PEGS = ["usdcny", "usdhkd"];
/** Of the 300 shares with closes before the cut-off, so that they do not outweigh all else. */
const EVERY_NTH_SHARE = 8;

export async function read(dataDir: string, path: string, kind?: "LEVEL"): Promise<readonly Series[]> {
  const bytes = readFileSync(join(dataDir, `${path}.csv`));
  return (await readMarketData(bytes, { fileName: `${path}.csv`, kind, limits: LIMITS })).series;
}

function groupOf(path: string): Group {
  if (path.startsWith("realized/")) return "With realized variance";
  if (path.includes("fx")) return "Currencies";
  if (path.includes("stock")) return "Shares";
  return path.includes("fund") || COMMODITIES.includes(nameOf(path)) ? "Funds and commodities" : "Indices";
}

export const nameOf = (path: string) => path.slice(path.indexOf("/") + 1);

async function marketOf(dataDir: string, path: string): Promise<Market> {
  const [series] = await read(dataDir, path);
  const implied = path.startsWith("daily/") ? IMPLIED[nameOf(path)] : undefined;
  const [impliedVolatility] = implied ? await read(dataDir, `implied/${implied}`, "LEVEL") : [];
  return { name: path, group: groupOf(path), history: historyOf(series, { needs: ["returns"], impliedVolatility }) };
}

/** Every third file of each folder, in alphabetical order and from the first, is held out; so is its market everywhere. */
function split(dataDir: string) {
  const filesOf = (folder: string) =>
    readdirSync(join(dataDir, folder))
      .filter((file) => file.endsWith(".csv"))
      .sort()
      .map((file) => `${folder}/${file.slice(0, -4)}`);
  const panel = filesOf("panel");
  const folders = [
    filesOf("daily"),
    panel.filter((path) => groupOf(path) !== "Shares"),
    panel.filter((path) => groupOf(path) === "Shares"),
    filesOf("fx").filter((path) => !panel.includes(`panel/fx-${nameOf(path)}`)),
  ];
  const heldOut = folders.flatMap((paths) => paths.filter((_, i) => i % 3 === 0));
  const training = folders.flat().filter((path) => !heldOut.includes(path));
  for (const [file, market] of Object.entries(REALIZED)) {
    (heldOut.some((path) => nameOf(path) === market) ? heldOut : training).push(`realized/${file}`);
  }
  return { heldOut, training };
}

export function heldOutMarkets(dataDir: string): Promise<Market[]> {
  return Promise.all(split(dataDir).heldOut.map((path) => marketOf(dataDir, path)));
}

/** Whole: whoever trains on them cuts them off. */
export async function trainingMarkets(dataDir: string): Promise<Market[]> {
  const { heldOut, training } = split(dataDir);
  // The panel's shares begin after the cut-off.
  const early = training.filter((path) => groupOf(path) !== "Shares" && !PEGS.includes(nameOf(path)));
  const tables = await Promise.all([1, 2, 3].map((part) => read(dataDir, `stocks/us-full-${part}`)));
  const shares = tables
    .flat()
    .filter(({ symbol }) => !heldOut.includes(`panel/stock-${symbol.toLowerCase()}`))
    .filter((_, i) => i % EVERY_NTH_SHARE === 0)
    .map((series): Market => {
      return { name: series.symbol, group: "Shares", history: historyOf(series, { needs: ["returns"] }) };
    });
  return [...(await Promise.all(early.map((path) => marketOf(dataDir, path)))), ...shares];
}

/** These repeat markets that are among the others, so they count in their own row alone. */
export const REPEATED: Group = "With realized variance";
export const REHEARSAL_FROM = "2013-01-01";

/** A few of the training series, ending at the cut-off: a quick run sees no test day. */
export async function rehearsalMarkets(dataDir: string): Promise<Market[]> {
  const markets = (await trainingMarkets(dataDir)).filter((_, i) => i % 14 === 3);
  const range = { to: parseDay(CUT_OFF) - 1 };
  return markets.map((each) => ({ ...each, history: sliceHistory(each.history, ...rowsIn(each.history.days, range)) }));
}
