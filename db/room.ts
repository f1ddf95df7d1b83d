import { DomainError } from "../domain/errors.ts";
import { rootCause, type Store } from "./store.ts";

/** A write that was refused for want of room. It can be made again once there is some. */
export class NoRoom extends DomainError {
  /** The size of the write, or 0 where that is not known. */
  readonly bytes: number;

  constructor(cause: string, bytes = 0, reason: "DISK_FULL" | "DATABASE_READ_ONLY" = "DISK_FULL") {
    super(reason, `Nothing can be stored: ${cause}. Reads go on, and so will writes once that is put right.`);
    this.bytes = bytes;
  }
}

/** Hosted PostgreSQL services answer a full disk by making the database read-only. */
export const readOnly = () =>
  new NoRoom("the database is read-only, as a standby is, or a hosted one whose disk is full", 0, "DATABASE_READ_ONLY");

/** The want of room behind an error, if that is its cause. */
export function noRoomIn(error: unknown): NoRoom | null {
  const cause = rootCause(error);
  if (cause instanceof NoRoom) return cause;
  if (cause.code === "53100") return new NoRoom("the disk of the database is full");
  if (cause.code === "ENOSPC" || cause.code === "EDQUOT") return new NoRoom("a disk of the server is full");
  return cause.code === "25006" ? readOnly() : null;
}

/** Refuses new work that would store `bytes`, before any of it is done. */
export async function requireRoom(store: Store, bytes = 0): Promise<void> {
  const shortage = await store.shortage(bytes);
  if (shortage) throw shortage;
}
