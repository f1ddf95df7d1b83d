import { checkLimit } from "../../domain/checks.ts";
import { DomainError } from "../../domain/errors.ts";
import type { Context } from "../context.ts";

interface Upload {
  readonly file?: File | null;
  readonly csv?: string | null;
  readonly encoding?: string | null;
}

/** The content of an input that takes a file either as a multipart upload or as text. */
export async function bytesOf({ config }: Context, { file, csv, encoding }: Upload): Promise<Uint8Array> {
  if ((file == null) === (csv == null)) throw new DomainError("NO_FILE", "Give either `file` or `csv`.");
  checkLimit("The size of the file in bytes", file?.size ?? 0, config.limits.uploadBytes);
  if (file) return new Uint8Array(await file.arrayBuffer());
  if (encoding != null) throw new DomainError("NOT_A_FILE", "`encoding` is for a `file`; `csv` is text already.");
  return new TextEncoder().encode(csv ?? "");
}
