import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** Reference data and peers' results, which may not be redistributed and so lie beside the checkout. */
export const sharedPath = (path = "") => fileURLToPath(new URL(`../../../shared/${path}`, import.meta.url));

/** For `test.skipIf(noShared)`. Read the files inside the tests, not while they are collected. */
export const noShared = !existsSync(sharedPath("oracles"));

export const readShared = (path) => readFileSync(sharedPath(path), "utf8");
export const oracle = (name) => JSON.parse(readShared(`oracles/${name}.json`));

/** A clean CSV as columns by header: `date` as text, the others as numbers. */
export function csvColumns(text) {
  const [header, ...rows] = text
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  return Object.fromEntries(
    header.map((name, i) => [
      name,
      name === "date" ? rows.map((row) => row[i]) : Float64Array.from(rows, (row) => Number(row[i])),
    ]),
  );
}

/** Percent log returns dated `from` to `to`. */
export function percentReturns({ date, close }, from = "0000", to = "9999") {
  return close
    .map((price, t) => 100 * Math.log(price / close[t - 1]))
    .filter((_, t) => t > 0 && date[t] >= from && date[t] <= to);
}
