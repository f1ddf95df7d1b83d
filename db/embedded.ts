import { closeSync, existsSync, mkdirSync, openSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { PGlite, types } from "@electric-sql/pglite";
import { drizzle } from "drizzle-orm/pglite";
import { tryLock } from "fs-native-extensions";
import { fromPglite, PgBoss } from "pg-boss";
import { DomainError } from "../domain/errors.ts";
import { localChannels } from "./channels.ts";
import { migrate, refuseIfNewer, SCHEMA_VERSION } from "./migrate.ts";
import { BOSS_OPTIONS, type DatabaseOptions, drizzleOptions, type Store } from "./store.ts";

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
    throw new DomainError("DATA_DIR_UNUSABLE", `Cannot write to ${dataDir} (${code}). Choose another --data-dir.`);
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

/** PGlite has no background process to reclaim the room of changed and deleted rows. */
const VACUUM_EVERY_MS = 600_000;

/** The version stands in a file of its own, since merely opening the database would write to it. */
function claimVersion(dataDir: string): void {
  const path = join(dataDir, "version");
  const version = existsSync(path) ? Number(readFileSync(path, "utf8")) : 0;
  refuseIfNewer(`The data directory ${dataDir}`, version);
  if (version !== SCHEMA_VERSION) writeFileSync(path, `${SCHEMA_VERSION}\n`);
}

export async function openEmbedded(dataDir: string, options: DatabaseOptions): Promise<Store> {
  const unlock = lockDirectory(dataDir);
  claimVersion(dataDir);
  const path = join(dataDir, "pglite");
  if (!existsSync(path)) await createCluster(path);
  const client = await PGlite.create(path, FAST_BYTES);
  const vacuum = setInterval(() => client.exec("vacuum (analyze)").catch(options.onError), VACUUM_EVERY_MS);
  const close = () => {
    clearInterval(vacuum);
    return client.close().finally(unlock);
  };
  try {
    const db = drizzle(client, drizzleOptions(options));
    await db.transaction((tx) => migrate(tx));
    const boss = new PgBoss({ db: fromPglite(client), backend: "pglite", ...BOSS_OPTIONS });
    boss.on("error", options.onError);
    await boss.start();
    return { db, boss, embedded: true, ...localChannels(), close: () => boss.stop({ graceful: false }).finally(close) };
  } catch (error) {
    await close();
    throw error;
  }
}
