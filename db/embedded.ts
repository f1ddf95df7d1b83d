import { closeSync, existsSync, mkdirSync, openSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { PGlite } from "@electric-sql/pglite";
import { drizzle } from "drizzle-orm/pglite";
import { migrate } from "drizzle-orm/pglite/migrator";
import { tryLock } from "fs-native-extensions";
import { fromPglite, PgBoss } from "pg-boss";
import { DomainError } from "../domain/errors.ts";
import { localChannels } from "./channels.ts";
import { BOSS_OPTIONS, drizzleOptions, migrationsFolder, type Store, type StoreOptions } from "./store.ts";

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
    "UNAVAILABLE",
  );
}

/** Creates the cluster under another name first, so that an interrupted first start leaves nothing half made. */
async function createCluster(path: string): Promise<void> {
  const draft = `${path}.new`;
  rmSync(draft, { recursive: true, force: true });
  await (await PGlite.create(draft)).close();
  renameSync(draft, path);
}

export async function openEmbedded(dataDir: string, options: StoreOptions): Promise<Store> {
  const unlock = lockDirectory(dataDir);
  const path = join(dataDir, "pglite");
  if (!existsSync(path)) await createCluster(path);
  const client = await PGlite.create(path);
  const close = () => client.close().finally(unlock);
  try {
    const db = drizzle(client, drizzleOptions(options));
    await migrate(db, { migrationsFolder });
    const boss = new PgBoss({ db: fromPglite(client), backend: "pglite", ...BOSS_OPTIONS });
    boss.on("error", options.onError);
    await boss.start();
    return { db, boss, embedded: true, ...localChannels(), close: () => boss.stop({ graceful: false }).finally(close) };
  } catch (error) {
    await close();
    throw error;
  }
}
