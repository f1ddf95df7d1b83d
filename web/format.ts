type Figure = number | null | undefined;

export type Format = (value: Figure) => string;

export const NONE = "–";

const DAY_MS = 86_400_000;

function formatted(value: Figure, options: Intl.NumberFormatOptions): string {
  return value == null
    ? NONE
    : value.toLocaleString("en-US", { signDisplay: "negative", ...options }).replace("-", "−");
}

const places = (digits: number) => ({ minimumFractionDigits: digits, maximumFractionDigits: digits });

export const fixed = (value: Figure, digits = 2) => formatted(value, places(digits));
export const count = (value: Figure) => fixed(value, 0);
export const percent = (value: Figure, digits = 2) => formatted(value, { style: "percent", ...places(digits) });

export const signedPercent = (value: Figure, digits = 2) =>
  formatted(value, { style: "percent", signDisplay: "exceptZero", ...places(digits) });

/** With only the decimals that it needs, as on an axis or for a confidence of 97.5%. */
export const shortPercent = (value: Figure) => formatted(value, { style: "percent", maximumFractionDigits: 3 });
export const shortNumber = (value: Figure) => formatted(value, { maximumSignificantDigits: 6 });

export const price = (value: Figure) => (value && Math.abs(value) < 10 ? significant(value) : fixed(value));

export function significant(value: Figure): string {
  if (value && Math.abs(value) < 1e-3) return value.toExponential(2).replaceAll("-", "−");
  return formatted(value, { minimumSignificantDigits: 4, maximumSignificantDigits: 4 });
}

/** A share to a tenth of a percent. */
export const share = (value: Figure) => percent(value, 1);

/** A share as the percentage to type in a field, without the noise of binary fractions. */
export const typedPercent = (value: Figure) => value && Number((100 * value).toPrecision(12));

/** How amounts are written: plain, with a sign, and short for an axis. */
export interface Money {
  readonly plain: Format;
  readonly signed: Format;
  readonly short: Format;
}

export function moneyIn(currency: string): Money {
  const written = (value: Figure, options?: Intl.NumberFormatOptions) => {
    const digits = value && Math.abs(value) < 10 ? 2 : 0;
    return formatted(value, { style: "currency", currency, ...places(digits), ...options });
  };
  return {
    plain: (value) => written(value),
    signed: (value) => written(value, { signDisplay: "exceptZero" }),
    short: (value) => written(value, { notation: "compact", minimumFractionDigits: 0, maximumFractionDigits: 2 }),
  };
}

/** For amounts without a currency, which mean something only as shares of a whole. */
export function sharesOf(whole: number): Money {
  const scaled = (format: Format) => (value: Figure) => format(value && value / whole);
  return { plain: scaled(percent), signed: scaled(signedPercent), short: scaled(shortPercent) };
}

export const pValue = (value: Figure) => (value != null && value < 0.001 ? "< 0.001" : fixed(value, 3));

export const counted = (amount: number, noun: string) => `${count(amount)} ${noun}${amount === 1 ? "" : "s"}`;

/** SKEW_T as "Skew t". */
export const inWords = (name: string) => name[0] + name.slice(1).toLowerCase().replaceAll("_", " ");

/** An instant, in the viewer's time zone. */
export const moment = (instant: string) => new Date(instant).toLocaleString("sv-SE");

export function duration(from: string, to: string): string {
  const seconds = Math.max(0, Date.parse(to) - Date.parse(from)) / 1000;
  return seconds < 120 ? `${fixed(seconds, 1)} s` : `${count(seconds / 60)} min`;
}

export const daysBetween = (from: string, to: string) => (Date.parse(to) - Date.parse(from)) / DAY_MS;

export function daysBefore(date: string, days: number): string {
  return new Date(Date.parse(date) - Math.round(days) * DAY_MS).toISOString().slice(0, 10);
}

/** A symbol where only text fits, as in a menu or a chart. */
export const seriesLabel = ({ symbol, simulated }: { symbol: string; simulated: boolean }) =>
  simulated ? `${symbol} (simulated)` : symbol;
