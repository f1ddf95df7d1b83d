import { type Cell, cellAt, faultAt, folded, quoted, type Row, westernised } from "./grid.ts";
import { type DecimalMark, option } from "./options.ts";

const PLAIN = /^-?\d+(\.\d+)?$/;
const MISSING =
  /^([-.?*_x\s]*|#.*|\$+er:.*|<?n[./\s]?[adv]\.?>?|nan|nat|null|nil|none|missing|undefined|empty|void|\(blank\)|\\n|n\.?c\.?|k\.?a\.?|s\/d|b\/d|н\/д|no data|not available|closed|(bank )?holiday|brak( danych)?)$/;
/** What statistical agencies and Fortran programs write for a missing value. */
const SENTINELS = new Set([-99.99, -999, -999.99, -9999, -99999]);
const CURRENCY =
  /[A-Z]{0,3}\p{Sc}|\b(?:USD|EUR|GB[PpX]|JPY|CHF|CAD|AUD|NZD|CNY|HKD|SGD|INR|BRL|MXN|ZAR|SEK|NOK|DKK|PLN|CZK|HUF|TRY|RUB|KRW|TL|RM|Rp|Rs|kr|Fr|Ft)(?![A-Za-z])\.?|zł|Kč|руб\.?|[円元원]/gu;
const MULTIPLES: Readonly<Record<string, number>> = { K: 1e3, M: 1e6, B: 1e9, T: 1e12, 万: 1e4, 亿: 1e8, 億: 1e8 };
const WRITTEN = /^([+-]?)\s*([\d.,][\d.,'’\s]*?)(e[+-]?\d+)?\s*([%KMBT万亿億]?)(-?)$/i;
/** Whole digits in threes, or in India's twos, then any decimals. */
const WELL_FORMED = {
  POINT: /^(\d*|[1-9]\d{0,2}([,_]\d{2,3})*[,_]\d{3})(\.\d*)?$/,
  COMMA: /^(\d*|[1-9]\d{0,2}([._]\d{3})+)(,\d*)?$/,
};

export function isMissing(cell: Cell): boolean {
  return (
    typeof cell === "string" && cell.length < 60 && MISSING.test(folded(westernised(cell)).replace(/^\p{Sc}/u, ""))
  );
}

interface WrittenNumber {
  /** Digits, points and commas, with "_" for any other thousands mark. */
  readonly digits: string;
  readonly negative: boolean;
  readonly exponent: string;
  readonly suffix: string;
}

function dissect(cell: string): WrittenNumber | null {
  if (cell.length > 60) return null;
  const text = westernised(cell).replace(CURRENCY, "").replace(/^'/, "").trim();
  const bracketed = text.startsWith("(") && text.endsWith(")");
  const parts = WRITTEN.exec(bracketed ? text.slice(1, -1).trim() : text);
  if (!parts || !/\d/.test(parts[2])) return null;
  const [, sign, digits, exponent = "", suffix, trailingSign] = parts;
  const negative = bracketed || sign === "-" || trailingSign === "-";
  return { digits: digits.replace(/['’\s]/g, "_"), negative, exponent, suffix: suffix.toUpperCase() };
}

/** The marks under which a cell is a number. */
function marksOf(cell: string): Record<DecimalMark, boolean> {
  const number = PLAIN.test(cell) ? { digits: cell.replace("-", ""), exponent: "" } : dissect(cell);
  const fits = (mark: DecimalMark, thousands: string) =>
    number !== null && WELL_FORMED[mark].test(number.digits) && !(number.exponent && number.digits.includes(thousands));
  return { POINT: fits("POINT", ","), COMMA: fits("COMMA", ".") };
}

export function isNumber(cell: Cell): boolean {
  if (typeof cell === "number" || PLAIN.test(cell)) return true;
  const { POINT, COMMA } = marksOf(cell);
  return POINT || COMMA;
}

/** As `readAnyNumber`, for market data, in which -999 and the like stand for a missing value. */
export function readNumber(cell: Cell, mark: DecimalMark, isVolume = false): number | null {
  const value = readAnyNumber(cell, mark, isVolume);
  return value !== null && SENTINELS.has(value) ? NaN : value;
}

/** NaN where the cell is missing, and null where it is no number. K, M and B count only in a volume. */
export function readAnyNumber(cell: Cell, mark: DecimalMark, isVolume = false): number | null {
  let value: number;
  if (typeof cell === "number" || (mark === "POINT" && PLAIN.test(cell))) value = Number(cell);
  else {
    const number = dissect(cell);
    if (!number) return isMissing(cell) ? NaN : null;
    const multiple = MULTIPLES[number.suffix];
    if (!WELL_FORMED[mark].test(number.digits) || (multiple && !isVolume)) return null;
    const digits = number.digits.replace(mark === "POINT" ? /[,_]/g : /[._]/g, "").replace(",", ".");
    value = (number.negative ? -1 : 1) * Number(digits + number.exponent);
    if (multiple) value = Math.round(value * multiple);
  }
  return Number.isFinite(value) ? value : null;
}

/** The first row of a column that needs each mark, and the first that reads differently under the two. */
type Evidence = Partial<Record<DecimalMark | "ambiguous", Row>>;

function evidenceOf(rows: readonly Row[], column: number): Evidence {
  const evidence: Evidence = {};
  let hundreds = false;
  let onlyUnits = true;
  for (const row of rows) {
    const cell = cellAt(row, column);
    if (typeof cell === "number" || (evidence.POINT && PLAIN.test(cell))) continue;
    if (!/[.,\u066b\u066c\uff0e\uff0c]/.test(cell)) {
      hundreds ||= /^\d{3}$/.test(cell);
      continue;
    }
    const { POINT, COMMA } = marksOf(cell);
    if (POINT || COMMA) evidence[POINT && COMMA ? "ambiguous" : POINT ? "POINT" : "COMMA"] ??= row;
    if (POINT && COMMA) onlyUnits &&= /^\D*\d[.,]/.test(cell);
  }
  const { POINT, COMMA, ambiguous } = evidence;
  // 998 beside 1.002: the mark there parts thousands.
  if (ambiguous && !POINT && !COMMA && hundreds && onlyUnits) {
    evidence[String(cellAt(ambiguous, column)).includes(".") ? "COMMA" : "POINT"] = ambiguous;
  }
  return evidence;
}

export interface NumberContext {
  readonly rows: readonly Row[];
  /** Every column of numbers, used or not. */
  readonly columns: readonly number[];
  readonly given?: DecimalMark | null;
  /** Whether anything about the file, such as its separator or language, suggests decimal commas. */
  readonly continental: boolean;
}

/** Gives the decimal mark of a column: from its own cells where they settle it, and else from the rest of the file. */
export function decimalMarks({ rows, columns, given, continental }: NumberContext) {
  const known = new Map<number, Evidence>();
  const evidence = (column: number) => {
    if (!known.has(column)) known.set(column, evidenceOf(rows, column));
    return known.get(column) as Evidence;
  };
  return (column: number, isVolume = false): DecimalMark => {
    if (given) return given;
    const { POINT, COMMA, ambiguous } = evidence(column);
    const text = (row: Row) => quoted(cellAt(row, column));
    if (POINT && COMMA && !isVolume) {
      const [first, second] = POINT.line < COMMA.line ? [POINT, COMMA] : [COMMA, POINT];
      const fault = `${text(second)} has another decimal mark than ${text(first)} on line ${first.line}.`;
      throw faultAt(second, "MIXED_NUMBERS", `${fault} Write all numbers in one way.`);
    }
    if (POINT || COMMA || !ambiguous) return COMMA && !POINT ? "COMMA" : "POINT";
    const [anyPoint, anyComma] = [columns.some((i) => evidence(i).POINT), columns.some((i) => evidence(i).COMMA)];
    if (anyPoint !== anyComma) return anyPoint ? "POINT" : "COMMA";
    const hasPoint = String(cellAt(ambiguous, column)).includes(".");
    if (isVolume) return hasPoint ? "COMMA" : "POINT";
    if (hasPoint && !continental && !anyComma) return "POINT";
    const readings = (["POINT", "COMMA"] as const).map(
      (mark) => `${mark} for ${readNumber(cellAt(ambiguous, column), mark)}`,
    );
    throw faultAt(
      ambiguous,
      "AMBIGUOUS_NUMBERS",
      `${text(ambiguous)} is ambiguous, and no other number settles whether its mark parts decimals or thousands. ` +
        `Set ${option("decimalMark")} to ${readings.join(" or ")}.`,
    );
  };
}
