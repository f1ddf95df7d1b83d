import { type Frequency, PERIODS, periods } from "../calendar/frequency.ts";

export const counted = (count: number, one: string, many = `${one}s`) =>
  `${count.toLocaleString("en-US")} ${count === 1 ? one : many}`;

export const periodsAhead = (horizon: number, frequency: Frequency) => `${periods(horizon, frequency)} ahead`;

/** "trading day", "week". */
export const periodName = (frequency: Frequency) => (frequency === "DAILY" ? "trading day" : PERIODS[frequency].noun);

/** FILTERED_HISTORICAL as "filtered historical". */
export const inWords = (name: string) => name.toLowerCase().replaceAll("_", " ");

export const instant = (iso: string) => `${iso.slice(0, 10)} ${iso.slice(11, 16)} UTC`;

export function pValueText(pValue: number | null): string {
  return pValue === null ? "–" : pValue < 0.001 ? "< 0.001" : pValue.toFixed(3);
}

export const withMinus = (number: string) => number.replace(/^-/, "−");

export function percent(value: number, digits = 2): string {
  return `${(100 * value).toFixed(digits)}%`;
}
