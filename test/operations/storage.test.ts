import { randomBytes, randomUUID } from "node:crypto";
import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { sql } from "drizzle-orm";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { prune, restore } from "../../api/services/upkeep.ts";
import { writeBackup } from "../../db/backup/write.ts";
import { openStore } from "../../db/open.ts";
import { blocksOf } from "../../db/queries/blocks.ts";
import { insertJob } from "../../db/queries/jobs.ts";
import { changeLabel, saveResult } from "../../db/queries/results.ts";
import { encodeRevision, indicesByRevision, saveRevision } from "../../db/queries/series.ts";
import { encode } from "../../domain/codec.ts";
import { startCluster } from "../../scripts/postgres.ts";
import { emptyDataDirectory, temporaryDirectory } from "../../scripts/processes.ts";
import { pricesFrom, simulatedReturns } from "../support/data.ts";
import { noPostgres } from "../support/deployment.ts";

const NIGHTS = 70;
const prices = Float64Array.from(pricesFrom(simulatedReturns(1_000 + NIGHTS)));

/** A share as Yahoo gives it on each night, with a dividend on every twentieth and a close corrected on the ninth. */
function blockOn(night) {
  const column = (factor) => prices.slice(0, 1_000 + night).map((price) => Math.fround(factor * price));
  const [close, adjustedClose] = [column(1), column(0.99 ** Math.floor(night / 20))];
  if (night >= 9) close[500] = 123;
  const columns = { open: column(1.001), high: column(1.01), low: column(0.99), close, adjustedClose };
  return { days: Int32Array.from(close, (_, t) => 10_000 + t), columns };
}

