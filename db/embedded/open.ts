import { closeSync, existsSync, mkdirSync, openSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { PGlite, types } from "@electric-sql/pglite";
import { drizzle } from "drizzle-orm/pglite";
import { tryLock } from "fs-native-extensions";
import { fromPglite, PgBoss } from "pg-boss";
import { DomainError } from "../../domain/errors.ts";
import { localChannels } from "../channels.ts";
import { migrate, refuseIfNewer, SCHEMA_VERSION } from "../migrate.ts";
import { noRoomIn } from "../room.ts";
import { BOSS_OPTIONS, type DatabaseOptions, drizzleOptions, type Store } from "../store.ts";
import { Caretaker } from "./caretaker.ts";
import { Disk, MIB } from "./disk.ts";

/**
 * Two processes on one PGlite directory silently lose rows. The lock is the operating system's, so it ends
 * with the process, however that ends.
 */
function lockDirectory(dataDir: string): () => void {
  let file: number;
  try {
    mkdirSync(dataDir, { recursive: true, mode: 0o700 });
    file = openSync(join(dataDir, "lock"), "a+");
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw (
      noRoomIn(error) ??
      new DomainError("DATA_DIR_UNUSABLE", `Cannot write to ${dataDir} (${code}). Choose another --data-dir.`)
    );
  }
  if (tryLock(file)) return () => closeSync(file);
  closeSync(file);
  throw new DomainError(
    "DATA_DIR_LOCKED",
    `The data directory ${dataDir} is locked: another volgraph is using it. Stop that one, or choose another --data-dir.`,
  );
}

/** Creates the cluster under another name first, so that an interrupted first start leaves nothing half made. */
async function createCluster(path: string): Promise<void> {
  const draft = `${path}.new`;
  rmSync(draft, { recursive: true, force: true });
  await (await PGlite.create(draft)).close();
  renameSync(draft, path);
}

/** PGlite's own conversions make a string for every byte, which blocks the event loop for 70 ms a megabyte. */
const FAST_BYTES = {
  serializers: { [types.BYTEA]: (bytes: Uint8Array) => `\\x${Buffer.from(bytes).toString("hex")}` },
  parsers: { [types.BYTEA]: (text: string) => new Uint8Array(Buffer.from(text.slice(2), "hex")) },
};

/** The size of an empty cluster. */
const CLUSTER_BYTES = 40 * MIB;

const START_PARAMS = [
  ...PGlite.defaultStartParams,
  // A checkpoint keeps this much log, to be written over.
  ...["-c", "min_wal_size=48MB", "-c", "max_wal_size=48MB"],
  // Otherwise each checkpoint makes a new file, and panics on a full disk.
  ...["-c", "max_active_replication_origins=0"],
];

/** After a panic, as when its disk fails, PGlite would spin for ever. The next start recovers from the log. */
function exitOnPanic({ onFatal = ({ message }) => console.error(message) }: DatabaseOptions) {
  return (line: string) => {
    const cause = /^\S+ \S+ \S+ \[\d+\] (?:PANIC|FATAL): +(.*)/.exec(line)?.[1];
    if (cause === undefined) return false;
    onFatal(new Error(`The embedded database cannot go on: ${cause}`));
    process.exit(1);
  };
}

/** The version stands in a file of its own, since merely opening the database would write to it. */
export function versionOf(dataDir: string): number {
  const path = join(dataDir, "version");
  const version = existsSync(path) ? Number(readFileSync(path, "utf8")) : 0;
  refuseIfNewer(`The data directory ${dataDir}`, version);
  return version;
}

function claimVersion(dataDir: string): void {
  if (versionOf(dataDir) !== SCHEMA_VERSION) writeFileSync(join(dataDir, "version"), `${SCHEMA_VERSION}\n`);
}

async function startEngine(dataDir: string, disk: Disk, options: DatabaseOptions): Promise<PGlite> {
  const path = join(dataDir, "pglite");
  const isNew = !existsSync(path);
  const shortage = disk.shortageForWrite(isNew ? CLUSTER_BYTES : 0);
  if (shortage) {
    throw new DomainError("DISK_FULL", `The disk of ${dataDir} is too full to open the database. Make room on it.`);
  }
  claimVersion(dataDir);
  if (isNew) await createCluster(path);
  return PGlite.create(path, { ...FAST_BYTES, startParams: START_PARAMS, onStderr: exitOnPanic(options) });
}

export async function openEmbedded(dataDir: string, options: DatabaseOptions): Promise<Store> {
  const unlock = lockDirectory(dataDir);
  const disk = new Disk(dataDir, options.minFreeBytes);
  const engine = await startEngine(dataDir, disk, options).catch((error: unknown) => {
    unlock();
    throw error;
  });
  const caretaker = new Caretaker(engine, disk, options.onError);
  const close = async () => {
    await caretaker.stop();
    await engine.close().finally(unlock);
  };
  try {
    await caretaker.start(join(dataDir, "pglite"));
    const { client } = caretaker;
    const db = drizzle({ client, ...drizzleOptions(options) });
    await db.transaction((tx) => migrate(tx));
    const boss = new PgBoss({ db: fromPglite(client), backend: "pglite", ...BOSS_OPTIONS });
    boss.on("error", options.onError);
    await boss.start();
    return {
      db,
      boss,
      embedded: true,
      ...localChannels(),
      shortage: async (bytes) => disk.shortageForWork(bytes),
      close: () => boss.stop({ graceful: false }).finally(close),
    };
  } catch (error) {
    await close();
    throw noRoomIn(error) ?? error;
  }
}
