import { readFile } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { DomainError } from "../domain/errors.ts";

/** A user's file; "-" is standard input. */
export async function readInput(path: string): Promise<Uint8Array<ArrayBuffer>> {
  try {
    return new Uint8Array(path === "-" ? await buffer(process.stdin) : await readFile(path));
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "ENOENT") throw new DomainError("NO_SUCH_FILE", `There is no file ${path}.`);
    throw new DomainError("UNREADABLE_FILE", `Cannot read ${path}: ${code === "EISDIR" ? "it is a folder" : code}.`);
  }
}

/** Handles a failure to write a user's file. */
export const cannotWrite =
  (file: string, remedy = "") =>
  ({ code }: NodeJS.ErrnoException): never => {
    throw new DomainError("UNWRITABLE_FILE", `Cannot write ${file} (${code}). ${remedy}`.trim());
  };
