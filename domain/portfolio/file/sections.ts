import type { Cell } from "../../ingest/grid.ts";
import { type Instrument, instrumentOf, sideOf } from "./words.ts";

/** What the headings above a row, such as "Futures" and "Short positions", say of it. */
export interface Section {
  readonly instrument: Instrument | null;
  /** It is doubtful below a total or a heading that may or may not end a list of shorts without signs. */
  readonly side: 1 | -1 | "doubtful" | null;
}

export const NO_SECTION: Section = { instrument: null, side: null };

/** The section below a heading, or below a total, whose heading is "". `above` tells of the rows since the last. */
export function sectionBelow(section: Section, heading: Cell, above: "none" | "signed" | "unsigned"): Section {
  const [instrument, side] = [instrumentOf(heading), sideOf(heading)];
  if (side !== null) return { instrument: above === "none" ? section.instrument : null, side };
  if (above === "none") return { instrument: instrument ?? section.instrument, side: section.side };
  const wasShort = section.side === "doubtful" || (section.side === -1 && above === "unsigned");
  return { instrument, side: wasShort ? "doubtful" : null };
}
