import { type Money, moneyIn } from "../../format.ts";
import type { ModelSpec, PortfolioMethod, PortfolioQuery } from "../../generated/graphql.ts";
import { pretrained } from "../../models.ts";
import type { Params } from "../../state/place.ts";

export type Book = NonNullable<PortfolioQuery["portfolio"]>;

export const METHODS: Record<PortfolioMethod, string> = {
  FILTERED_HISTORICAL: "Default, filtered",
  PLAIN_FILTERED: "Plain filtered",
  HISTORICAL: "Historical",
  DCC: "DCC",
};

/** What each tab of a portfolio is given. */
export interface TabProps {
  readonly book: Book;
  readonly money: Money;
  readonly params: Params;
  /** The variables that its queries of risk have in common. */
  readonly measure: {
    name: string;
    asOf?: string;
    confidence: number;
    horizon: number;
    method: PortfolioMethod;
    model?: ModelSpec;
  };
}

export function tabProps(book: Book, params: Params): TabProps {
  const measure = {
    name: book.name,
    asOf: params.asOf,
    confidence: Number(params.confidence ?? 0.99),
    horizon: Number(params.horizon ?? 1),
    method: (params.method ?? "FILTERED_HISTORICAL") as PortfolioMethod,
    model: pretrained(params.checkpoint),
  };
  return { book, money: moneyIn(book.currency), params, measure };
}

export const heldSymbols = ({ positions }: Book) => [...new Set(positions.flatMap(({ symbol }) => symbol ?? []))];

export const latestClose = ({ positions }: Book) =>
  positions
    .flatMap(({ index }) => index?.lastDate ?? [])
    .sort()
    .at(-1);

export const tagKeys = ({ positions }: Pick<Book, "positions">) => [
  ...new Set(positions.flatMap(({ tags }) => tags.map(({ key }) => key))),
];