describe.for(["embedded", "PostgreSQL"])("storage on the %s database", (engine) => {
  describe.skipIf(engine === "PostgreSQL" && noPostgres)("in this process", () => {
    const folder = temporaryDirectory();
    /** The revision of each night. */
    const ids = [];
    let cluster;
    let dataDir;
    let store;
    let latest;
    let statements = 0;

    const open = async (location) => openStore(location, { onError: console.error, onStatement: () => statements++ });
    const rowsOf = async (text) => (await store.db.execute(sql.raw(text))).rows;
    const pruneAll = () => prune(store, { olderThanDays: 0, results: true, revisions: true });
    async function save(block) {
      const revised = { symbol: "A", kind: "PRICE", notices: [], rangeEstimator: null, ...block };
      latest = await store.db.transaction((tx) => saveRevision(tx, latest, encodeRevision(revised), {}));
      return latest.revision.id;
    }
    async function expectNights(nights, { db } = store) {
      const read = await blocksOf(db, ids);
      expect(read.map(({ id }) => ids.indexOf(id))).toEqual(nights);
      expect(await indicesByRevision(db, ids)).toHaveLength(nights.length);
      for (const { id, block } of read) expect(Buffer.compare(encode(block), encode(blockOn(ids.indexOf(id))))).toBe(0);
    }
    const resultOf = async (request, revisionIds = [], payload = {}) =>
      (await saveResult(store.db, { kind: "test", key: randomUUID(), request, revisionIds, payload })).result;
    const jobOn = (revisionIds, rest) =>
      insertJob(store.db, {
        id: randomUUID(),
        kind: "test",
        lane: "light",
        owner: "local",
        key: "",
        request: {},
        revisionIds,
        ...rest,
      });

    beforeAll(async () => {
      cluster = engine === "PostgreSQL" ? await startCluster() : null;
      dataDir = cluster ? temporaryDirectory() : await emptyDataDirectory();
      store = await open({ dataDir, databaseUrl: await cluster?.createDatabase() });
      for (let night = 0; night < NIGHTS; night++) ids.push(await save(blockOn(night)));
    });
    afterAll(async () => {
      await store.close();
      await cluster?.dispose();
      for (const path of [folder, dataDir]) rmSync(path, { recursive: true });
    });

    test("each night takes under a tenth of the series, and any revision is read in one short step", async () => {
      const [first, ...rest] = await rowsOf(
        "select pg_column_size(block) + 200 as bytes, cardinality(bases) as patches from revisions order by id",
      );
      expect(Math.max(...rest.map(({ bytes }) => bytes))).toBeLessThan(encode(blockOn(0)).length / 10);
      expect(rest.reduce((sum, { bytes }) => sum + bytes, 0) / rest.length).toBeLessThan(first.bytes / 20);
      expect(Math.max(...rest.map(({ patches }) => patches))).toBeLessThanOrEqual(Math.log2(NIGHTS));
      statements = 0;
      await blocksOf(store.db, ids);
      expect(statements).toBe(1);
      await expectNights(ids.map((_, night) => night));
    });

    test("pruning keeps what is left readable, though the revisions that it patches are gone", async () => {
      // A young result builds on an old one, and that on another; a young job that failed names a revision too.
      const oldest = await resultOf({}, [ids[23]]);
      const young = await resultOf({ fittedModelId: (await resultOf({ on: oldest.id })).id });
      await resultOf({}, [ids[30]]);
      await rowsOf(`update results set created_at = now() + interval '1 day' where id = '${young.id}'`);
      await jobOn([ids[45]], { status: "FAILED", finishedAt: new Date(Date.now() + 86_400_000) });
      expect(await pruneAll()).toEqual({ alerts: 0, jobs: 0, results: 1, revisions: NIGHTS - 3 });
      await expectNights([23, 45, 69]);
      // Nights 0, 16, 20, 22, 32, 40, 44, 64 and 68 stay hidden beneath those three.
      expect(await rowsOf("select count(*)::int from revisions")).toEqual([{ count: 12 }]);
      expect(await pruneAll()).toEqual({ alerts: 0, jobs: 0, results: 0, revisions: 0 });
      ids.push(await save(blockOn(NIGHTS)));
      await expectNights([23, 45, 69, 70]);
    });

    if (engine === "PostgreSQL") {
      test("a backup carries patches, and what they build on", async () => {
        await writeBackup(store.db, join(folder, "backup"));
        const copy = await open({ dataDir, databaseUrl: await cluster.createDatabase() });
        try {
          await restore(copy, join(folder, "backup"));
          await expectNights([23, 45, 69, 70], copy);
        } finally {
          await copy.close();
        }
      });
    }

    test("pruning keeps a titled result, and takes a deleted one with its job once nothing builds on it", async () => {
      const [titled, base] = [await resultOf({}), await resultOf({})];
      const built = await resultOf({ fittedModelId: base.id });
      await jobOn([], { status: "SUCCEEDED", resultId: base.id, finishedAt: new Date() });
      await changeLabel(store.db, titled.id, { title: "Kept" });
      await changeLabel(store.db, base.id, "delete");
      expect(await prune(store, { olderThanDays: 9 })).toEqual({ alerts: 0, jobs: 1, results: 0, revisions: 0 });
      await changeLabel(store.db, built.id, "delete");
      expect(await prune(store, { olderThanDays: 9 })).toEqual({ alerts: 0, jobs: 0, results: 2, revisions: 0 });
      expect(await prune(store, { olderThanDays: 0, results: true })).toMatchObject({ results: 0 });
    });

    test("other data are stored whole, which frees all that came before", async () => {
      await save({ days: Int32Array.of(1, 2), columns: { close: Float64Array.of(1, 2) } });
      await rowsOf("truncate jobs, results cascade");
      expect(await pruneAll()).toMatchObject({ revisions: 4 });
      expect(await rowsOf("select bases from revisions")).toEqual([{ bases: [] }]);
    });

    if (engine === "PostgreSQL") return;

    test("a statement that is kept outlives errors, changes to its table and the making of many others", async () => {
      const read = async (db, least) => (await db.execute(sql`select * from kept where a >= ${least} order by a`)).rows;
      await rowsOf("create table kept as select generate_series(1, 3) as a");
      // Beyond the runs after which its plan is fixed, and those after which it is prepared again.
      for (let run = 0; run < 210; run++) expect(await read(store.db, run % 5)).toHaveLength([3, 3, 2, 1, 0][run % 5]);
      await expect(read(store.db, "x")).rejects.toMatchObject({ cause: { code: "22P02" } });
      const undone = store.db.transaction(async (tx) => {
        await tx.execute(sql`alter table kept add b text default 'new'`);
        expect(await read(tx, 3)).toEqual([{ a: 3, b: "new" }]);
        await tx.execute(sql`select 1 / 0`);
      });
      await expect(undone).rejects.toMatchObject({ cause: { code: "22012" } });
      expect(await read(store.db, 3)).toEqual([{ a: 3 }]);
      for (let i = 0; i < 250; i++) expect(await rowsOf(`select ${i} as i`)).toEqual([{ i }]);
      expect((await rowsOf("select name from pg_prepared_statements")).length).toBeLessThanOrEqual(201);
      expect(await read(store.db, 3)).toEqual([{ a: 3 }]);
      await rowsOf("drop table kept");
    });

    test("the write-ahead log stays within 64 MiB, through a long transaction and its pruning", async () => {
      const segments = () => readdirSync(join(dataDir, "pglite/pg_wal")).filter((name) => name.length === 24).length;
      const logged = async () => Number((await rowsOf("select pg_current_wal_insert_lsn() - '0/0' as at"))[0].at);
      const start = await logged();
      const payload = { noise: new Uint8Array(randomBytes(2 ** 20)) };
      await store.db.transaction(async (tx) => {
        for (let i = 0; i < 56; i++) {
          await saveResult(tx, { kind: "test", key: `${i}`, request: {}, revisionIds: [], payload });
          expect(segments()).toBeLessThanOrEqual(4);
        }
      });
      expect(await pruneAll()).toMatchObject({ results: 56 });
      expect((await logged()) - start).toBeGreaterThan(100 * 2 ** 20);
      // A vacuum follows in the background. It is one statement, so only the checkpoint after it restores the bound.
      const vacuums = "select pg_stat_get_vacuum_count('results'::regclass) as count";
      await expect.poll(async () => Number((await rowsOf(vacuums))[0].count), { timeout: 60_000 }).toBeGreaterThan(0);
      await expect.poll(segments, { timeout: 60_000 }).toBeLessThanOrEqual(4);
    });
  });
});
