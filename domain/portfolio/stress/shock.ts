import { DomainError, type Notice } from "../../errors.ts";
import { firstFew } from "../../series/findings.ts";
import { keyOf } from "../layout.ts";
import { scenariosOf } from "../scenarios.ts";
import type { Pause } from "../work.ts";
import { type Move, type Shock, TOTAL_LOSS } from "./moves.ts";
import { castOf, daysOf, pastOf, type ValuedBook } from "./past.ts";
import { type BookStress, READ_BEFORE, stressHoldings } from "./result.ts";
import { spreadTo } from "./spread.ts";

/** The move of the factor `pivot` is `size` less the other factors' moves times their `weights`. */
interface Rule {
  readonly pivot: number;
  readonly weights: ReadonlyMap<number, number>;
  readonly size: number;
}

/** Log returns that differ by less than this agree: the inverse of a fall of 10% may be given as 0.1111. */
const AGREEMENT = 1e-4;

/** Gaussian elimination. Moves of one series come first, so that a cross is left to the leg that is still free. */
function rulesOf({ moves, parities }: Shock, places: ReadonlyMap<string, number>): Rule[] {
  const rules: Rule[] = [];
  const add = ({ symbol, legs, size: wanted }: Move, isAsked: boolean) => {
    const weights = new Map(legs.map((leg) => [places.get(keyOf(leg)) as number, leg.exponent]));
    let size = wanted;
    for (const rule of rules) {
      const times = weights.get(rule.pivot);
      if (!times) continue;
      weights.delete(rule.pivot);
      for (const [f, weight] of rule.weights) weights.set(f, (weights.get(f) ?? 0) - times * weight);
      size -= times * rule.size;
    }
    const [first, ...others] = [...weights].filter(([, weight]) => weight !== 0);
    if (first) {
      const [pivot, scale] = first;
      rules.push({ pivot, weights: new Map(others.map(([f, weight]) => [f, weight / scale])), size: size / scale });
    } else if (isAsked && Math.abs(size) > (legs[0].kind === "YIELD" ? 0 : AGREEMENT)) {
      const message = `The other moves already fix that of ${symbol}, at another size. Leave one of them out.`;
      throw new DomainError("CONFLICTING_MOVES", message);
    }
  };
  for (const move of moves.toSorted((a, b) => a.legs.length - b.legs.length)) add(move, true);
  for (const parity of parities) add(parity, false);
  return rules;
}

/** Sets each pivot's move from those of the free factors. */
function obey(moves: Float64Array, rules: readonly Rule[]): void {
  for (const { pivot, weights, size } of rules.toReversed()) {
    moves[pivot] = size;
    for (const [f, weight] of weights) moves[pivot] -= weight * moves[f];
  }
}

function checkSpreadable(moves: readonly Move[]): void {
  const wiped = moves.find(({ size }) => size === TOTAL_LOSS);
  if (!wiped) return;
  throw new DomainError(
    "BAD_MOVE",
    `A fall of ${wiped.symbol} to nothing cannot be spread. Set \`spread: false\` (--no-spread).`,
  );
}

function unheldNotices({ moves }: Shock, isMoved: (leg: Move["legs"][number]) => boolean): Notice[] {
  const idle = moves.filter(({ legs, size }) => size !== 0 && !legs.some(isMoved));
  const message =
    `No position moves with ${firstFew(idle, ({ symbol }) => symbol, 20)}, so that adds nothing to the profit. ` +
    "With `spread`, holdings that are not named follow.";
  return idle.length > 0 ? [{ code: "MOVE_NOT_HELD", message }] : [];
}

/** The named series move exactly as given. The others stand still, or with `spread` move as expected given those. */
export async function shockBook(book: ValuedBook, shock: Shock, spread: boolean, pause: Pause): Promise<BookStress> {
  const { layout } = book;
  const named = shock.moves.flatMap(({ legs }) => legs);
  const cast = castOf(book, named);
  const { ids, held, leaders } = cast;
  const days = daysOf(book, cast, book.asOf);
  const places = new Map(ids.map((id, f) => [keyOf(id), f]));
  const rules = rulesOf(shock, places);
  const pivots = new Set(rules.map(({ pivot }) => pivot));
  const needed = new Set([...held, ...rules.flatMap(({ weights }) => [...weights.keys()])]);
  const targets = spread ? [...needed].filter((f) => !pivots.has(f)) : [];
  if (targets.length > 0) checkSpreadable(shock.moves);
  const followed =
    targets.length > 0 ? await spreadTo(await pastOf(book, cast, days, pause), shock.moves, targets) : null;

  const moves = followed?.moves ?? new Float64Array(places.size);
  obey(moves, rules);
  const scenario = scenariosOf(layout.factors.map((_, f) => Float64Array.of(moves[f])));
  const moved = new Set(held.filter((f) => moves[f] !== 0));
  const unheld = followed ? [] : unheldNotices(shock, (leg) => moved.has(places.get(keyOf(leg)) as number));
  const symbols = [...new Set([...leaders, ...held].map((f) => ids[f].symbol))];
  const to = days.at(-1);
  return {
    ...stressHoldings(book, scenario, (f) => followed?.estimated.includes(f) ?? false),
    path: [],
    explainedShare: null,
    read: to === undefined ? null : { symbols, from: followed?.from ?? to - READ_BEFORE, to },
    notices: [...shock.notices, ...unheld, ...(followed?.notices ?? [])],
  };
}
