import { readFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { DomainError } from "../domain/errors.ts";

export function unreadable(path: string, error: unknown): DomainError {
  const { code } = error as NodeJS.ErrnoException;
  if (code === "ENOENT") return new DomainError("NO_SUCH_FILE", `There is no file ${path}.`);
  return new DomainError("UNREADABLE_FILE", `Cannot read ${path}: ${code === "EISDIR" ? "it is a folder" : code}.`);
}

/** A user's file; "-" is standard input. */
export async function readInput(path: string): Promise<Uint8Array<ArrayBuffer>> {
  try {
    return new Uint8Array(path === "-" ? await buffer(process.stdin) : await readFile(path));
  } catch (error) {
    throw unreadable(path, error);
  }
}

export function readText(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch (error) {
    throw unreadable(path, error);
  }
}

/** Handles a failure to write a user's file. */
export const cannotWrite =
  (file: string, remedy = "") =>
  ({ code }: NodeJS.ErrnoException): never => {
    throw new DomainError("UNWRITABLE_FILE", `Cannot write ${file} (${code}). ${remedy}`.trim());
  };
