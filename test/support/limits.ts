import { DAY_MS, formatDay, weekdayOf } from "../../domain/calendar/day.ts";
import { Random } from "../../domain/numerics/random.ts";
import { api, importCsv, until } from "./api.ts";

/** The last `count` weekdays before today, so that a series on all of them is fresh. */
export function recentDates(count) {
  const dates = [];
  for (let day = Math.floor(Date.now() / DAY_MS) - 1; dates.length < count; day--) {
    if (weekdayOf(day) % 6 !== 0) dates.unshift(formatDay(day));
  }
  return dates;
}

/** A series that moves by about 1% a day, and lacks the last `behind` weekdays until `advance` adds them. */
export async function market({ seed = 1, behind = 0, client = api, ...input } = {}) {
  const dates = recentDates(300);
  const random = new Random(seed);
  const closes = [100];
  while (closes.length < dates.length - behind) closes.push(closes.at(-1) * Math.exp(0.01 * random.normal()));
  const store = (first, symbol, through = client) => {
    const rows = closes.slice(first).map((close, i) => `${dates[first + i]},${close}`);
    return importCsv(["date,close", ...rows].join("\n"), { kind: "PRICE", currency: "USD", ...input, symbol }, through);
  };
  const symbol = await store(0, input.symbol);
  return {
    symbol,
    closes,
    dates,
    lastDate: () => dates[closes.length - 1],
    /** Adds a day for each simple return, in one file. */
    async advance(changes, through = client) {
      for (const change of changes) closes.push(closes.at(-1) * (1 + change));
      await store(closes.length - changes.length, symbol, through);
    },
    async correct(change) {
      closes[closes.length - 1] = closes.at(-2) * (1 + change);
      await store(closes.length - 1, symbol);
    },
  };
}

const LIMIT = `id name description status currency
  check { date figure threshold utilisation breached summary staleSeries { symbol lastDate } failure { code message } notices { code } }`;
export const SAVE_LIMIT = `mutation ($input: SaveLimitInput!) { saveLimit(input: $input) { ${LIMIT} } }`;

const savedOnShared = new Set();

export async function saveLimit(input, client = api) {
  const { saveLimit: limit } = await client.request(SAVE_LIMIT, { input });
  if (client === api) savedOnShared.add(limit.id);
  return limit;
}

/** For `afterAll`: the shared server would look at each of them again after every other file's import. */
export async function deleteSavedLimits() {
  for (const id of savedOnShared) await api.send("mutation ($id: ID!) { deleteLimit(id: $id) }", { id });
  savedOnShared.clear();
}

/** The limit once the queue has checked it. Reading it sets nothing to work. */
export function settled({ id }, client = api) {
  return until(async () => {
    const { limit } = await client.request(`query ($id: ID!) { limit(id: $id) { ${LIMIT} } }`, { id });
    return limit.status !== "PENDING" && limit;
  });
}

export const ALERT = `id kind message date figure threshold currency limitName portfolioName endedAt acknowledgedAt
  delivery { status attempts lastError }`;

/** Oldest first, once the limit has been checked. */
export async function alertsOf(limit, client = api) {
  await settled(limit, client);
  const { alerts } = await client.request(`query ($id: ID!) { alerts(limit: $id) { nodes { ${ALERT} } } }`, limit);
  return alerts.nodes.toReversed();
}
