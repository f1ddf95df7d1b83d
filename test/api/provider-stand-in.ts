import { once } from "node:events";
import { createServer } from "node:http";
import { Random } from "../../domain/numerics/random.ts";

// Yahoo's chart endpoint and FRED's series endpoints on loopback, in the shapes of their documented replies.

export const FRED_KEY = "0123456789abcdef0123456789abcdef";
const seconds = (iso) => Date.parse(iso) / 1000;
const random = new Random(1);

/** `market.bars` are `[ISO time, close, adjusted close]`. */
function chartReply(symbol, market, query) {
  const bars = market.bars.filter(([time]) => seconds(time) >= Number(query.get("period1")));
  const end = seconds(market.sessionEnd ?? "2024-12-31T21:00Z");
  const period = { timezone: "EST", start: end - 23_400, end, gmtoffset: -18_000 };
  const meta = {
    currency: market.currency,
    symbol,
    exchangeName: "SNP",
    instrumentType: "INDEX",
    firstTradeDate: seconds(market.bars[0][0]),
    regularMarketTime: end,
    gmtoffset: -18_000,
    timezone: "EST",
    exchangeTimezoneName: market.timeZone ?? "America/New_York",
    regularMarketPrice: market.bars.at(-1)[1],
    longName: market.name,
    priceHint: 2,
    currentTradingPeriod: { pre: period, regular: period, post: period },
    dataGranularity: "1d",
    range: "",
    validRanges: ["1d", "max"],
  };
  const scaled = (factor) => bars.map(([, close]) => close && close * factor);
  const opens = scaled(0.995).map((open, t) => (bars[t][0] === market.withoutOpen ? null : open));
  const noise = () => 1 + (market.noise ?? 0) * (random.uniform() - 0.5);
  const quote = { open: opens, high: scaled(1.01), low: scaled(0.99), close: scaled(1), volume: scaled(10) };
  const adjclose = [{ adjclose: bars.map(([, close, adjusted]) => close && (adjusted ?? close) * noise()) }];
  const result =
    bars.length > 0
      ? { meta, timestamp: bars.map(([time]) => seconds(time)), indicators: { quote: [quote], adjclose } }
      : { meta, indicators: { quote: [{}], adjclose: [{}] } };
  return { chart: { result: [result], error: null } };
}

/** `series.values` maps a date to FRED's text for it. */
function fredReply(series, { pathname, searchParams: query }) {
  const refuse = (words) => [400, { error_code: 400, error_message: `Bad Request.  ${words}` }];
  if (query.get("api_key") !== FRED_KEY || series?.refusesKey) {
    return refuse(`The value ${query.get("api_key")} for variable api_key is not registered.`);
  }
  if (!series) return refuse("The series does not exist.");
  const { title = "A series", frequency = "D", units = "Index", values } = series;
  if (pathname.endsWith("/series")) return [200, { seriess: [{ title, frequency_short: frequency, units }] }];
  const observations = Object.entries(values)
    .filter(([date]) => date >= (query.get("observation_start") ?? ""))
    .map(([date, value]) => ({ realtime_start: "2025-01-01", realtime_end: "2025-01-01", date, value }));
  return [200, { count: observations.length, offset: 0, limit: 100_000, observations }];
}

/** Put markets in `data` by symbol. Each of a market's `faults` answers one request in its place. */
export async function startStandIn({ fredPerSecond = Infinity } = {}) {
  const overLimit = [];
  const data = new Map();
  const requests = [];
  const server = createServer((request, response) => {
    const url = new URL(request.url, "http://stand-in");
    const symbol = url.searchParams.get("series_id") ?? decodeURIComponent(url.pathname.split("/").at(-1));
    requests.push({ symbol, url, at: Date.now() });
    const market = data.get(symbol);
    const fault = market?.faults?.shift();
    if (fault) return fault(response);
    const isFred = url.pathname.startsWith("/f/fred/");
    const lastSecond = requests.filter((each) => each.url.pathname.startsWith("/f/") && each.at > Date.now() - 1_000);
    if (isFred && lastSecond.length > fredPerSecond) {
      overLimit.push(symbol);
      return response.writeHead(429).end(JSON.stringify({ error_code: 429, error_message: "Too Many Requests." }));
    }
    if (!isFred && url.searchParams.get("period2") - url.searchParams.get("period1") > 100 * 365 * 86_400) {
      const description =
        "1d data not available. Only 100 years worth of day granularity data are allowed to be fetched per request.";
      return response.writeHead(422).end(JSON.stringify({ chart: { result: null, error: { description } } }));
    }
    const notFound = { code: "Not Found", description: "No data found, symbol may be delisted" };
    const [status, body] = isFred
      ? fredReply(market, url)
      : market
        ? [200, chartReply(symbol, market, url.searchParams)]
        : [404, { chart: { result: null, error: notFound } }];
    response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${server.address().port}`;
  return {
    url,
    data,
    requests,
    overLimit,
    requestsFor: (symbol) => requests.filter((request) => request.symbol === symbol),
    env: {
      VOLGRAPH_PROVIDERS: "yahoo,fred",
      VOLGRAPH_YAHOO_URL: `${url}/y/`,
      VOLGRAPH_FRED_URL: `${url}/f`,
      VOLGRAPH_FRED_API_KEY: FRED_KEY,
    },
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}
