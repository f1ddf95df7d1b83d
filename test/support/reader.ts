import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { formatDay } from "../../domain/calendar/day.ts";
import { DomainError } from "../../domain/errors.ts";
import { readMarketData } from "../../domain/ingest/read.ts";

export const LIMITS = { uploadBytes: 64 * 2 ** 20, days: 100_000, symbols: 200 };

export const DOWNLOADS = new URL("../fixtures/downloads/", import.meta.url);
export const download = (name) => readFileSync(new URL(name, DOWNLOADS));

/** The made-up bars that every file in `DOWNLOADS` holds, each in the form of one provider. */
export const DEMO = {
  dates: ["2020-02-26", "2020-02-27", "2020-02-28", "2020-03-02", "2020-03-03", "2020-03-04"],
  open: [1204.5, 1210.25, 1182.5, 1190.75, 1231.25, 1208.5],
  high: [1219.75, 1214.5, 1191.25, 1232.5, 1240.5, 1247.25],
  low: [1198.25, 1180.5, 1160.75, 1187.5, 1201.75, 1205.25],
  close: [1211.5, 1184.75, 1188.25, 1229.75, 1206.5, 1244.25],
  volume: [1_520_000, 2_310_000, 2_840_000, 1_970_000, 1_730_000, 1_410_000],
};

/** A series with plain lists for columns. */
export function plainSeries({ symbol, kind, days, columns }) {
  const lists = Object.entries(columns).flatMap(([name, values]) => (values ? [[name, Array.from(values)]] : []));
  return { symbol, kind, dates: Array.from(days, formatDay), ...Object.fromEntries(lists) };
}

/** Reads text, lines or bytes. The first series is spread into the result. */
export async function read(file, options = {}) {
  const text = Array.isArray(file) ? file.join("\n") : file;
  const bytes = typeof text === "string" ? new TextEncoder().encode(text) : text;
  const result = await readMarketData(bytes, { fileName: "file.csv", limits: LIMITS, ...options });
  const series = result.series.map(plainSeries);
  return { ...result, ...series[0], series, codes: result.notices.map(({ code }) => code) };
}

/** "REASON: message", of a file that must be refused. */
export async function refused(file, options = {}) {
  const error = await read(file, options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(DomainError);
  return `${error.reason}: ${error.message}`;
}
