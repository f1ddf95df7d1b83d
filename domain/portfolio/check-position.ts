import { DomainError } from "../errors.ts";
import { checkCurrency } from "../series/currency.ts";
import { checkSymbol } from "../series/series.ts";
import type { Position, Tag } from "./positions.ts";

/** A position as a user gives it. Null counts as left out. A `Position` is one too. */
export interface PositionInput {
  readonly symbol?: string | null;
  readonly currency?: string | null;
  readonly quantity?: number | null;
  readonly multiplier?: number | null;
  readonly value?: number | null;
  readonly dv01?: number | null;
  readonly tags?: readonly Tag[] | null;
}

export const MAX_TAGS = 20;
export const MAX_TAG_LENGTH = 200;
/** Beyond any real position, and far enough from overflow that squares of sums stay finite. */
const MAX_SIZE = 1e18;
const SIZES = ["quantity", "value", "dv01"] as const;

export function unsupportedInstrument(instrument: "option" | "bond"): DomainError {
  return new DomainError(
    "UNSUPPORTED_INSTRUMENT",
    instrument === "option"
      ? "This looks like an option, and options are not priced. Leave it out, or give its delta as a `value` of the " +
          "underlying, which misses the risk of its gamma and vega."
      : "This looks like a bond, and bonds are not priced in full. Give its `dv01` on a yield stored as a LEVEL.",
  );
}

export function checkTags(given: readonly Tag[]): Tag[] {
  if (given.length > MAX_TAGS) {
    throw new DomainError("BAD_TAG", `It has ${given.length} tags; a position may have ${MAX_TAGS}.`);
  }
  const tags = given.map(({ key, value }) => ({ key: key.trim(), value: value.trim() }));
  const isLine = (text: string) => text !== "" && text.length <= MAX_TAG_LENGTH && !/[\p{Cc}\p{Cs}]/u.test(text);
  for (const [i, { key, value }] of tags.entries()) {
    const name = JSON.stringify(key.slice(0, 40));
    if (!isLine(key) || !isLine(value)) {
      const rule = `one line of 1 to ${MAX_TAG_LENGTH} characters`;
      throw new DomainError("BAD_TAG", `The key and the value of the tag ${name} must each be ${rule}.`);
    }
    if (tags.findIndex((tag) => tag.key === key) < i) {
      throw new DomainError("BAD_TAG", `The tag ${name} is given twice. Give it one value.`);
    }
  }
  return tags;
}

function checkSize(input: PositionInput): { name: (typeof SIZES)[number]; size: number } {
  const given = SIZES.filter((name) => input[name] != null);
  if (given.length === 0) throw new DomainError("NO_SIZE", "Give one of `quantity`, `value` and `dv01`.");
  if (given.length > 1) {
    const names = given.map((name) => `\`${name}\``).join(" and ");
    throw new DomainError("SEVERAL_SIZES", `It has ${names}. Give one of them.`);
  }
  const [name] = given;
  const size = input[name] ?? NaN;
  if (Math.abs(size) <= MAX_SIZE) return { name, size };
  throw new DomainError("BAD_SIZE", `\`${name}\` must be a number between -1e18 and 1e18; got ${size}.`);
}

/** All that can be refused without knowing which series are stored. */
export function checkPosition(input: PositionInput): Position {
  const { name, size } = checkSize(input);
  const currency = input.currency == null ? null : checkCurrency(input.currency);
  const tags = checkTags(input.tags ?? []);
  const multiplier = input.multiplier ?? 1;
  if (!(multiplier > 0 && multiplier <= MAX_SIZE)) {
    const remedy = "For a short position give a negative quantity.";
    throw new DomainError(
      "BAD_MULTIPLIER",
      `\`multiplier\` must be above 0 and at most 1e18; got ${multiplier}. ${remedy}`,
    );
  }
  if (multiplier !== 1 && (name !== "quantity" || input.symbol == null)) {
    throw new DomainError("BAD_MULTIPLIER", "A `multiplier` goes with a `quantity` of a series. Leave it out here.");
  }
  if (input.symbol == null) {
    if (name === "quantity" && currency) return { kind: "CASH", currency, quantity: size, tags };
    throw new DomainError("BAD_CASH", "Without a `symbol` it is cash, which is a `quantity` of a `currency`.");
  }
  const held = { symbol: checkSymbol(input.symbol), currency, tags };
  if (name === "quantity") return { kind: "QUANTITY", ...held, quantity: size, multiplier };
  return name === "value" ? { kind: "VALUE", ...held, value: size } : { kind: "DV01", ...held, dv01: size };
}
