import type { Day } from "../../calendar/day.ts";
import { dot } from "../../numerics/statistics.ts";
import type { Series } from "../../series/series.ts";
import { type BookLayout, type FactorId, factorsOf, keyOf, type Valuation } from "../layout.ts";
import type { BookCalendar } from "../positions.ts";
import { CANDIDATES, relationOf } from "../stand-ins.ts";
import type { Pause } from "../work.ts";
import { allDays, hasOwnMove, type Track, trackOf, usualMove, WEEK } from "./track.ts";

// What a book's factors really did, for stress tests. It takes no model, so it serves any history, however short.

/** A book at its latest closes up to `asOf`, as `valueOfBook` gives it. */
export interface ValuedBook {
  readonly layout: BookLayout;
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
const ROWS_PER_TURN = 200;

/** In units of their root mean square, which is returned. */
function standardise(moves: Float64Array, count: number, kind: FactorId["kind"]): number {
  const unit = usualMove(dot(moves, moves), count, kind);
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

/** The factors of a book and any others that a test names, and which of them matter. */
export interface Cast {
  /** The layout's factors, then any others. Every place below is among these. */
  readonly ids: readonly FactorId[];
  /** Those that some position depends on, the largest exposure first. */
  readonly held: readonly number[];
  /** Those that stand-ins may follow: the series that were named, then the holdings' own. */
  readonly leaders: readonly number[];
}

/** `named` need not be held. */
export function castOf({ layout, valuation }: ValuedBook, named: readonly FactorId[]): Cast {
  const byKey = new Map([...layout.factors, ...named].map((id) => [keyOf(id), id]));
  const places = new Map([...byKey.keys()].map((key, f) => [key, f]));
  const positions = layout.holdings.filter((_, i) => valuation.amounts[i] !== 0);
  const largestFirst = (factors: number[]) =>
    [...new Set(factors)].sort((a, b) => Math.abs(valuation.byFactor[b]) - Math.abs(valuation.byFactor[a]) || a - b);
  const own = largestFirst(positions.flatMap((placed) => placed.factor ?? factorsOf(placed)));
  return {
    ids: [...byKey.values()],
    held: largestFirst(positions.flatMap(factorsOf)),
    leaders: [...new Set([...named.map((id) => places.get(keyOf(id)) as number), ...own])],
  };
}

/** The dates up to `last` of the series that matter. A position of zero adds none. */
export function daysOf({ series }: ValuedBook, { ids, held, leaders }: Cast, last: Day | null): Int32Array {
  const read = [...new Set([...held, ...leaders])].map((f) => series.get(ids[f].symbol) as Series);
  return allDays(read, last ?? Infinity);
}

/** Reads no close after the last of `days`. */
export async function pastOf(book: ValuedBook, cast: Cast, days: Int32Array, pause: Pause): Promise<Past> {
  const tracks: Track[] = [];
  for (const id of cast.ids) {
    await pause();
    tracks.push(trackOf(id, book.series.get(id.symbol) as Series, days));
  }
  return new Past(book, cast, days, tracks, pause);
}

export class Past {
  readonly book: ValuedBook;
  readonly days: Int32Array;
  /** For each of the cast's factors. */
  readonly tracks: readonly Track[];
  readonly held: Cast["held"];
  readonly leaders: Cast["leaders"];
  readonly pause: Pause;
  readonly #filled = new Map<number, Promise<Filled>>();
  readonly #shocks = new Map<number, Float64Array>();
  #leadersByRow?: Promise<(readonly number[])[]>;

  constructor(book: ValuedBook, { held, leaders }: Cast, days: Int32Array, tracks: readonly Track[], pause: Pause) {
    this.book = book;
    this.days = days;
    this.tracks = tracks;
    this.held = held;
    this.leaders = leaders;
    this.pause = pause;
  }

  placeOf(id: FactorId): number {
    return this.tracks.findIndex(({ symbol, kind }) => symbol === id.symbol && kind === id.kind);
  }

  /** Whether the data say where some holding, or some series that was named, stood on a row. */
  covers(row: number): boolean {
    return this.leaders.some((f) => this.tracks[f].unknown[row] === 0);
  }

  /** A factor's move from each of the rows `starts` to each of `ends`, with stand-ins where it has none. */
  async movesOf(factor: number, starts: Int32Array, ends: Int32Array): Promise<Float64Array> {
    await this.pause();
    const track = this.tracks[factor];
    const isUnknown = (row: number) => track.unknown[row] === 1;
    const { levels } = starts.some(isUnknown) || ends.some(isUnknown) ? await this.#filledOf(factor) : track;
    const moves = new Float64Array(ends.length);
    for (let t = 0; t < ends.length; t++) moves[t] = levels[ends[t]] - levels[starts[t]];
    return moves;
  }

  /** For each row after `first` up to `last`, what a factor's stand-in follows; undefined where the move is its own. */
  async relationsOf(factor: number, first: number, last: number): Promise<Filled["relations"]> {
    return (await this.#filledOf(factor)).relations.slice(first + 1, last + 1);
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
  async #findCandidates(): Promise<(readonly number[])[]> {
    const lists = new Map<string, number[]>();
    const byRow: number[][] = [];
    for (let row = 0; row < this.days.length; row++) {
      if (row % ROWS_PER_TURN === 0) await this.pause();
      const present = this.leaders.filter((f) => hasOwnMove(this.tracks[f], row)).slice(0, CANDIDATES);
      const key = present.join();
      if (!lists.has(key)) lists.set(key, present);
      byRow.push(lists.get(key) as number[]);
    }
    return byRow;
  }

  #filledOf(factor: number): Promise<Filled> {
    if (!this.#filled.has(factor)) this.#filled.set(factor, this.#fill(factor));
    return this.#filled.get(factor) as Promise<Filled>;
  }

  /**
   * The stand-ins of the scenarios, with two differences. They follow the related series' real moves, which are as
   * large as the crisis was. And they have no residual, whose draw could turn a crash into a gain.
   */
  async #fill(factor: number): Promise<Filled> {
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

    this.#leadersByRow ??= this.#findCandidates();
    const candidates = await this.#leadersByRow;
    const lines = new Map<readonly number[], ReturnType<typeof relate>>();
    const relations = new Array<Relation | undefined>(days.length).fill(undefined);
    const moves = new Float64Array(days.length);
    for (let row = 1; row < days.length; row++) {
      if (hasOwnMove(track, row)) {
        moves[row] = track.levels[row] - track.levels[row - 1];
        continue;
      }
      if (!lines.has(candidates[row])) await this.pause();
      const line = lines.get(candidates[row]) ?? relate(candidates[row]);
      lines.set(candidates[row], line);
      moves[row] = own.unit * line.slope * line.blend[row];
      relations[row] = line.relation;
    }
    bridgeGaps(moves, track);
    for (let row = 1; row < days.length; row++) moves[row] += moves[row - 1];
    return { levels: moves, relations };
  }
}
