import { type SQL, sql } from "drizzle-orm";
import type { Db } from "../store.ts";
import { isAmong, usesSeries } from "./common.ts";

export interface PruneOptions {
  readonly before: Date;
  readonly results: boolean;
  readonly revisions: boolean;
  /** Asked before a row of more than a batch's size is deleted. */
  readonly requireRoom: (bytes: number) => Promise<void>;
}

export interface Pruned {
  readonly jobs: number;
  readonly results: number;
  readonly revisions: number;
  readonly alerts: number;
}

/** Deleting logs every page that it touches, and the embedded database can trim its log only between statements. */
const BATCH_BYTES = 4 * 2 ** 20;
const PAGE_BYTES = 8192;

type Found = { id: string | number; bytes: number };

function batchesOf(rows: readonly Found[]): { ids: Found["id"][]; bytes: number }[] {
  const batches: ReturnType<typeof batchesOf> = [];
  for (const row of rows) {
    const bytes = row.bytes + PAGE_BYTES;
    if ((batches.at(-1)?.bytes ?? Infinity) + bytes > BATCH_BYTES) batches.push({ ids: [], bytes: 0 });
    const batch = batches[batches.length - 1];
    batch.ids.push(row.id);
    batch.bytes += bytes;
  }
  return batches;
}

/** A request names the results that it builds on by their ids, as a simulation does its fitted model. */
const NAMED_RESULT = sql`(regexp_matches(request::text, '[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}', 'g'))[1]::uuid`;

/** All but those that are `kept` or have a title, and those that a job or one of these uses. */
const unusedResults = (kept: SQL) => sql`
  with recursive used(id) as (
    (select id from results where title is not null or ${kept}
      union select result_id from jobs
      union select ${NAMED_RESULT} from jobs)
    union
    select ${NAMED_RESULT} from results join used using (id))
  select id, pg_column_size(payload) as bytes from results
  where not exists (select from used where used.id = results.id)`;

/**
 * A deleted series keeps its last revision while a job or a result shows the series as it is now, and while the history
 * of a portfolio that once held it reads its data. Any earlier revision of a portfolio may read an exchange rate.
 */
const unusedRevisions = (before: SQL) => sql`
  with used as (select unnest(revision_ids) as id from results union select unnest(revision_ids) from jobs),
    shown as (
      select id, revision from series
      where deleted_at is null or deleted_at >= ${before}
        or id in (select series_id from revisions join used using (id))
        or symbol in (select unnest(symbols) from portfolio_revisions)
        or (currency_pair is not null and exists (select from portfolio_revisions where number > 1)))
  select id, 0 as bytes from revisions
  where created_at < ${before} and not pruned
    and not exists (select from used where used.id = revisions.id)
    and not exists (select from shown where shown.id = series_id and shown.revision = number)`;

const NEEDLESS_BLOCKS = sql`
  select id, pg_column_size(block) as bytes from revisions
  where pruned and not exists (
    select from (select unnest(bases) as id from revisions where not pruned) as needed where needed.id = revisions.id)`;

/** Gives the function that finds rows, changes them a batch at a time, and counts them. */
function inBatchesOn(tx: Db, requireRoom: PruneOptions["requireRoom"]) {
  return async (find: SQL, statement: (isInBatch: SQL) => SQL) => {
    let count = 0;
    for (const { ids, bytes } of batchesOf((await tx.execute<Found>(find)).rows)) {
      if (bytes > BATCH_BYTES) await requireRoom(bytes);
      count += (await tx.execute(sql`${statement(isAmong(sql`id`, ids))} returning 1`)).rows.length;
    }
    return count;
  };
}

const jobsWhere = (condition: SQL) => sql`select id, pg_column_size(request) as bytes from jobs where ${condition}`;
const deleteJobs = (isInBatch: SQL) => sql`delete from jobs where ${isInBatch}`;
/** A job that was answered with one of them meanwhile would go with it. */
const deleteResults = (isInBatch: SQL) =>
  sql`delete from results where ${isInBatch} and not exists (select from jobs where result_id = results.id)`;

/**
 * Deletes the unnamed data that have expired, with their jobs and results. Those that a job is still working on wait.
 * Those behind a result with a title become a deleted series, which lasts as long as the result does.
 * Returns how many expired.
 */
export async function deleteExpired(tx: Db, now: Date, requireRoom: PruneOptions["requireRoom"]): Promise<number> {
  const ownRevisions = sql`array(select id from revisions where series_id = series.id)`;
  const { rows } = await tx.execute<{ id: number }>(sql`
    update series set deleted_at = now()
    where deleted_at is null and expires_at <= ${now.toISOString()}::timestamptz
      and not exists (select from jobs where finished_at is null and revision_ids && ${ownRevisions})
    returning id`);
  if (rows.length === 0) return 0;
  const ids = rows.map(({ id }) => id);
  const change = inBatchesOn(tx, requireRoom);
  const usesThem = usesSeries(sql`revision_ids`, ids);
  await change(jobsWhere(sql`finished_at is not null and ${usesThem}`), deleteJobs);
  await change(unusedResults(sql`not ${usesThem}`), deleteResults);
  await change(
    sql`select id, (select coalesce(sum(pg_column_size(block)), 0)::float8 from revisions
          where series_id = series.id) as bytes
        from series
        where ${isAmong(sql`id`, ids)} and not exists (select from results where revision_ids && ${ownRevisions})
          and not exists (select from jobs where revision_ids && ${ownRevisions})`,
    (isInBatch) => sql`delete from series where ${isInBatch}`,
  );
  return ids.length;
}

/** Deletes what is older than `before`, and deleted results of any age, unless something that stays uses them. */
export async function deleteOld(tx: Db, options: PruneOptions): Promise<Pruned> {
  const before = sql`${options.before.toISOString()}::timestamptz`;
  const change = inBatchesOn(tx, options.requireRoom);
  const pruned = { jobs: 0, results: 0, revisions: 0, alerts: 0 };
  const hasDeletedResult = sql`result_id in (select id from results where deleted_at is not null)`;
  pruned.jobs = await change(jobsWhere(sql`finished_at < ${before} or ${hasDeletedResult}`), deleteJobs);
  pruned.alerts = await change(
    sql`select id, 0 as bytes from alerts
        where ended_at < ${before} and acknowledged_at < ${before} and delivery is distinct from 'PENDING'`,
    (isInBatch) => sql`delete from alerts where ${isInBatch}`,
  );
  const isRecent = options.results ? sql`created_at >= ${before}` : sql`true`;
  pruned.results = await change(unusedResults(sql`(deleted_at is null and ${isRecent})`), deleteResults);
  if (options.revisions) {
    await change(
      sql`select id, (select coalesce(sum(pg_column_size(positions)), 0)::float8 from portfolio_revisions
            where portfolio_id = portfolios.id) as bytes
          from portfolios where deleted_at < ${before}`,
      (isInBatch) => sql`delete from portfolios where ${isInBatch}`,
    );
    pruned.revisions = await change(
      unusedRevisions(before),
      (isInBatch) => sql`update revisions set pruned = true where ${isInBatch}`,
    );
    await change(NEEDLESS_BLOCKS, (isInBatch) => sql`delete from revisions where ${isInBatch}`);
  }
  return pruned;
}
