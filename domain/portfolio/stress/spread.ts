import type { Day } from "../../calendar/day.ts";
import { checkLimit } from "../../checks.ts";
import { DomainError, type Notice } from "../../errors.ts";
import { addScaled, sumOfProducts } from "../../numerics/columns.ts";
import { cholesky, inner, type Matrix, multiply, solveCholesky, type Vector } from "../../numerics/small-matrix.ts";
import { HALF_LIFE } from "../../risk/age-weighted.ts";
import { firstFew } from "../../series/findings.ts";
import { LEAST_MOVES } from "../stand-ins.ts";
import type { Move } from "./moves.ts";
import type { Past } from "./past.ts";
import { type Track, WEEK } from "./track.ts";

// The moves to expect of some factors given those of others: a regression on their overlapping weekly moves.
// It takes the moves as they were, not at today's volatilities, whose ratios say little of a crash after a calm.

/** Older weeks would weigh a sixteenth or less. */
const ROWS = 4 * HALF_LIFE;
const MOST_NAMED = 100;
const RIDGE = 0.1;
const PASSES = 6;
/** In weekly standard deviations: beyond what any market has done, as the break of a peg is. */
const FAR_BEYOND = 30;

/**
 * Solves `correlation x = shocks` by iterated ridge regression. Of a direction with the eigenvalue e it keeps
 * 1 - (RIDGE / (e + RIDGE))^PASSES: all of one in which the series do move, and next to none of one in which they do not.
 */
function solveDamped(correlation: Matrix, shocks: Vector): number[] {
  const lower = cholesky(correlation.map((row, i) => row.with(i, row[i] + RIDGE))) as Matrix;
  let solution = shocks.map(() => 0);
  for (let pass = 0; pass < PASSES; pass++) {
    const previous = solution;
    solution = solveCholesky(
      lower,
      shocks.map((shock, i) => shock + RIDGE * previous[i]),
    );
  }
  return solution;
}

/** The weeks that end on these rows, each with the root of its weight. */
interface Weeks {
  readonly ends: Int32Array;
  readonly roots: Float64Array;
}

function weeksEnding(ends: Int32Array): Weeks {
  const weights = Float64Array.from(ends, (row) => 2 ** ((row - ends[ends.length - 1]) / HALF_LIFE));
  const total = weights.reduce((a, b) => a + b, 0);
  return { ends, roots: weights.map((weight) => Math.sqrt(weight / total)) };
}

async function weeklyMoves(past: Past, factor: number, { ends, roots }: Weeks): Promise<Float64Array> {
  const starts = ends.map((row) => row - WEEK);
  return (await past.movesOf(factor, starts, ends)).map((move, t) => roots[t] * move);
}

/** Whether a track has a move over the week that ends on a row. A weekly series' lags between its closes. */
function weeksOf({ unknown, closes }: Track): (row: number) => boolean {
  const isSparse = 2 * closes.length < closes[closes.length - 1] - closes[0];
  const own = isSparse ? new Set(closes) : null;
  return (row) => (own ? own.has(row) && own.has(row - WEEK) : unknown[row] === 0 && unknown[row - WEEK] === 0);
}

/** A factor's expected move is the product of its own weekly moves with `key`. */
async function regressionOn(past: Past, moves: readonly Move[], weeks: Weeks) {
  const columns = moves.map(() => new Float64Array(weeks.ends.length));
  for (const [i, { legs }] of moves.entries()) {
    for (const leg of legs) addScaled(columns[i], await weeklyMoves(past, past.placeOf(leg), weeks), leg.exponent);
  }
  const spreads = columns.map((column) => Math.sqrt(sumOfProducts(column, column)));
  const inverses = spreads.map((spread) => (spread > 0 ? 1 / spread : 0));
  const correlation = columns.map((a, i) => columns.map((b, j) => sumOfProducts(a, b) * inverses[i] * inverses[j]));
  const shocks = moves.map(({ size }, i) => size * inverses[i]);
  const solution = solveDamped(correlation, shocks);
  const key = new Float64Array(weeks.ends.length);
  for (const [i, column] of columns.entries()) addScaled(key, column, solution[i] * inverses[i]);
  const unexplained = multiply(correlation, solution).map((fitted, i) => shocks[i] - fitted);
  return { weeks, key, spreads, shocks, unexplained };
}

