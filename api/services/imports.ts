import { type IndexDetails, type IndexRecord, saveRevision } from "../../db/queries/series.ts";
import type { ReadOptions, ReadResult } from "../../domain/ingest/read.ts";
import type { Context } from "../context.ts";

export interface ImportReport extends Omit<ReadResult, "series"> {
  readonly indices: readonly IndexRecord[];
}

export async function importFile(
  context: Context,
  bytes: Uint8Array,
  options: ReadOptions,
  details: IndexDetails,
): Promise<ImportReport> {
  const { series, ...report } = await context.functions.call(
    "readFile",
    { bytes, options },
    { signal: context.signal },
  );
  const indices = await context.store.db.transaction((tx) =>
    Promise.all(series.map((data) => saveRevision(tx, data, details))),
  );
  return { ...report, indices };
}
