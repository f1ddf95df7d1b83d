import type { Client } from "../cli/client.ts";

export interface StudyContext {
  /** A real server with a runner and no sample data. */
  readonly client: Client;
  /** The folder given as `--data`. */
  readonly dataDir: string;
  /** The server's own data directory, where its runner keeps checkpoints. */
  readonly serverDataDir: string;
  /** Whether to run a cut-down version, to see that the study works. */
  readonly quick: boolean;
  /** The folder given as `--keep`, where a long study keeps its finished parts and finds them again. */
  readonly keepDir?: string;
  /** Imports a file of the data folder, such as `daily/spx.csv`. `input` holds further `ImportSeriesInput` fields. */
  importFile(path: string, symbol: string, input?: Record<string, unknown>): Promise<void>;
  /** Prints a titled Markdown table; the first row is the header. */
  printTable(title: string, rows: readonly (readonly (string | number)[])[]): void;
}

/** A file in `experiments/` exports one of these as its default. */
export type Study = (context: StudyContext) => Promise<void>;
