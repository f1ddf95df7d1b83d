// The built-in holidays against the days on which real indices have a close. docs/exchanges.md has the figures.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { formatDay, parseDay } from "../../domain/calendar/day.ts";
import { builtInExchange } from "../../domain/calendar/exchanges.ts";
import { isHoliday, isWeekend } from "../../domain/calendar/trading-days.ts";
import type { Study } from "../harness.ts";

export const INDEX_FILES = {
  BVMF: "daily/bvsp",
  XAMS: "panel/index-aex",
  XASX: "daily/aord",
  XBOM: "daily/bsesn",
  XBRU: "panel/index-bel20",
  XBUE: "daily/merv",
  XETR: "daily/gdaxi",
  XHKG: "daily/hsi",
  XIST: "daily/xu100",
  XJSE: "daily/jtopi",
  XKAR: "realized/kse",
  XKLS: "daily/klse",
  XKRX: "daily/ks11",
  XLON: "daily/ftse",
  XMAD: "panel/index-ibex",
  XMEX: "daily/mxx",
  XMOS: "panel/index-moex",
  XPAR: "daily/fchi",
  XSAU: "daily/tasi",
  XSES: "daily/sti",
  XSHG: "daily/ssec",
  XSWX: "panel/index-smi",
  XTKS: "daily/n225",
  XTSE: "daily/gsptse",
};

/** Of the weekdays from `from` on that a file spans: those without a close, and those on which the rules are wrong. */
export function agreement(code: string, csv: string, from = "2000-01-01") {
  const exchange = builtInExchange(code);
  const days = (csv.match(/^\d{4}-\d\d-\d\d/gm) ?? []).map(parseDay);
  const traded = new Set(days);
  const found = { last: formatDay(days[days.length - 1]), weekdays: 0, closed: 0, missed: 0, invented: 0 };
  for (let day = Math.max(days[0], parseDay(from)); exchange && day <= days[days.length - 1]; day++) {
    if (isWeekend(exchange, day)) continue;
    found.weekdays++;
    if (!traded.has(day)) found.closed++;
    if (isHoliday(exchange, day) === traded.has(day)) found[traded.has(day) ? "invented" : "missed"]++;
  }
  return found;
}

const study: Study = async ({ dataDir, printTable }) => {
  const rows = Object.entries(INDEX_FILES).map(([code, file]) => {
    const csv = readFileSync(join(dataDir, `${file}.csv`), "utf8");
    const { last, weekdays, closed, missed, invented } = agreement(code, csv);
    const recent = agreement(code, csv, "2015-01-01");
    const share = `${(100 * (1 - (missed + invented) / weekdays)).toFixed(2)}%`;
    return [code, last.slice(0, 4), share, closed, missed, invented, recent.missed + recent.invented];
  });
  const header = [
    "Exchange",
    "To",
    "Weekdays right",
    "Without a close",
    "Of those, no holiday",
    "Holidays with a close",
    "Wrong since 2015",
  ];
  printTable("Holidays against closes", [header, ...rows]);
};

export default study;
