import { statfsSync } from "node:fs";
import { NoRoom } from "../room.ts";

export const MIB = 2 ** 20;
export const DEFAULT_RESERVE = 64 * MIB;
/** The write-ahead log grows by a file of this size at a time. */
export const SEGMENT_BYTES = 16 * MIB;
/** With less than this free, nothing at all is written. */
const FLOOR = 2 * MIB;
/** Up to this size, a write fits in the log's spare segment. */
const SMALL_WRITE = MIB / 4;

/**
 * The room for the embedded database. It cannot survive a write to its log that fails, so each write is weighed first.
 * A value is written twice, to the log and to its table.
 */
export class Disk {
  readonly #path: string;
  readonly #reserve: number;

  constructor(path: string, reserve = DEFAULT_RESERVE) {
    this.#path = path;
    this.#reserve = reserve;
  }

  /** New work leaves the reserve untouched. */
  shortageForWork(bytes = 0): NoRoom | null {
    return this.#shortage(Math.max(this.#reserve, FLOOR + SEGMENT_BYTES) + 2 * bytes, bytes);
  }

  /** Work that was accepted, and the clearing up that makes room, may draw on the reserve. */
  shortageForWrite(bytes = 0): NoRoom | null {
    return this.#shortage(FLOOR + (bytes > SMALL_WRITE ? SEGMENT_BYTES : 0) + 2 * bytes, bytes);
  }

  #shortage(needed: number, bytes: number): NoRoom | null {
    const { bavail, bsize, blocks } = statfsSync(this.#path);
    const free = bavail * bsize;
    // Some file systems, such as those over object stores, report no size at all.
    if (free >= needed || blocks === 0) return null;
    const [has, needs] = [Math.floor(free / MIB), Math.ceil(needed / MIB)];
    return new NoRoom(`the disk of the data directory has ${has} MiB free, and ${needs} MiB are needed`, bytes);
  }
}
