import type { z } from "zod";
import type { Day } from "../../../domain/calendar/day.ts";
import { DomainError, type Notice } from "../../../domain/errors.ts";
import type { Currency } from "../../../domain/series/currency.ts";
import type { DailyRow } from "../../../domain/series/rows.ts";
import type { Config } from "../../config.ts";
import type { Context } from "../../context.ts";

export interface Download {
  /** Finished days, ascending. */
  readonly rows: readonly DailyRow[];
  /** The first day that the reply lists, which may have no values; that of the first row if left out. */
  readonly since?: Day;
  readonly name?: string | null;
  /** Null where the provider names none, or one that is not known. */
  readonly currency?: Currency | null;
  /** Whether the provider quotes it in percent, as a rate or a spread. */
  readonly inPercent?: boolean;
  readonly notices?: readonly Notice[];
}

/** A source of daily data. */
export interface Provider {
  readonly title: string;
  /** What a symbol looks like, in upper case. Nothing else of a request reaches an address. */
  readonly symbols: RegExp;
  readonly example: string;
  /** Refuses where a setting that it needs is missing. */
  checkSettings?(settings: Config["providers"]): void;
  /** From a day on, or with null the whole history. */
  download(context: Context, symbol: string, from: Day | null): Promise<Download>;
}

export function unknownSymbol({ title, example }: Provider, symbol: string): DomainError {
  const message = `${title} has no ${symbol}. Write the symbol as it does, such as ${example}.`;
  return new DomainError("UNKNOWN_SYMBOL", message);
}

export function badReply({ title }: Provider): DomainError {
  const message = `${title} answered in a form that is not known. Try again later, or import a downloaded file.`;
  return new DomainError("BAD_PROVIDER_REPLY", message);
}

/** Null where the text is not JSON of this shape. */
export function parseReply<Shape>(shape: z.ZodType<Shape>, text: string): Shape | null {
  try {
    return shape.parse(JSON.parse(text));
  } catch {
    return null;
  }
}
