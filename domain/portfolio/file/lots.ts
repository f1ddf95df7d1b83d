import type { Notice } from "../../errors.ts";
import { type Cell, faultAt, folded, type Row } from "../../ingest/grid.ts";
import { sum } from "../../numerics/statistics.ts";
import { firstFew } from "../../series/findings.ts";
import { isRoundedSum } from "./other-rows.ts";
import type { FilePosition } from "./position.ts";
import { totalLabelOf } from "./words.ts";

// Some brokers list a position and also the lots that make it up. Both together would count it twice.

export interface Entry {
  readonly row: Row;
  readonly position: FilePosition;
}

const isSummaryLabel = (cell: Cell) =>
  /^(position )?summary$/.test(folded(String(cell))) || totalLabelOf(cell) === "sure";
const isLotLabel = (cell: Cell) => /^((tax|open) ?)?lot( ?(detail|#?\d+))?$/.test(folded(String(cell)));

const hasLabel = ({ row, position }: Entry, isLabel: (cell: Cell) => boolean) =>
  row.cells.some((cell) => cell !== position.input.symbol && isLabel(cell));

/** Whether the two lists hold the same, and not nothing. */
function holdAlike(wholes: readonly Entry[], parts: readonly Entry[]): boolean {
  const totalOf = (entries: readonly Entry[], size: "quantity" | "value" | "dv01") =>
    sum(entries.map(({ position }) => position.input[size] ?? 0));
  const pairs = (["quantity", "value", "dv01"] as const).map((size) => [totalOf(wholes, size), totalOf(parts, size)]);
  return (
    pairs.some(([whole]) => whole !== 0) && pairs.every(([whole, total]) => isRoundedSum(whole, total, parts.length))
  );
}

/** Of one symbol's rows, those that their labels show to repeat the others. Null where no row has a label. */
function labelledRepeats(entries: readonly Entry[]): readonly Entry[] | null {
  const lots = entries.filter((entry) => hasLabel(entry, isLotLabel));
  const summaries = entries.filter((entry) => hasLabel(entry, isSummaryLabel));
  const repeats = lots.length > 0 ? lots : summaries;
  const others = entries.filter((entry) => !repeats.includes(entry));
  if (repeats.length === 0) return null;
  if (others.length === 0) return [];
  if (holdAlike(others, repeats)) return repeats;
  const [{ row, position }] = repeats;
  throw faultAt(
    row,
    "SUMMARY_AND_LOTS",
    `${position.input.symbol} is listed both in lots and as a whole, and the lots do not add up to it. Keep one kind of row.`,
  );
}

/** Whether the first or the last of one symbol's rows is the sum of the rest. */
const looksSummed = (entries: readonly Entry[]) =>
  holdAlike(entries.slice(0, 1), entries.slice(1)) || holdAlike(entries.slice(-1), entries.slice(0, -1));

/** Without labels a sum may be chance, as in lots of 100, 50 and 50. In most of a file's symbols it is not. */
function doubtsAbout(unlabelled: readonly (readonly Entry[])[]): Notice[] {
  const summed = unlabelled.filter(looksSummed);
  if (summed.length === 0) return [];
  const names = firstFew(summed, ([{ position }]) => `${position.input.symbol} (line ${position.line})`);
  const ofSeveral = summed.filter((entries) => entries.length > 2);
  if (ofSeveral.length >= 2 && 2 * summed.length > unlabelled.filter((entries) => entries.length > 1).length) {
    throw faultAt(
      summed[0][0].row,
      "SUMMARY_AND_LOTS",
      `one row is the sum of the others for ${names}, so the file seems to list positions and also their lots. ` +
        "Keep one kind of row. If all are held, add a column that says Lot in every row.",
    );
  }
  const message =
    `One row equals the sum of the others for ${names}. All were counted. ` +
    "If the file lists a position and also its lots, keep one kind of row and save it again.";
  return [{ code: "MAY_COUNT_TWICE", message }];
}

/** The positions, less the rows that repeat others as their lots or their sums. */
export function withoutRepeats(entries: readonly Entry[]): { positions: FilePosition[]; notices: Notice[] } {
  const bySymbol = new Map<string, Entry[]>();
  for (const entry of entries) {
    const { symbol } = entry.position.input;
    if (symbol) bySymbol.set(symbol, [...(bySymbol.get(symbol) ?? []), entry]);
  }
  const groups = [...bySymbol.values()];
  const labelled = groups.map(labelledRepeats);
  const repeats = new Set(labelled.flatMap((each) => each ?? []));
  const notices = doubtsAbout(groups.filter((_, g) => labelled[g] === null));
  if (repeats.size > 0) {
    const lines = firstFew([...repeats], ({ position }) => `line ${position.line} (${position.input.symbol})`);
    notices.push({ code: "ROWS_LEFT_OUT", message: `Left out as lots or sums that repeat other rows: ${lines}.` });
  }
  return { positions: entries.filter((entry) => !repeats.has(entry)).map(({ position }) => position), notices };
}
