import { DomainError } from "../errors.ts";
import { type Currency, type CurrencyPair, quoteOf } from "./currency.ts";
import { isReturnKind, type Series } from "./series.ts";

/** What the prices of a series are in. An exchange rate is in the second currency of its pair. */
export interface Denomination {
  readonly currency: Currency | null;
  readonly currencyPair: CurrencyPair | null;
}

/** A series' denomination after a change, in which undefined leaves a part as it is and null clears it. */
export function denominate(
  { symbol, kind }: Pick<Series, "symbol" | "kind">,
  before: Denomination | undefined,
  change: Partial<Denomination>,
): Denomination {
  const currencyPair = change.currencyPair === undefined ? (before?.currencyPair ?? null) : change.currencyPair;
  if (currencyPair === null) {
    return { currency: change.currency === undefined ? (before?.currency ?? null) : change.currency, currencyPair };
  }
  if (isReturnKind(kind)) {
    const message = `${symbol} holds returns, and a \`currencyPair\` needs the exchange rate itself. Import that.`;
    throw new DomainError("BAD_CURRENCY_PAIR", message);
  }
  const currency = quoteOf(currencyPair);
  if (change.currency === undefined || change.currency === currency) return { currency, currencyPair };
  throw new DomainError(
    "CURRENCY_CONFLICT",
    `${symbol} is the pair ${currencyPair}, so its currency is ${currency}. Leave \`currency\` out, or change \`currencyPair\`.`,
  );
}

/** Rows in another currency, or of another pair, would join the stored ones with a false jump. */
export function checkSameDenomination(symbol: string, stored: Denomination, incoming: Partial<Denomination>): void {
  const differing = (["currencyPair", "currency"] as const).find(
    (part) => stored[part] && incoming[part] && stored[part] !== incoming[part],
  );
  if (!differing) return;
  throw new DomainError(
    "CURRENCY_CONFLICT",
    `${symbol} is stored as ${stored[differing]}, and the new rows are ${incoming[differing]}. Set \`replace\`, ` +
      `store them under another symbol, or correct its \`${differing}\` with \`updateIndex\`.`,
  );
}
