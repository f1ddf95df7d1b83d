import { type ReactNode, useState } from "react";
import { type Cell, downloadCsv } from "../download.ts";
import { count, type Format, fixed, NONE, pValue } from "../format.ts";
import { adjust } from "../state/place.ts";
import { Badge } from "./badges.tsx";

export interface Header {
  readonly name: string;
  readonly isNumber?: boolean;
  readonly hasBars?: boolean;
  readonly sort?: () => void;
  readonly sorted?: "ascending" | "descending";
}

/** The frame of a table whose rows are drawn elsewhere. On a narrow screen each row of a wide one is a block. */
export function TableFrame({ headers, children }: { headers: readonly Header[]; children: ReactNode }) {
  // The style sheet labels the cells of a block with these.
  const labels = Object.fromEntries(headers.map(({ name }, i) => [`--column-${i + 1}`, JSON.stringify(name)]));
  return (
    <div className="scroll">
      <table className={headers.length > 4 ? "wide" : undefined} style={labels}>
        <thead>
          <tr>
            {headers.map(({ name, isNumber, hasBars, sort, sorted }) => (
              <th key={name} scope="col" className={isNumber ? "number" : undefined} aria-sort={sorted}>
                {sort ? (
                  <button type="button" onClick={sort}>
                    {name}
                  </button>
                ) : (
                  name
                )}
                {hasBars && <span className="bars" />}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>{children}</tbody>
      </table>
    </div>
  );
}

export interface Column<Row> {
  readonly name: string;
  /** What the column is sorted by, and what its file holds. */
  readonly value?: (row: Row) => Cell;
  /** Makes it a column of numbers. */
  readonly format?: Format;
  /** In place of the plain value. */
  readonly show?: (row: Row) => ReactNode;
  /** Draws each number as a bar too. */
  readonly bars?: boolean;
}

interface Props<Row> {
  readonly rows: readonly Row[];
  /** The first names its row. */
  readonly columns: readonly (Column<Row> | false)[];
  readonly isChosen?: (row: Row) => boolean;
  /** How many rows to show until all are asked for. */
  readonly first?: number;
  /** Offers the table as a file of this name. */
  readonly file?: string;
}

/** Bars from a common zero, on which the values of a column lie side by side. */
function barsOf(values: readonly Cell[]) {
  const numbers = values.filter((value) => typeof value === "number");
  const low = Math.min(0, ...numbers);
  const range = Math.max(0, ...numbers) - low || 1;
  return (value: number) => (
    <span className="bars" aria-hidden="true">
      <span
        className={value < 0 ? "below" : undefined}
        style={{ left: `${(100 * (Math.min(0, value) - low)) / range}%`, width: `${(100 * Math.abs(value)) / range}%` }}
      />
    </span>
  );
}

function cellsOf<Row>({ value, format, show, bars }: Column<Row>, rows: readonly Row[]): (row: Row) => ReactNode {
  const bar = bars && value ? barsOf(rows.map(value)) : undefined;
  return (row) => {
    const held = value?.(row);
    if (show) return show(row);
    if (!format || typeof held !== "number") return held ?? NONE;
    return (
      <>
        {format(held)}
        {bar?.(held)}
      </>
    );
  };
}

/** Rows under columns. A column of numbers sorts when its name is pressed. */
export function Table<Row>({ rows, isChosen, first = 15, file, ...props }: Props<Row>) {
  const columns = props.columns.filter((column) => !!column);
  const [order, setOrder] = useState<{ name: string; sign: number }>();
  const [showsAll, setShowsAll] = useState(false);
  const sortBy = columns.find(({ name }) => name === order?.name)?.value;
  const rank = (row: Row) => (order?.sign ?? 0) * Number(sortBy?.(row) ?? Number.NaN);
  // Rows without a value come last either way.
  const isBlank = (row: Row) => Number(Number.isNaN(rank(row)));
  const sorted = [...rows.entries()].sort(([, a], [, b]) => isBlank(a) - isBlank(b) || rank(a) - rank(b) || 0);
  const shown = showsAll || rows.length <= first + 2 ? sorted : sorted.slice(0, first);
  const cells = columns.map((column) => cellsOf(column, rows));
  const headers = columns.map(({ name, format, value, bars }): Header => {
    const sign = order?.name === name ? order.sign : 0;
    return {
      name,
      isNumber: Boolean(format),
      hasBars: bars,
      sort: format && value && rows.length > 3 ? () => setOrder({ name, sign: -sign || -1 }) : undefined,
      sorted: sign === 0 ? undefined : sign > 0 ? "ascending" : "descending",
    };
  });
  const filed = columns.filter(({ value }) => value);
  const table = () => [
    filed.map(({ name }) => name),
    ...sorted.map(([, row]) => filed.map(({ value }) => value?.(row))),
  ];

  return (
    <div>
      <TableFrame headers={headers}>
        {shown.map(([place, row]) => (
          <tr key={place} className={isChosen?.(row) ? "chosen" : undefined}>
            <th scope="row">{cells[0](row)}</th>
            {columns.slice(1).map(({ name, format }, i) => (
              <td key={name} className={format ? "number" : undefined}>
                {cells[i + 1](row)}
              </td>
            ))}
          </tr>
        ))}
      </TableFrame>
      <div className="under">
        {shown.length < rows.length && (
          <button type="button" className="link" onClick={() => setShowsAll(true)}>
            Show all {count(rows.length)}
          </button>
        )}
        {file && (
          <button type="button" className="quiet" onClick={() => downloadCsv(file, table())}>
            CSV
          </button>
        )}
      </div>
    </div>
  );
}

/** A row's name, as the button that chooses it. */
export function Choose({ chosen, choose, children }: { chosen: boolean; choose: () => void; children: ReactNode }) {
  return (
    <button type="button" className="link" aria-pressed={chosen} onClick={choose}>
      {children}
    </button>
  );
}

export interface TestRow {
  readonly name: string;
  readonly question: string;
  readonly statistic?: number | null;
  readonly pValue?: number | null;
  readonly fails: boolean;
}

export function TestTable({ tests }: { tests: readonly TestRow[] }) {
  return (
    <Table
      rows={tests}
      columns={[
        {
          name: "Test",
          show: ({ name, question }) => (
            <>
              {name}
              <small>{question}</small>
            </>
          ),
        },
        { name: "Statistic", value: (test) => test.statistic, format: fixed },
        { name: "p-value", value: (test) => test.pValue, format: pValue },
        {
          name: "At 5%",
          show: (test) =>
            test.pValue == null ? (
              <Badge>Undefined</Badge>
            ) : (
              <Badge tone={test.fails ? "bad" : "good"}>{test.fails ? "Fails" : "Passes"}</Badge>
            ),
        },
      ]}
    />
  );
}

/** Pages by a parameter of the address. Each page is a step of the history, so Back is the page before. */
export function Pager({
  name = "after",
  after,
  pageInfo,
}: {
  name?: string;
  after?: string;
  pageInfo: { endCursor?: string | null; hasNextPage: boolean };
}) {
  if (!after && !pageInfo.hasNextPage) return null;
  const turnTo = (cursor?: string | null) => () => adjust({ [name]: cursor ?? undefined }, { kept: true });
  return (
    <nav className="pager" aria-label="Pages">
      <button type="button" disabled={!after} onClick={turnTo()}>
        First page
      </button>
      <button type="button" disabled={!pageInfo.hasNextPage} onClick={turnTo(pageInfo.endCursor)}>
        Next page
      </button>
    </nav>
  );
}
