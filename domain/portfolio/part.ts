import type { Position, Tag } from "./positions.ts";

/** Some of a book's positions: those with a tag, or those in one series. */
export type BookPart = { readonly tag: Tag } | { readonly symbol: string };

/** Without a part, all are. */
export function isInPart(position: Position, part?: BookPart | null): boolean {
  if (!part) return true;
  if ("symbol" in part) return position.kind !== "CASH" && position.symbol === part.symbol;
  return position.tags.some(({ key, value }) => key === part.tag.key && value === part.tag.value);
}

/** "sector=Energy", or a symbol. */
export const partName = (part: BookPart): string =>
  "symbol" in part ? part.symbol : `${part.tag.key}=${part.tag.value}`;
