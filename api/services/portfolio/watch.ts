import type { Notice } from "../../../domain/errors.ts";
import type { Assessment } from "../../../domain/portfolio/assess.ts";
import type { PositionInput } from "../../../domain/portfolio/check-position.ts";
import {
  type Exchanges,
  factorCautions,
  heldFactors,
  hoursApart,
  riskNotices,
} from "../../../domain/portfolio/notices.ts";
import { groupCautions } from "../../../domain/series/cautions.ts";
import type { Context } from "../../context.ts";
import { requireIndex } from "../series.ts";
import { resolveBook } from "./book.ts";
import type { PortfolioRecord } from "./portfolios.ts";

/** Trades of nothing, which bring markets among a book's factors and change no figure. `symbols` are as stored. */
export async function watchMarkets(context: Context, record: PortfolioRecord, given: readonly string[]) {
  const indices = await Promise.all(given.map((symbol) => requireIndex(context, symbol)));
  const kinds = new Map(indices.map(({ series, revision }) => [series.symbol, revision.kind]));
  const read = new Set((await resolveBook(context, record)).members.map(({ symbol }) => symbol));
  const trades = [...kinds]
    .filter(([symbol]) => !read.has(symbol))
    .map(([symbol, kind]): PositionInput => (kind === "LEVEL" ? { symbol, dv01: 0 } : { symbol, value: 0 }));
  return { symbols: [...kinds.keys()], trades };
}

export const factorPlaceOf = ({ model }: Assessment, symbol: string): number =>
  model.factors.findIndex((factor) => factor.symbol === symbol);

/** The notices of the book's risk, and the like for the `watched` factors. `lateNews` says what unequal hours do. */
export function watchNotices(
  assessment: Assessment,
  watched: readonly number[],
  exchanges: Exchanges,
  lateNews: string,
): Notice[] {
  const { model, outlook } = assessment;
  const held = heldFactors(assessment);
  const others = watched.filter((f) => !held.includes(f));
  const symbols = [...held, ...others].map((f) => model.factors[f].symbol);
  const apart = hoursApart(symbols, exchanges, outlook.originDay);
  const ofHours: Notice[] = apart ? [{ code: "ASYNCHRONOUS_CLOSES", message: `${apart} ${lateNews}` }] : [];
  const replaced = apart ? ["THIN_TAIL", "ASYNCHRONOUS_CLOSES"] : ["THIN_TAIL"];
  return [
    ...riskNotices(assessment, 0.5, exchanges).filter(({ code }) => !replaced.includes(code)),
    ...groupCautions(factorCautions(model, others)),
    ...ofHours,
  ];
}