function doubtsOf(
  moves: readonly Move[],
  { spreads, shocks, unexplained }: Awaited<ReturnType<typeof regressionOn>>,
): Notice[] {
  const notices: Notice[] = [];
  const named = (isMeant: (i: number) => boolean) =>
    firstFew(
      moves.filter((_, i) => isMeant(i)),
      ({ symbol }) => symbol,
    );
  const unheardOf = named((i) => Math.abs(moves[i].size) > FAR_BEYOND * spreads[i]);
  if (unheardOf) {
    const message =
      `The move of ${unheardOf} is over ${FAR_BEYOND} times a usual week's, so the past says little of how the rest ` +
      "would follow. Name their moves too, or set `spread: false` (--no-spread).";
    notices.push({ code: "SPREAD_UNSURE", message });
  }
  const typical = Math.sqrt(inner(shocks, shocks) / shocks.length);
  const atOdds = named((i) => Math.abs(unexplained[i]) > 0.1 * typical);
  if (atOdds) {
    const message =
      `The moves of ${atOdds} are at odds with how closely the named series move together. Each gets the move that ` +
      "it was given, and the other holdings follow what those have in common.";
    notices.push({ code: "MOVES_AT_ODDS", message });
  }
  return notices;
}

export interface SpreadMoves {
  /** For each track; zero but for the targets. */
  readonly moves: Float64Array;
  /** The targets with too few weeks beside the named series, whose stand-ins served. */
  readonly estimated: readonly number[];
  /** The first date that was learned from. */
  readonly from: Day;
  readonly notices: readonly Notice[];
}

export async function spreadTo(past: Past, moves: readonly Move[], targets: readonly number[]): Promise<SpreadMoves> {
  const { days, tracks } = past;
  checkLimit("The number of moves to spread (or set `spread: false`)", moves.length, MOST_NAMED);
  const named = moves.flatMap(({ legs }) => legs.map((leg) => weeksOf(tracks[past.placeOf(leg)])));
  const ends = Int32Array.from(days.keys())
    .filter((row) => named.every((hasWeek) => hasWeek(row)))
    .slice(-ROWS);
  if (ends.length < LEAST_MOVES) {
    throw new DomainError(
      "SERIES_TOO_SHORT",
      `To spread a shock takes ${LEAST_MOVES + WEEK} closes of ${firstFew(moves, ({ symbol }) => symbol)} together. ` +
        "Import more history, or set `spread: false` (--no-spread).",
    );
  }
  const whole = await regressionOn(past, moves, weeksEnding(ends));
  const expected = new Float64Array(tracks.length);
  const estimated: number[] = [];
  for (const f of targets) {
    const own = ends.filter(weeksOf(tracks[f]));
    const isShort = own.length < LEAST_MOVES;
    if (isShort) estimated.push(f);
    const { weeks, key } =
      isShort || own.length === ends.length ? whole : await regressionOn(past, moves, weeksEnding(own));
    expected[f] = sumOfProducts(key, await weeklyMoves(past, f, weeks));
  }
  const message =
    `These have too few days beside the named series to tell how they follow them, so their moves are stand-ins: ` +
    `${firstFew(estimated, (f) => tracks[f].symbol, 20)}.`;
  const guessed: Notice[] = estimated.length > 0 ? [{ code: "MOVES_ESTIMATED", message }] : [];
  return { moves: expected, estimated, from: days[ends[0] - WEEK], notices: [...doubtsOf(moves, whole), ...guessed] };
}
