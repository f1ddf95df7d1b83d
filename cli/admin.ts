import { existsSync } from "node:fs";
import { rename, rm, writeFile } from "node:fs/promises";
import { readConfig } from "../api/config.ts";
import { createKey, revokeKey } from "../api/services/keys.ts";
import { type PruneRequest, prune, restore } from "../api/services/upkeep.ts";
import type { RowCounts } from "../db/backup/format.ts";
import { checkBackup } from "../db/backup/restore.ts";
import { writeBackup } from "../db/backup/write.ts";
import { openStore } from "../db/open.ts";
import { type ApiKey, allKeys } from "../db/queries/keys.ts";
import type { Pruned } from "../db/queries/prune.ts";
import { noRoomIn } from "../db/room.ts";
import type { Store } from "../db/store.ts";
import type { KeyScope } from "../db/tables/keys.ts";
import { DomainError } from "../domain/errors.ts";
import { Client } from "./client.ts";
import { cannotWrite } from "./files.ts";
import { graphql } from "./generated/gql.ts";
import type { KeyFragment } from "./generated/graphql.ts";
import { fieldRows, print } from "./output.ts";
import { allNodes } from "./pages.ts";

export interface AdminFlags {
  readonly dataDir?: string;
  readonly api?: string;
  readonly key?: string;
  readonly json?: boolean;
}

async function withStore<Value>(
  flags: AdminFlags,
  work: (store: Store) => Promise<Value>,
  mayCreate = false,
): Promise<Value> {
  const config = readConfig({ ...process.env, VOLGRAPH_DATA_DIR: flags.dataDir ?? process.env.VOLGRAPH_DATA_DIR });
  if (!mayCreate && !config.databaseUrl && !existsSync(config.dataDir)) {
    throw new DomainError(
      "NO_STORE",
      `There is no data directory ${config.dataDir}. Give --data-dir, or set DATABASE_URL.`,
    );
  }
  const store = await openStore(config, { onError: () => {} }).catch((error: unknown) => {
    if (!(error instanceof DomainError && error.reason === "DATA_DIR_LOCKED")) throw error;
    throw DomainError.from({
      ...error,
      message: `A running volgraph has ${config.dataDir} locked. Stop it, or go through it with --api URL.`,
    });
  });
  try {
    return await work(store);
  } catch (error) {
    throw noRoomIn(error) ?? error;
  } finally {
    await store.close();
  }
}

function clientOf({ api, key }: AdminFlags): Client | null {
  return api ? new Client({ api, key }) : null;
}

type ShownKey = Pick<ApiKey, "id" | "name" | "scope" | "createdAt" | "revokedAt"> | KeyFragment;

graphql(`fragment Key on ApiKey { id name scope createdAt revokedAt }`);
const CREATE_KEY = graphql(`mutation CreateKey($name: String!, $scope: Scope!) {
  made: createApiKey(name: $name, scope: $scope) { secret key { id } }
}`);
const KEYS = graphql(`query Keys($after: String) {
  page: apiKeys(after: $after) { nodes { ...Key } pageInfo { hasNextPage endCursor } }
}`);
const REVOKE_KEY = graphql(`mutation RevokeKey($id: ID!) { key: revokeApiKey(id: $id) { ...Key } }`);
const PRUNE = graphql(`mutation Prune($olderThanDays: Int!, $results: Boolean, $revisions: Boolean) {
  prune(olderThanDays: $olderThanDays, results: $results, revisions: $revisions) { jobs results revisions alerts }
}`);

function printKeys(flags: AdminFlags, keys: readonly ShownKey[]): void {
  const instant = (at: Date | string | null) => at && new Date(at).toISOString();
  const json = keys
    .map(({ id, name, scope, createdAt, revokedAt }) => ({
      id,
      name,
      scope: scope.toLowerCase(),
      createdAt: instant(createdAt),
      revokedAt: instant(revokedAt),
    }))
    .sort((a, b) => String(a.createdAt).localeCompare(String(b.createdAt)));
  print(flags, { json, rows: fieldRows(["id", "name", "scope", "createdAt", "revokedAt"], json) });
}

export async function createKeyCommand(name: string, flags: AdminFlags & { scope: KeyScope }): Promise<void> {
  const { scope } = flags;
  const reply = await clientOf(flags)?.request(CREATE_KEY, { name, scope: scope.toUpperCase() as Uppercase<KeyScope> });
  const { secret, key } = reply?.made ?? (await withStore(flags, (store) => createKey(store, name, scope), true));
  const message = `This is key ${key.id}. Keep it now: it cannot be shown again.`;
  print(flags, { json: { id: key.id, name, scope, secret }, rows: [], text: secret, notices: [{ message }] });
}

export async function listKeysCommand(flags: AdminFlags): Promise<void> {
  const client = clientOf(flags);
  printKeys(flags, await (client ? allNodes(client, KEYS) : withStore(flags, ({ db }) => allKeys(db))));
}

export async function revokeKeyCommand(id: string, flags: AdminFlags): Promise<void> {
  const key = (await clientOf(flags)?.request(REVOKE_KEY, { id }))?.key;
  printKeys(flags, [key ?? (await withStore(flags, (store) => revokeKey(store, id)))]);
}

function printCounts(flags: AdminFlags, header: [string, string], counts: RowCounts | Pruned): void {
  print(flags, { json: counts, rows: [header, ...Object.entries(counts)] });
}

export async function backupCommand(file: string, flags: AdminFlags): Promise<void> {
  // Under another name until it is whole, so that a failure cannot spoil an earlier backup.
  const draft = `${file}.partial`;
  await writeFile(draft, "", { mode: 0o600 }).catch(cannotWrite(file));
  const whereFull = (error: NodeJS.ErrnoException) =>
    error.code === "ENOSPC" ? cannotWrite(file, "Its disk is full.")(error) : Promise.reject(error);
  try {
    const client = clientOf(flags);
    if (client) await writeFile(draft, await client.stream("/backup"), { flush: true }).catch(whereFull);
    else await withStore(flags, ({ db }) => writeBackup(db, draft).catch(whereFull));
    await rename(draft, file).catch(cannotWrite(file));
  } finally {
    await rm(draft, { force: true });
  }
  print(flags, { json: { file }, rows: [], text: `Wrote ${file}` });
}

export async function restoreCommand(file: string, flags: AdminFlags): Promise<void> {
  await checkBackup(file);
  printCounts(flags, ["table", "rows"], await withStore(flags, (store) => restore(store, file), true));
}

export async function pruneCommand(flags: AdminFlags & PruneRequest): Promise<void> {
  const { olderThanDays, results, revisions } = flags;
  const pruned = (await clientOf(flags)?.request(PRUNE, { olderThanDays, results, revisions }))?.prune;
  printCounts(flags, ["deleted", "count"], pruned ?? (await withStore(flags, (store) => prune(store, flags))));
}
