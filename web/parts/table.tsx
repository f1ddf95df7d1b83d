import type { ReactNode } from "react";
import { fixed, pValue } from "../format.ts";
import { adjust } from "../state/place.ts";
import { Badge } from "./badges.tsx";

/** A column whose name starts with # holds numbers. Give its cells the class `number` too. */
export function Table({ columns, children }: { columns: readonly string[]; children: ReactNode }) {
  const names = columns.map((name) => name.replace(/^#/, ""));
  // On a narrow screen each row of a wide table is a block, whose cells the style sheet labels with these.
  const labels = Object.fromEntries(names.map((name, i) => [`--column-${i + 1}`, JSON.stringify(name)]));
  return (
    <div className="scroll">
      <table className={columns.length > 4 ? "wide" : undefined} style={labels}>
        <thead>
          <tr>
            {names.map((name, i) => (
              <th key={name} scope="col" className={columns[i] === name ? undefined : "number"}>
                {name}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>{children}</tbody>
      </table>
    </div>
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
    <Table columns={["Test", "#Statistic", "#p-value", "At 5%"]}>
      {tests.map((test) => (
        <tr key={test.name}>
          <th scope="row">
            {test.name}
            <small>{test.question}</small>
          </th>
          <td className="number">{fixed(test.statistic)}</td>
          <td className="number">{pValue(test.pValue)}</td>
          <td>
            {test.pValue == null ? (
              <Badge>Undefined</Badge>
            ) : (
              <Badge tone={test.fails ? "bad" : "good"}>{test.fails ? "Fails" : "Passes"}</Badge>
            )}
          </td>
        </tr>
      ))}
    </Table>
  );
}

/** Pages by the parameter `after`. Each page is a step of the history, so Back is the page before. */
export function Pager({
  after,
  pageInfo,
}: {
  after?: string;
  pageInfo: { endCursor?: string | null; hasNextPage: boolean };
}) {
  if (!after && !pageInfo.hasNextPage) return null;
  const turnTo = (cursor?: string | null) => () => adjust({ after: cursor ?? undefined }, { kept: true });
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
