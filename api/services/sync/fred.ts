import { z } from "zod";
import { formatDay, parseDay } from "../../../domain/calendar/day.ts";
import { checkLimit } from "../../../domain/checks.ts";
import { DomainError } from "../../../domain/errors.ts";
import type { Context } from "../../context.ts";
import { getFromProvider } from "./http.ts";
import { badReply, type Provider, parseReply, unknownSymbol } from "./provider.ts";

const BASE_URL = "https://api.stlouisfed.org";

const refusal = z.object({ error_message: z.string() });
const description = z.object({
  seriess: z.array(z.object({ title: z.string(), frequency_short: z.string(), units: z.string() })).min(1),
});
const observations = z.object({
  count: z.number(),
  // A day without a value has a dot.
  observations: z.array(z.object({ date: z.iso.date(), value: z.string().regex(/^(\.|-?\d*\.?\d+(e[+-]?\d+)?)$/i) })),
});

async function ask<Shape>(context: Context, path: string, query: Record<string, string>, shape: z.ZodType<Shape>) {
  const { fredUrl = BASE_URL, fredApiKey = "", fredPerMinute } = context.config.providers;
  const { status, text } = await getFromProvider(context, {
    title: fred.title,
    baseUrl: fredUrl,
    perMinute: fredPerMinute,
    pathAndQuery: `/fred/${path}?${new URLSearchParams({ ...query, api_key: fredApiKey, file_type: "json" })}`,
  });
  if (status === 200) {
    const reply = parseReply(shape, text);
    if (reply) return reply;
    throw badReply(fred);
  }
  // FRED's own words are not passed on, in case they repeat the key.
  const words = parseReply(refusal, text)?.error_message ?? "";
  if (words.includes("does not exist")) throw unknownSymbol(fred, query.series_id);
  const message = words.includes("api_key")
    ? "FRED does not accept the key in VOLGRAPH_FRED_API_KEY."
    : `FRED refused the request with status ${status}.`;
  throw new DomainError("PROVIDER_REFUSED", message);
}

/** The Federal Reserve Bank of St. Louis. */
export const fred: Provider = {
  title: "FRED",
  symbols: /^[A-Z0-9_]{1,40}$/,
  example: "VIXCLS",
  checkSettings({ fredApiKey }) {
    if (fredApiKey) return;
    const message = "FRED needs a key. Get one at fred.stlouisfed.org, and start the API with VOLGRAPH_FRED_API_KEY.";
    throw new DomainError("PROVIDER_KEY_MISSING", message);
  },
  async download(context, symbol, from) {
    const [about] = (await ask(context, "series", { series_id: symbol }, description)).seriess;
    if (about.frequency_short !== "D") {
      throw new DomainError("NOT_DAILY", `FRED's ${symbol} is not a daily series. Choose one that is.`);
    }
    const query = { series_id: symbol, ...(from !== null && { observation_start: formatDay(from) }) };
    const reply = await ask(context, "series/observations", query, observations);
    checkLimit(`The number of days of ${symbol}`, reply.count, reply.observations.length);
    const rows = reply.observations
      .filter(({ value }) => value !== ".")
      .map(({ date, value }) => ({ day: parseDay(date), close: Number(value) }));
    if (rows.some(({ day }, t) => t > 0 && day <= rows[t - 1].day)) throw badReply(fred);
    const currency = /^(U\.S\. )?Dollars\b/.test(about.units) ? "USD" : null;
    return { rows, name: about.title, currency, inPercent: about.units.startsWith("Percent") };
  },
};
