import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";

const SHARED = process.env.VOLGRAPH_TEST_DATA || fileURLToPath(new URL("../../../shared", import.meta.url));

/** Market data that may not be redistributed lie under `data/` in a folder outside the checkout. */
export const sharedPath = (path = "") => resolve(SHARED, path);

/** For `test.skipIf(noShared)`. Read the files inside the tests, not while they are collected. */
export const noShared = !existsSync(sharedPath("data"));

export const readShared = (path) => readFileSync(sharedPath(path), "utf8");

export const fixturePath = (path) => fileURLToPath(new URL(`../fixtures/${path}`, import.meta.url));

/** What other packages computed. These ship: see fixtures/peers/README.md. */
export const oracle = (name) => JSON.parse(readFileSync(fixturePath(`peers/${name}.json`), "utf8"));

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
