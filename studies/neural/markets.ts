// The other markets that the Informer of the neural study reads, and the exchange of each series.
import { builtInExchange, type Exchange, exchangeCodeOfSymbol } from "../../domain/calendar/exchanges.ts";
import { type MarketSource, withOtherMarkets } from "../../domain/network/other-markets.ts";
import { type Market, nameOf, read } from "../pooled-series.ts";

/** One for each part of the day. None is held out. */
export const OTHER_MARKETS = ["DJI", "GDAXI", "HSI"];

/** Futures trade around the clock, like currencies, so neither has an open that other closes could come before. */
const FUTURES = ["fund-hg", "fund-zn", "fund-zw"];

function exchangeOf({ name, group }: Market): Exchange | null {
  const file = nameOf(name);
  const isAmerican =
    group === "Shares" || file === "index-dju" || (file.startsWith("fund-") && !FUTURES.includes(file));
  const symbol = file.replace(/^index-smi$/, "ssmi").replace(/^index-ftm$/, "ftse");
  return builtInExchange(isAmerican ? "XNYS" : (exchangeCodeOfSymbol(symbol.replace(/^index-|-2021$/, "")) ?? ""));
}

export async function besideOtherMarkets(dataDir: string, markets: readonly Market[]): Promise<Market[]> {
  const others = await Promise.all(
    OTHER_MARKETS.map(async (symbol): Promise<MarketSource> => {
      const [series] = await read(dataDir, `daily/${symbol.toLowerCase()}`);
      return {
        series: { ...series, symbol },
        exchange: builtInExchange(exchangeCodeOfSymbol(symbol) ?? "") as Exchange,
      };
    }),
  );
  return markets.map((market) => ({
    ...market,
    history: withOtherMarkets(market.history, exchangeOf(market), others),
  }));
}
