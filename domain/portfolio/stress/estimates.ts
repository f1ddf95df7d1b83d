import { type Day, formatDay } from "../../calendar/day.ts";
import type { Notice } from "../../errors.ts";
import { sum } from "../../numerics/statistics.ts";
import { groupCautions } from "../../series/cautions.ts";
import { firstFew } from "../../series/findings.ts";
import type { Past, Relation } from "./past.ts";
import type { BookStress } from "./result.ts";

// How much of a replay rests on stand-ins, and on what those rest.

/** Below this, a stand-in explains under a tenth of a holding's variance. */
const WEAK_CORRELATION = 0.3;
/** A replay that explains less of the book's risk is called unsure. */
const SURE_SHARE = 0.5;
/** One that explains less says nothing of its event: oil alone would have shares gain on Black Monday. */
export const TELLING_SHARE = 0.2;

interface Rows {
  readonly first: number;
  readonly last: number;
}

function standInMessage({ tracks, days }: Past, factor: number, first: number, relation?: Relation): string {
  const { symbol, closes } = tracks[factor];
  const lack = closes[0] > first ? `begins on ${formatDay(days[closes[0]])}` : "has no closes for one end of the span";
  if (!relation?.related.length) {
    return `${symbol} ${lack}, and no related series can stand in for it. Name one in \`proxies\` (--proxy).`;
  }
  const { related, correlation, isKnown } = relation;
  const doubt =
    correlation < WEAK_CORRELATION
      ? " That is too weak to show its risk: name a closer series in `proxies` (--proxy)."
      : "";
  return (
    `${symbol} ${lack}. Where it has none, its move is that expected from ${firstFew(related, (f) => tracks[f].symbol)} ` +
    `(${isKnown ? "a" : "an assumed"} correlation of ${correlation.toFixed(2)}), without any news of its own.${doubt}`
  );
}

function unsureMessage(explainedShare: number, from: Day, to: Day): string {
  return (
    `The data from ${formatDay(from)} to ${formatDay(to)} explain only ${Math.floor(100 * explainedShare)}% of the ` +
    "positions' risk, so the true figure could be far off. Name longer series like the holdings in `proxies` (--proxy)."
  );
}

function summaryOf({ holdings }: Pick<BookStress, "holdings">): string {
  const estimated = holdings.filter((each) => each.estimated);
  const gross = (list: typeof holdings) => sum(list.map(({ profit }) => Math.abs(profit)));
  const share = Math.round((100 * gross(estimated)) / (gross(holdings) || 1));
  return (
    `The moves of ${estimated.length} of ${holdings.length} positions are estimates. ` +
    `They make ${share}% of the positions' gains and losses.`
  );
}

/** `estimated` are the held factors that lack one end of the span. */
export async function estimatesIn(
  past: Past,
  outcome: Pick<BookStress, "holdings">,
  estimated: readonly number[],
  { first, last }: Rows,
): Promise<{ explainedShare: number; notices: Notice[] }> {
  if (estimated.length === 0) return { explainedShare: 1, notices: [] };
  const { book, tracks, held, days } = past;
  const riskOf = (f: number) => Math.abs(book.valuation.byFactor[f]) * tracks[f].volatility;
  const code = "MOVES_ESTIMATED";
  const cautions = [];
  let unexplained = 0;
  for (const f of estimated) {
    const standIns = (await past.relationsOf(f, first, last)).filter((relation) => relation !== undefined);
    unexplained += (riskOf(f) * sum(standIns.map(({ correlation }) => 1 - correlation ** 2))) / (last - first);
    cautions.push({ code, symbol: tracks[f].symbol, message: standInMessage(past, f, first, standIns[0]) } as const);
  }
  const explainedShare = Math.max(1 - unexplained / (sum(held.map(riskOf)) || 1), 0);
  const doubts: Notice[] =
    explainedShare < SURE_SHARE
      ? [{ code: "REPLAY_UNSURE", message: unsureMessage(explainedShare, days[first], days[last]) }]
      : [];
  return { explainedShare, notices: [...doubts, { code, message: summaryOf(outcome) }, ...groupCautions(cautions)] };
}
