import type { Day } from "../../calendar/day.ts";
import { dot } from "../../numerics/statistics.ts";
import type { Series } from "../../series/series.ts";
import { type FactorId, factorsOf, keyOf, type Layout, type Valuation } from "../layout.ts";
import { NEW_LISTING_VOLATILITY } from "../origin.ts";
import type { BookCalendar } from "../positions.ts";
import { CANDIDATES, relationOf } from "../stand-ins.ts";
import { allDays, hasOwnMove, type Track, trackOf, WEEK } from "./track.ts";

// What a book's factors really did, for stress tests. It takes no model, so it serves any history, however short.

/** A book at its latest closes up to `asOf`, as `valueOfBook` gives it. */
export interface ValuedBook {
  readonly layout: Layout;
  readonly valuation: Valuation;
  readonly calendar: BookCalendar;
  readonly asOf: Day | null;
  /** By symbol: those that the layout reads, and any others that a test names. */
  readonly series: ReadonlyMap<string, Series>;
}

/** What a factor's stand-in moves follow. */
export interface Relation {
  /** Places among the tracks, the closest first. */
  readonly related: readonly number[];
  readonly correlation: number;
  /** False where it has too few moves, and the correlation is assumed. */
  readonly isKnown: boolean;
}

interface Filled {
  readonly levels: Float64Array;
  /** For each row whose move is a stand-in. */
  readonly relations: readonly (Relation | undefined)[];
}

/** From this many closes on, a relation is learned from weeks. */
const CLOSES_FOR_WEEKS = 100 * WEEK;
/** A new listing's typical move counts for this many of a series' own. */
const PRIOR_MOVES = 5;

/** In units of their root mean square, which is returned. */
function standardise(moves: Float64Array, count: number, kind: FactorId["kind"]): number {
  const prior = PRIOR_MOVES * NEW_LISTING_VOLATILITY[kind] ** 2;
  const unit = Math.sqrt((prior + dot(moves, moves)) / (PRIOR_MOVES + count));
  for (let row = 0; row < moves.length; row++) moves[row] /= unit;
  return unit;
}

/** A track's moves over periods, each on its last row and scaled to one row. */
function periodMoves({ levels, closes, kind }: Track) {
  const stride = closes.length >= CLOSES_FOR_WEEKS ? WEEK : 1;
  const rows = closes.filter((_, i) => (closes.length - 1 - i) % stride === 0);
  const moves = new Float64Array(levels.length);
  for (let i = 1; i < rows.length; i++) {
    moves[rows[i]] = (levels[rows[i]] - levels[rows[i - 1]]) / Math.sqrt(rows[i] - rows[i - 1]);
  }
  return { rows, moves, unit: standardise(moves, rows.length, kind) };
}

/** Where a gap ends, the series says what it did across it. What the stand-ins miss of that is spread evenly. */
function bridgeGaps(moves: Float64Array, { closes, levels, unknown }: Track): void {
  for (let i = 1; i < closes.length; i++) {
    const [before, after] = [closes[i - 1], closes[i]];
    if (!unknown[before + 1]) continue;
    let missed = levels[after] - levels[before];
    for (let row = before + 1; row <= after; row++) missed -= moves[row];
    for (let row = before + 1; row <= after; row++) moves[row] += missed / (after - before);
  }
}

export class Past {
  readonly book: ValuedBook;
  readonly days: Int32Array;
  /** The layout's factors, then any others. */
  readonly tracks: readonly Track[];
  /** The places of the factors that some position depends on, the largest exposure first. */
  readonly held: readonly number[];
  /** Those that stand-ins may follow: the series that were named, then the holdings' own. */
  readonly leaders: readonly number[];
  readonly #filled = new Map<number, Filled>();
  readonly #shocks = new Map<number, Float64Array>();
  #leadersByRow?: (readonly number[])[];

  /** It reads no close after `last`. `named` need not be held. */
  constructor(book: ValuedBook, last: Day | null, named: readonly FactorId[] = []) {
    const { layout, valuation, series } = book;
    const ids = [...new Map([...layout.factors, ...named].map((id) => [keyOf(id), id])).values()];
    const seriesOf = ({ symbol }: FactorId) => series.get(symbol) as Series;
    const positions = layout.holdings.filter((_, i) => valuation.amounts[i] !== 0);
    const largestFirst = (places: number[]) =>
      [...new Set(places)].sort((a, b) => Math.abs(valuation.byFactor[b]) - Math.abs(valuation.byFactor[a]) || a - b);
    const own = largestFirst(positions.flatMap((placed) => placed.factor ?? factorsOf(placed)));
    const keys = ids.map(keyOf);
    this.book = book;
    this.held = largestFirst(positions.flatMap(factorsOf));
    this.leaders = [...new Set([...named.map((id) => keys.indexOf(keyOf(id))), ...own])];
    // A position of zero adds no date, and its track is drawn on the dates of the others.
    const read = new Set([...this.held, ...this.leaders]);
    this.days = allDays(
      [...read].map((f) => seriesOf(ids[f])),
      last ?? Infinity,
    );
    this.tracks = ids.map((id) => trackOf(id, seriesOf(id), this.days));
  }

