import type { KeyScope } from "../../db/tables/keys.ts";
import { type CsvCell, csvLines } from "../../domain/csv.ts";
import type { Context } from "../context.ts";
import type { Pieces } from "../services/text.ts";
import { streamed } from "./streaming.ts";

/** A plain HTTP endpoint beside `/graphql`. A `DomainError` that it throws becomes a JSON error with a fitting status. */
export interface Route {
  readonly method: "GET" | "POST" | "PUT";
  /** Matched against the whole path. Its groups are decoded and handed to `handle`. */
  readonly path: RegExp;
  /** Anyone, a caller with a scope, or a runner with its secret. */
  readonly access: "public" | KeyScope | "runner";
  handle(request: Request, context: Context, groups: readonly string[]): Response | Promise<Response>;
}

/** A file to save. `name` may hold users' text. */
export function download(body: BodyInit, contentType: string, name: string): Response {
  const safeName = name.replace(/[^\w.-]+/g, "_").replace(/^\.+/, "_");
  return new Response(body, {
    headers: { "content-type": contentType, "content-disposition": `attachment; filename="${safeName}"` },
  });
}

/** A text file that is made as the client takes it, in turns with other requests. */
export async function downloadText(
  context: Context,
  text: Pieces,
  contentType: string,
  name: string,
): Promise<Response> {
  return download(await streamed(context, text), contentType, name);
}

export const CSV = "text/csv; charset=utf-8";

/** Give a generator, so that the rows are never in memory together. */
export function downloadCsv(context: Context, rows: Iterable<readonly CsvCell[]>, name: string): Promise<Response> {
  return downloadText(context, csvLines(rows), CSV, name);
}
