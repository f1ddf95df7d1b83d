import type { PositionFragment, PositionInput } from "../../generated/graphql.ts";

export const UNITS = [
  ["QUANTITY", "Units"],
  ["VALUE", "Value"],
  ["DV01", "DV01"],
  ["CASH", "Cash"],
] as const;

/** A position as it is being typed. */
export interface Draft {
  readonly kind: PositionFragment["kind"];
  /** The symbol, or the currency of cash. */
  readonly name: string;
  readonly size: string;
  readonly multiplier?: string;
  /** What a position says that its series is quoted in. */
  readonly currency?: string;
  readonly tags?: Readonly<Record<string, string>>;
}

export const BLANK: Draft = { kind: "QUANTITY", name: "", size: "" };

export const isBlank = ({ name, size }: Draft) => !name.trim() && !size;
export const isWhole = ({ name, size }: Draft) => Boolean(name.trim() && size);

export function draftOf({ kind, symbol, quantity, value, dv01, multiplier, currency, tags }: PositionFragment): Draft {
  return {
    kind,
    name: symbol ?? currency ?? "",
    size: String(quantity ?? value ?? dv01),
    multiplier: multiplier === 1 ? undefined : String(multiplier),
    currency: (symbol && currency) || undefined,
    tags: Object.fromEntries(tags.map(({ key, value }) => [key, value])),
  };
}

export function positionOf({ kind, name, multiplier, currency, ...draft }: Draft): PositionInput {
  const size = draft.size ? Number(draft.size) : undefined;
  const tags = Object.entries(draft.tags ?? {}).flatMap(([key, value]) => (value ? [{ key, value }] : []));
  if (kind === "CASH") return { currency: name.trim().toUpperCase(), quantity: size, tags };
  const shared = { symbol: name.trim(), currency, tags };
  if (kind === "QUANTITY")
    return { ...shared, quantity: size, multiplier: multiplier ? Number(multiplier) : undefined };
  return kind === "VALUE" ? { ...shared, value: size } : { ...shared, dv01: size };
}
