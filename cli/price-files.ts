import { readdir, stat } from "node:fs/promises";
import { basename, join, resolve } from "node:path";
import { DomainError, type Notice } from "../domain/errors.ts";
import type { ReadOptions } from "../domain/ingest/options.ts";
import { readMarketData } from "../domain/ingest/read.ts";
import { DATA_EXTENSIONS, symbolOfFile } from "../domain/ingest/symbols.ts";
import type { Caution } from "../domain/series/cautions.ts";
import { type CurrencyPair, parsePair, type Rate } from "../domain/series/currency.ts";
import { firstFew } from "../domain/series/findings.ts";
import { pairOfSymbol } from "../domain/series/provider-pairs.ts";
import type { Series } from "../domain/series/series.ts";
import { readInput, unreadable } from "./files.ts";

// Folders of prices in place of a store. A file that is named after a symbol holds that series. The others are read
// only if a symbol has no such file, for their columns.

export interface FoundSeries {
  readonly file: string;
  readonly series: Series;
  /** About the reading. */
  readonly cautions: readonly Caution[];
}

/** Letter case is free, as in the names of files, and so is the sign that Yahoo puts before an index. */
export const looseKey = (symbol: string): string => symbol.toUpperCase().replace(/^\^/, "");

export const pairNamed = (symbol: string): CurrencyPair | null =>
  parsePair(symbol) ?? pairOfSymbol(symbol.toUpperCase());

/** Hidden files, and the lock files of spreadsheets. */
const IGNORED = /^(\.|~\$)/;

async function filesIn(path: string): Promise<string[]> {
  try {
    if (!(await stat(path)).isDirectory()) return [path];
    const names = await readdir(path);
    return names.filter((name) => DATA_EXTENSIONS.test(name) && !IGNORED.test(name)).map((name) => join(path, name));
  } catch (error) {
    throw unreadable(path, error);
  }
}

function only<Found>(symbol: string, found: readonly Found[], fileOf: (each: Found) => string): Found | undefined {
  if (found.length < 2) return found[0];
  const message = `${symbol} is in ${found.length} files: ${firstFew(found, fileOf)}. Keep one, or give --prices the files to use.`;
  throw new DomainError("REPEATED_SYMBOL", message);
}

/** Flags that the reader may advise, and that do not reach these files. */
const OTHER_FLAGS = /\(--(value-column|symbol-column|symbol|sheet|exchange|time-zone|hours|bar-stamp)\)/;

function withRemedy(message: string): string {
  return OTHER_FLAGS.test(message)
    ? `${message} With --prices that flag does not reach this file: edit the file.`
    : message;
}

/** Of a file's notices, those that name this series or none. */
function cautionsFor({ symbol }: Series, all: readonly Series[], notices: readonly Notice[], file: string): Caution[] {
  const isOwn = ({ message }: Notice) => {
    const words = new Set(message.split(/[,.:]?(?: |$)/));
    return words.has(symbol) || !all.some((other) => words.has(other.symbol));
  };
  return notices
    .filter(isOwn)
    .map(({ code, message }) => ({ code, symbol, message: `${basename(file)}: ${withRemedy(message)}` }));
}

export class PriceFiles {
  /** The files that a search passed over, each with the reason. */
  readonly unread: string[] = [];
  readonly #files: readonly { readonly file: string; readonly name: string }[];
  readonly #optionsFor: (symbol?: string) => ReadOptions;
  readonly #opened = new Set<string>();
  #others?: FoundSeries[];

  private constructor(files: readonly string[], optionsFor: (symbol?: string) => ReadOptions) {
    this.#files = files.map((file) => ({ file, name: symbolOfFile(file) ?? "" }));
    this.#optionsFor = optionsFor;
  }

  /** `paths` are files or folders. Folders within those are not searched. */
  static async in(paths: readonly string[], except: string, optionsFor: (symbol?: string) => ReadOptions) {
    const files = (await Promise.all(paths.map(filesIn))).flat().sort();
    const distinct = new Map(files.map((file) => [resolve(file), file]));
    distinct.delete(resolve(except));
    return new PriceFiles([...distinct.values()], optionsFor);
  }

  async #read(file: string, symbol?: string): Promise<FoundSeries[]> {
    this.#opened.add(file);
    const bytes = await readInput(file);
    try {
      const { series, notices } = await readMarketData(bytes, { ...this.#optionsFor(symbol), symbol, fileName: file });
      return series.map((each) => ({ file, series: each, cautions: cautionsFor(each, series, notices, file) }));
    } catch (error) {
      if (!(error instanceof DomainError)) throw error;
      throw DomainError.from({ ...error, message: `${file}: ${withRemedy(error.message)}` });
    }
  }

  /** Reads the files that no symbol has asked for, once. */
  async readOthers(): Promise<readonly FoundSeries[]> {
    if (this.#others) return this.#others;
    this.#others = [];
    for (const { file } of this.#files.filter(({ file, name }) => !this.#opened.has(file) && !pairNamed(name))) {
      try {
        this.#others.push(...(await this.#read(file)));
      } catch (error) {
        if (!(error instanceof DomainError)) throw error;
        this.unread.push(error.message);
      }
    }
    return this.#others;
  }

  /** By the symbols as given. Each series has the name that an import would give it. One that no file has is left out. */
  async find(symbols: readonly string[]): Promise<Map<string, FoundSeries>> {
    const found = new Map<string, FoundSeries>();
    for (const symbol of symbols) {
      const named = this.#files.filter(({ name }) => looseKey(name) === looseKey(symbol));
      const own = only(symbol, named, ({ file }) => file);
      if (own) found.set(symbol, (await this.#read(own.file, own.name))[0]);
    }
    for (const symbol of symbols.filter((each) => !found.has(each))) {
      const alike = (await this.readOthers()).filter(({ series }) => looseKey(series.symbol) === looseKey(symbol));
      const column = only(symbol, alike, ({ file }) => file);
      if (column) found.set(symbol, column);
    }
    return found;
  }

  /** The files that are named after a currency pair, then any such columns of the others that have been read. */
  rates(): Rate[] {
    const names = [...this.#files.map(({ name }) => name), ...(this.#others ?? []).map(({ series }) => series.symbol)];
    return [...new Set(names)].flatMap((symbol) => {
      const pair = pairNamed(symbol);
      return pair ? [{ symbol, pair }] : [];
    });
  }
}
