import type { Reason } from "../domain/codes/reasons.ts";
import { DomainError } from "../domain/errors.ts";

/** Tables show so much of an id, and commands take that for the whole. */
const SHORT = 8;

export const shortId = (id: string): string => id.slice(0, SHORT);

/** The id that starts with `given`, among those that `list` gives. A whole id needs no list. */
export async function wholeId(given: string, list: () => Promise<readonly { id: string }[]>, unknown: Reason) {
  if (given.length < SHORT || given.length >= 36) return given;
  const found = (await list()).filter(({ id }) => id.startsWith(given));
  if (found.length <= 1) return found[0]?.id ?? given;
  throw new DomainError(unknown, `${found.length} ids start with ${given}. Give the whole one, from --json.`);
}
