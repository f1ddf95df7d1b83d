export const counted = (count: number, one: string, many = `${one}s`) =>
  `${count.toLocaleString("en-US")} ${count === 1 ? one : many}`;

export const daysAhead = (horizon: number) => `${counted(horizon, "day")} ahead`;

/** FILTERED_HISTORICAL as "filtered historical". */
export const inWords = (name: string) => name.toLowerCase().replaceAll("_", " ");

export const instant = (iso: string) => `${iso.slice(0, 10)} ${iso.slice(11, 16)} UTC`;

export function pValueText(pValue: number | null): string {
  return pValue === null ? "–" : pValue < 0.001 ? "< 0.001" : pValue.toFixed(3);
}

export const withMinus = (number: string) => number.replace(/^-/, "−");
