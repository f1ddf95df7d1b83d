import { choices } from "../choices.ts";
import { DomainError } from "../errors.ts";
import { sum } from "../numerics/statistics.ts";
import { majorOf } from "../series/currency.ts";
import type { HoldingRisk } from "./book-risk.ts";
import type { Contributions } from "./measures.ts";
import type { Holding } from "./positions.ts";

/** Names the group of a holding. Null gathers those that have none. */
export type Grouping = (holding: Holding) => string | null;

export const byTag =
  (key: string): Grouping =>
  ({ tags }) =>
    tags.find((tag) => tag.key === key)?.value ?? null;

/** Pence count as pounds. */
export const byCurrency: Grouping = ({ currency }) => majorOf(currency);
export const bySymbol: Grouping = (holding) => (holding.kind === "CASH" ? null : holding.symbol);

export const tagKeysOf = (holdings: readonly Holding[]): string[] => [
  ...new Set(holdings.flatMap(({ tags }) => tags.map(({ key }) => key))),
];

/** `byTag`, for a key that a user gave: a mistyped one must not pass for a book of one group. */
export function byKnownTag(holdings: readonly Holding[], key: string): Grouping {
  const keys = tagKeysOf(holdings);
  if (keys.includes(key)) return byTag(key);
  throw new DomainError(
    "BAD_TAG",
    `No position has the tag ${JSON.stringify(key.slice(0, 80))}. ${choices(keys, key)}`,
  );
}

/** The places of each group's holdings. Every holding is in one. */
export function groupsOf(holdings: readonly Holding[], grouping: Grouping): Map<string | null, number[]> {
  const groups = new Map<string | null, number[]>();
  holdings.forEach((holding, row) => {
    const name = grouping(holding);
    if (!groups.get(name)?.push(row)) groups.set(name, [row]);
  });
  return groups;
}

export interface RiskGroup extends Contributions {
  readonly name: string | null;
  readonly positionCount: number;
  readonly value: number;
}

/** The largest part of the VaR first. `risks` leave out cash in the book's own currency, which adds only its value. */
export function riskGroups(
  holdings: readonly Holding[],
  risks: readonly HoldingRisk[],
  grouping: Grouping,
): RiskGroup[] {
  const byRow = new Map(risks.map((risk) => [risk.row, risk]));
  const valueAt = (row: number) => {
    const holding = holdings[row];
    return byRow.get(row)?.value ?? (holding.kind === "CASH" ? holding.quantity * holding.route.factor : 0);
  };
  const groups = [...groupsOf(holdings, grouping)].map(([name, rows]): RiskGroup => {
    const total = (part: keyof Contributions) => sum(rows.map((row) => byRow.get(row)?.[part] ?? 0));
    return {
      name,
      positionCount: rows.length,
      value: sum(rows.map(valueAt)),
      volatilityContribution: total("volatilityContribution"),
      valueAtRiskContribution: total("valueAtRiskContribution"),
      expectedShortfallContribution: total("expectedShortfallContribution"),
    };
  });
  return groups.sort((a, b) => b.valueAtRiskContribution - a.valueAtRiskContribution);
}

export interface ProfitGroup {
  readonly name: string | null;
  readonly profit: number;
  /** The move of one of its holdings is a stand-in. */
  readonly estimated: boolean;
}

/** The largest loss first. */
export function profitGroups(
  parts: readonly { readonly holding: Holding; readonly profit: number; readonly estimated: boolean }[],
  grouping: Grouping,
): ProfitGroup[] {
  const holdings = parts.map(({ holding }) => holding);
  return [...groupsOf(holdings, grouping)]
    .map(([name, rows]) => ({
      name,
      profit: sum(rows.map((row) => parts[row].profit)),
      estimated: rows.some((row) => parts[row].estimated),
    }))
    .sort((a, b) => a.profit - b.profit);
}
