import { readWrittenDate } from "./date-text.ts";
import { type Cell, cellAt, type Grid, type Row } from "./grid.ts";

const LABEL = /^(start|end|frequency|name|code|currency)$/i;
/** The datatypes that make up a bar, under the headers that the reader knows them by. */
const TITLES = new Map(
  Object.entries({
    P: "Close",
    PI: "Close",
    UP: "Price",
    RI: "Adj Close",
    PO: "Open",
    PH: "High",
    PL: "Low",
    VO: "Volume",
  }),
);

/** "U:IBM(P#S)~U$" is the datatype P of U:IBM, unpadded and in dollars. */
function partsOf(code: Cell): { symbol: string; title?: string } {
  const [, symbol, datatype, currency = ""] = /^(.+)\(([A-Z]+)(?:#\w)?\)(~.+)?$/.exec(String(code)) ?? [];
  const title = TITLES.get(datatype);
  return title ? { symbol: symbol + currency, title } : { symbol: String(code) };
}

/**
 * Datastream heads its columns with rows labelled Name, Code and CURRENCY, below the Start, End and Frequency of the
 * request. They become a row of tickers over a row of headers. The names and codes stay above, to tell yields by.
 */
export function withDatastreamHeader(grid: Grid): Grid {
  const labelOf = (row: Row) => String(cellAt(row, 0)).toLowerCase();
  const labelled = grid.rows.slice(0, 12).filter((row) => LABEL.test(labelOf(row)));
  const [names, codes] = ["name", "code"].map((label) => labelled.find((row) => labelOf(row) === label));
  const named = codes ?? names;
  if (!named || new Set(labelled.map(labelOf)).size < 2) return grid;
  const data = grid.rows.slice(grid.rows.indexOf(labelled[labelled.length - 1]) + 1);
  if (!readWrittenDate(cellAt(data[0], 0))) return grid;
  if (!codes) return { ...grid, rows: [named, ...data] };
  const parts = codes.cells.slice(1).map((code, i) => partsOf(code === "" ? cellAt(names, i + 1) : code));
  const tickers = { line: codes.line, cells: ["Ticker", ...parts.map(({ symbol }) => symbol)] };
  const header = { line: codes.line, cells: ["Date", ...parts.map(({ title }) => title ?? "Close")] };
  return { ...grid, rows: [...(names ? [names] : []), codes, tickers, header, ...data] };
}
