import { type SQL, sql } from "drizzle-orm";
import type { Db } from "../store.ts";

export interface PruneOptions {
  readonly before: Date;
  readonly results: boolean;
  readonly revisions: boolean;
}

export interface Pruned {
  readonly jobs: number;
  readonly results: number;
  readonly revisions: number;
}

/** Deletes what is older than `before` and is not used by anything that stays. */
export async function deleteOld(tx: Db, options: PruneOptions): Promise<Pruned> {
  const before = sql`${options.before.toISOString()}::timestamptz`;
  const count = async (deletion: SQL) => {
    const { rows } = await tx.execute<{ n: number }>(
      sql`with gone as (${deletion} returning 1) select count(*)::int as n from gone`,
    );
    return rows[0].n;
  };
  const jobs = await count(sql`delete from jobs where finished_at < ${before}`);

  // A request names the results that it builds on by their ids, as a simulation does its fitted model.
  const unusedResults = sql`
    delete from results where created_at < ${before} and not exists (
      select from (
        select result_id as id from jobs
        union all
        select (regexp_matches(request::text, '[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}', 'g'))[1]::uuid
        from (select request from jobs union all select request from results where created_at >= ${before}) as kept
      ) as used where used.id = results.id)`;
  const results = options.results ? await count(unusedResults) : 0;

  if (options.revisions) await tx.execute(sql`delete from portfolios where deleted_at < ${before}`);
  // A portfolio's history reads the last data of a series that it once held.
  const wasHeld = sql`exists (select from portfolio_revisions where symbols @> array[series.symbol])`;
  // A result shows its series as it is now, even a deleted one.
  const isNamedByResults = sql`exists (
    select from revisions own join results on revision_ids @> array[own.id] where own.series_id = series.id)`;
  const unusedRevisions = sql`
    delete from revisions where created_at < ${before}
      and not exists (
        select from series where series.id = series_id and series.revision = number
          and (deleted_at is null or deleted_at >= ${before} or ${isNamedByResults} or ${wasHeld}))
      and not exists (select from results where revision_ids @> array[revisions.id])
      and not exists (select from jobs where finished_at is null and revision_ids @> array[revisions.id])`;
  return { jobs, results, revisions: options.revisions ? await count(unusedRevisions) : 0 };
}
