import type { Currency } from "../series/currency.ts";

/** From this size on, cents are noise. */
const WHOLE_FROM = 1_000;

/** "USD 1,234,568", "EUR -12.50", or without a currency the number alone. Every text for people writes money so. */
export function formatMoney(amount: number, currency?: Currency | null): string {
  const digits = Math.abs(amount) >= WHOLE_FROM || amount === 0 ? 0 : 2;
  const size = Math.abs(amount).toLocaleString("en-US", {
    minimumFractionDigits: digits,
    maximumFractionDigits: digits,
  });
  const sign = amount < 0 && /[1-9]/.test(size) ? "-" : "";
  return `${currency ? `${currency} ` : ""}${sign}${size}`;
}
