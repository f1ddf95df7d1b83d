import { addPortfolioRevision, hashOfContent } from "../../../db/queries/portfolios.ts";
import { DAY_MS, type Day, formatDay } from "../../../domain/calendar/day.ts";
import { checkLimit } from "../../../domain/checks.ts";
import { DomainError, type Notice } from "../../../domain/errors.ts";
import type { PositionInput } from "../../../domain/portfolio/check-position.ts";
import type { PositionFileOptions } from "../../../domain/portfolio/file/options.ts";
import type { FilePosition } from "../../../domain/portfolio/file/position.ts";
import { heldSymbols, type Position, symbolsOf } from "../../../domain/portfolio/positions.ts";
import { checkPositions, resolvePositions } from "../../../domain/portfolio/resolve.ts";
import { statedValueNotices } from "../../../domain/portfolio/stated-values.ts";
import { type Currency, checkCurrency } from "../../../domain/series/currency.ts";
import { firstFew } from "../../../domain/series/findings.ts";
import type { Context } from "../../context.ts";
import { priorityOfFile } from "../imports.ts";
import { findIndex, lastCloses, offeringSymbols } from "../series.ts";
import { loadUniverse, requireCalendar, type StoredUniverse } from "./book.ts";
import { changePortfolios, checkPortfolioName, type PortfolioRecord } from "./portfolios.ts";

export interface SavePortfolioInput {
  readonly name: string;
  readonly currency: string;
  readonly calendar?: string | null;
  readonly effectiveFrom?: Day | null;
  readonly source: { readonly positions: readonly PositionInput[] } | PositionsFile;
}

interface PositionsFile {
  readonly bytes: Uint8Array;
  readonly options: PositionFileOptions;
}

interface Checked {
  readonly positions: readonly Position[];
  readonly notices: readonly Notice[];
}

async function fromList(context: Context, currency: Currency, inputs: readonly PositionInput[]): Promise<Checked> {
  checkLimit("The number of positions", inputs.length, context.config.limits.positions);
  const { listings } = await loadUniverse(context, currency, inputs);
  const positions = await offeringSymbols(context, heldSymbols(inputs), () => checkPositions(inputs, listings));
  return { positions, notices: [] };
}

async function valueNotices(context: Context, rows: readonly FilePosition[], universe: StoredUniverse) {
  const stated = rows.filter(({ statedValue }) => statedValue);
  try {
    const { holdings } = resolvePositions(
      stated.map(({ input }) => input),
      universe,
    );
    const indices = symbolsOf(holdings).flatMap((symbol) => universe.indices.get(symbol) ?? []);
    const closes = await lastCloses(context, indices);
    const values = stated.map(({ statedValue }) => statedValue);
    return statedValueNotices(holdings, values, (symbol) => closes.get(symbol) ?? NaN);
  } catch (error) {
    // A portfolio may be saved ahead of its exchange rates, and then says that it cannot be valued.
    if (error instanceof DomainError && error.reason === "MISSING_EXCHANGE_RATE") return [];
    throw error;
  }
}

async function fromFile(context: Context, currency: Currency, { bytes, options }: PositionsFile): Promise<Checked> {
  const { limits } = context.config;
  const { positions: rows, notices } = await context.functions.call(
    "readPositions",
    { bytes, options: { ...options, currency, limits } },
    { signal: context.signal, priority: priorityOfFile(bytes) },
  );
  const inputs = rows.map(({ input }) => input);
  const universe = await loadUniverse(context, currency, inputs);
  const positions = await offeringSymbols(context, heldSymbols(inputs), () =>
    checkPositions(inputs, universe.listings, (row) => `Line ${rows[row].line}`),
  );
  return { positions, notices: [...notices, ...(await valueNotices(context, rows, universe))] };
}

async function unnamedNotices(context: Context, positions: Checked["positions"]): Promise<Notice[]> {
  const indices = await Promise.all(heldSymbols(positions).map((symbol) => findIndex(context, symbol)));
  const unnamed = indices.flatMap((index) => (index?.series.expiresAt ? index.series.symbol : []));
  if (unnamed.length === 0) return [];
  const message =
    `The portfolio holds unnamed data, and cannot be valued once they expire in a day: ${firstFew(unnamed, String)}. ` +
    "To keep it, import them and save it with those symbols.";
  return [{ code: "UNNAMED_DATA_HELD", message }];
}

function checkEffectiveFrom(day: Day, today: Day): void {
  // East of Greenwich it may be tomorrow already.
  if (day <= today + 1) return;
  throw new DomainError("OUT_OF_RANGE", `effectiveFrom is ${formatDay(day)}, which is in the future.`);
}

function backdatedNotices(known: PortfolioRecord | null, effectiveFrom: Day): Notice[] {
  if (!known || effectiveFrom >= known.revision.effectiveFrom) return [];
  const { number, effectiveFrom: later } = known.revision;
  const message =
    `These positions hold from ${formatDay(effectiveFrom)} until now, in place of revision ${number}, which held ` +
    `from ${formatDay(later)}. To enter a history, save it from its oldest date on.`;
  return [{ code: "REVISION_BACKDATED", message }];
}

/** Makes a portfolio or its next revision, unless that would change nothing. Bad input saves nothing. */
export async function savePortfolio(context: Context, input: SavePortfolioInput): Promise<PortfolioRecord> {
  const { name, source } = input;
  checkPortfolioName(name);
  const currency = checkCurrency(input.currency);
  const today = Math.floor(Date.now() / DAY_MS);
  checkEffectiveFrom(input.effectiveFrom ?? today, today);
  const given = input.calendar == null ? null : await requireCalendar(context, input.calendar);
  const givenCalendar = typeof given === "string" ? given : given?.code;
  const checked = await ("bytes" in source
    ? fromFile(context, currency, source)
    : fromList(context, currency, source.positions));
  const found = [...checked.notices, ...(await unnamedNotices(context, checked.positions))];

  return changePortfolios(context, [name], async (tx, [known]) => {
    const calendar = givenCalendar ?? known?.revision.calendar ?? "WEEKDAYS";
    const content = { currency, calendar, positions: checked.positions };
    const effectiveFrom = input.effectiveFrom ?? Math.max(today, known?.revision.effectiveFrom ?? today);
    if (known?.revision.hash === hashOfContent(content) && effectiveFrom >= known.revision.effectiveFrom) {
      return { ...known, revision: { ...known.revision, notices: found } };
    }
    const notices = [...found, ...backdatedNotices(known, effectiveFrom)];
    return addPortfolioRevision(tx, name, known ?? undefined, { ...content, effectiveFrom, notices });
  });
}
