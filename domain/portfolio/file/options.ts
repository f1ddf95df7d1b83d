import type { FileOptions, ReadLimits } from "../../ingest/options.ts";
import type { Currency } from "../../series/currency.ts";

/** What a user may say about a file of positions. None is needed where the file itself settles it. */
export interface PositionFileOptions
  extends Pick<FileOptions, "symbolColumn" | "valueColumn" | "decimalMark" | "encoding" | "sheet"> {
  /** A header, or a position counted from 1, like the other two columns. */
  readonly quantityColumn?: string | null;
}

export interface ReadPositionsOptions extends PositionFileOptions {
  /** The book's. */
  readonly currency: Currency;
  readonly limits: ReadLimits & { readonly positions: number };
}