  placeOf(id: FactorId): number {
    return this.tracks.findIndex((track) => keyOf(track) === keyOf(id));
  }

  /** Whether the data say where some holding, or some series that was named, stood on a row. */
  covers(row: number): boolean {
    return this.leaders.some((f) => this.tracks[f].unknown[row] === 0);
  }

  /** A factor's levels, of which those from row `first` to row `last` will be read, with stand-ins where it has none. */
  levelsOf(factor: number, first = 0, last = this.days.length - 1): Float64Array {
    const { levels, unknown } = this.tracks[factor];
    return unknown.subarray(first, last + 1).includes(1) ? this.#fill(factor).levels : levels;
  }

  /** What a factor's first stand-in after row `first` follows. */
  relationAfter(factor: number, first: number): Relation | undefined {
    return this.#fill(factor).relations.find((relation, row) => row > first && relation);
  }

  /** A factor's own moves in units of its usual one, and zero elsewhere. A crisis keeps its size in them. */
  #shocksOf(factor: number): Float64Array {
    const known = this.#shocks.get(factor);
    if (known) return known;
    const track = this.tracks[factor];
    const moves = track.levels.map((level, row) => (hasOwnMove(track, row) ? level - track.levels[row - 1] : 0));
    standardise(moves, track.closes.length, track.kind);
    this.#shocks.set(factor, moves);
    return moves;
  }

  /** For each row, the first leaders that have a move of their own. Rows with the same ones share one list. */
  #candidates(): (readonly number[])[] {
    if (this.#leadersByRow) return this.#leadersByRow;
    const lists = new Map<string, number[]>();
    this.#leadersByRow = Array.from(this.days, (_, row) => {
      const present = this.leaders.filter((f) => hasOwnMove(this.tracks[f], row)).slice(0, CANDIDATES);
      const list = lists.get(present.join()) ?? present;
      lists.set(present.join(), list);
      return list;
    });
    return this.#leadersByRow;
  }

  /**
   * The stand-ins of the scenarios, with two differences. They follow the related series' real moves, which are as
   * large as the crisis was. And they have no residual, whose draw could turn a crash into a gain.
   */
  #fill(factor: number): Filled {
    const known = this.#filled.get(factor);
    if (known) return known;
    const { days, tracks } = this;
    const track = tracks[factor];
    const own = periodMoves(track);
    const relate = (candidates: readonly number[]) => {
      const ones = new Float64Array(candidates.length + 1).fill(1);
      const line = relationOf(0, [...ones.keys()].slice(1), days.length, {
        // At this pace it is compared with the others period by period.
        factors: [factor, ...candidates].map((f) => ({ ...tracks[f], pace: 1 / WEEK })),
        shocks: [own.moves, ...candidates.map((f) => this.#shocksOf(f))],
        observed: [own.rows],
        days,
        shares: ones,
        materiality: ones,
      });
      const related = line.related.map((place) => candidates[place - 1]);
      return { ...line, relation: { related, correlation: line.correlation, isKnown: line.isKnown } };
    };

    const candidates = this.#candidates();
    const lines = new Map<readonly number[], ReturnType<typeof relate>>();
    const relations: Relation[] = [];
    const moves = new Float64Array(days.length);
    for (let row = 1; row < days.length; row++) {
      if (hasOwnMove(track, row)) {
        moves[row] = track.levels[row] - track.levels[row - 1];
        continue;
      }
      const line = lines.get(candidates[row]) ?? relate(candidates[row]);
      lines.set(candidates[row], line);
      moves[row] = own.unit * line.slope * line.blend[row];
      relations[row] = line.relation;
    }
    bridgeGaps(moves, track);
    for (let row = 1; row < days.length; row++) moves[row] += moves[row - 1];
    this.#filled.set(factor, { levels: moves, relations });
    return { levels: moves, relations };
  }
}
