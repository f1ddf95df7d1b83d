import { quantile } from "../numerics/statistics.ts";
import { isCrspReturn } from "./crsp.ts";
import { cellAt, type Row, sampleOf } from "./grid.ts";
import { headingOf } from "./headers.ts";
import type { ReadOptions } from "./options.ts";
import type { Part } from "./symbols.ts";
import type { Table } from "./table.ts";
import type { Labels } from "./yields.ts";

/** What a file says of a column of values, by its header and what stands around that. */
export interface Description extends Labels {
  readonly title: string;
  /** Whether, as returns, they are said to be simple ones. */
  readonly isSimple: boolean;
  /** Set where the publisher is known to write returns in this unit. */
  readonly unit?: "NATURAL" | "PERCENT";
}

const SIMPLE_WORDS = /simple|arithmetic|discrete|holding.?period|pct.?ch|percent.?change|涨跌幅|回报率/i;
const CSMAR_RETURN = /^([dwm]ret[wn]d|retindex|changeratio)$/i;
export const CRSP_INDEX_RETURN = /^([ve]wret[dx]|sprtrn)$/i;
const FACTOR = /^(mkt.?rf|smb|hml|rmw|cma|rf|mom|umd|wml|[sl]t_rev)$/i;

/** A lower-case `ret` is anyone's word for any return, unless CRSP's other columns stand beside it. */
function isVendorReturn(title: string, titles: readonly string[]): boolean {
  const isCrsp = !/^[Rr]et$/.test(title) || titles.some((each) => /^(permno|permco|prc)$/i.test(each));
  return (isCrspReturn(title) && isCrsp) || CSMAR_RETURN.test(title) || CRSP_INDEX_RETURN.test(title);
}

export function isSimpleReturn(title: string, titles: readonly string[]): boolean {
  if (/log|^ln/i.test(title)) return false;
  return SIMPLE_WORDS.test(title) || headingOf(title)?.role === "change" || isVendorReturn(title, titles);
}

/** Kenneth French's factors and portfolios are simple returns in percent, which users often divide by 100. */
export function unitOfFactors({ titles, above, rows }: Table, column: number): Description["unit"] {
  const market = titles?.findIndex((title) => /^mkt.?rf$/i.test(title)) ?? -1;
  if (above.some((row) => /weighted returns -- |momentum factor/i.test(row.cells.join()))) return "PERCENT";
  if (market < 0 || !FACTOR.test(titles?.[column] ?? "")) return undefined;
  const sizes = sampleOf(rows, 200).map((row) => Math.abs(Number(cellAt(row, market))));
  return quantile(sizes.filter(Number.isFinite), 0.5) > 0.1 ? "PERCENT" : "NATURAL";
}

export function describe(symbol: string, { name, table, group }: Part, first: Row, options: ReadOptions): Description {
  const column = group.columns.logReturn ?? group.columns.close ?? -1;
  const titles = table.titles ?? [];
  const title = titles[column] ?? "";
  const isNote = ({ cells }: Row) => cells.slice(1).every((cell) => cell === "");
  const above = table.above.slice(0, 12);
  const fileName = (options.fileName ?? "")
    .split(/[\\/]/)
    .at(-1)
    ?.replace(/\.\w+$/, "");
  const filled = (labels: readonly unknown[]) => labels.filter(Boolean).map((label) => String(label).slice(0, 300));
  const ofFactors = unitOfFactors(table, column);
  return {
    title,
    titles,
    own: filled([title, name, symbol, ...above.filter((row) => !isNote(row)).map((row) => cellAt(row, column))]),
    file: filled([fileName, ...above.filter(isNote).map((row) => cellAt(row, 0))]),
    inPercent: `${title}${cellAt(first, column)}`.includes("%"),
    isSimple: ofFactors !== undefined || isSimpleReturn(title, titles),
    unit: ofFactors ?? (isVendorReturn(title, titles) ? "NATURAL" : undefined),
  };
}
