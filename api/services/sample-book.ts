import { limitsOf } from "../../db/queries/limits.ts";
import { hashOfContent, lockPortfolios, portfoliosByName } from "../../db/queries/portfolios.ts";
import type { Db } from "../../db/store.ts";
import { parseDay } from "../../domain/calendar/day.ts";
import { checkPosition } from "../../domain/portfolio/check-position.ts";
import type { LimitInput } from "./limits/limits.ts";
import { removePortfolio } from "./portfolio/portfolios.ts";

const [name, currency, calendar] = ["Sample", "USD", "WEEKDAYS"];
const inRegion = (value: string) => [{ key: "region", value }];

const positions = [
  { symbol: "SPX", quantity: 200, tags: inRegion("Americas") },
  { symbol: "SIM-LONDON", currency, value: 200_000, tags: inRegion("Europe") },
  { symbol: "SIM-TOKYO", currency, value: 150_000, tags: inRegion("Asia") },
  { currency, quantity: 75_000 },
];

export const SAMPLE_BOOK = { name, currency, calendar, effectiveFrom: parseDay("2019-01-02"), source: { positions } };

export const SAMPLE_LIMITS: readonly LimitInput[] = [
  { portfolio: name, name: "Daily VaR", measure: "VALUE_AT_RISK", amount: 20_000 },
];

/** Nobody asked for the sample portfolio, so until it is changed it goes with any of its series that is deleted. */
export async function dropUntouchedSample(tx: Db, symbol: string): Promise<void> {
  if (!positions.some((position) => position.symbol === symbol)) return;
  await lockPortfolios(tx, [name]);
  const [known] = await portfoliosByName(tx, [name]);
  const hash = hashOfContent({ currency, calendar, positions: positions.map(checkPosition) });
  if (known?.revision.hash !== hash || known.revision.number > 1) return;
  const limits = await limitsOf(tx, { portfolioId: known.portfolio.id, symbol: null });
  if (limits.every((limit) => SAMPLE_LIMITS.some((given) => given.name === limit.name)))
    await removePortfolio(tx, known);
}
