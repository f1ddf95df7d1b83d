import type { Currency } from "../series/currency.ts";

/** From this size on, cents are noise. */
const WHOLE_FROM = 1_000;

/** "USD 1,234,568", "EUR -12.50", or without a currency the number alone. Every text for people writes money so. */
export function formatMoney(amount: number, currency?: Currency | null): string {
  return withDigits(amount, Math.abs(amount) >= WHOLE_FROM || amount === 0 ? 0 : 2, currency);
}

/** `formatMoney` for the cells of a table, which have cents only if all of `amounts` are small. */
export function moneyFormat(amounts: readonly (number | null | undefined)[]): typeof formatMoney {
  const digits = amounts.some((amount) => Math.abs(amount ?? 0) >= WHOLE_FROM) ? 0 : 2;
  return (amount, currency) => withDigits(amount, digits, currency);
}

/** A size as it was given, with separators and all its decimals. */
export const formatSize = (size: number): string => size.toLocaleString("en-US", { maximumFractionDigits: 10 });

function withDigits(amount: number, digits: number, currency?: Currency | null): string {
  const size = Math.abs(amount).toLocaleString("en-US", {
    minimumFractionDigits: digits,
    maximumFractionDigits: digits,
  });
  const sign = amount < 0 && /[1-9]/.test(size) ? "-" : "";
  return `${currency ? `${currency} ` : ""}${sign}${size}`;
}
