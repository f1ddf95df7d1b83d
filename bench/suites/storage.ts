import { rmSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { sql } from "drizzle-orm";
import { Jobs } from "../../api/services/jobs/jobs.ts";
import { openStore } from "../../db/open.ts";
import { blocksOf } from "../../db/queries/blocks.ts";
import { encodeRevision, type IndexRecord, saveRevision } from "../../db/queries/series.ts";
import type { Revised } from "../../domain/series/revise.ts";
import { emptyDataDirectory } from "../../scripts/processes.ts";
import type { Bench } from "../harness.ts";

const DAYS = 1_000;
/** Revision 256 ends a year, and no revision before the 512th takes more patches. */
const NIGHTS = 255;
const COPIES = 2_000;
const IDLE_SECONDS = 60;

/** Daily bars in single precision, as Yahoo's are, whose adjusted closes are all rescaled every quarter. */
function barsOn(night: number, returns: Float64Array): Revised {
  let price = 100;
  const prices = returns.slice(0, DAYS + night).map((percent) => (price *= Math.exp(percent / 100)));
  const column = (factor: number) => prices.map((each) => Math.fround(factor * each));
  const columns = {
    open: column(1.001),
    high: column(1.01),
    low: column(0.99),
    close: column(1),
    adjustedClose: column(0.994 ** Math.floor(night / 63)),
    volume: prices.map((each) => Math.round(1e4 * each)),
  };
  const days = Int32Array.from(prices, (_, t) => 14_000 + t);
  return { symbol: "A", kind: "PRICE", days, columns, rangeEstimator: null, notices: [] };
}

/** On the embedded database: what a revision takes, what reading it back costs, and how the log grows at rest. */
export default async function storage({ returns, report, reportTime }: Bench): Promise<void> {
  const dataDir = await emptyDataDirectory();
  const store = await openStore({ dataDir }, { onError: console.error });
  const { db } = store;
  const numberOf = async (query: string) =>
    Number((await db.execute<{ n: string }>(sql.raw(`select ${query} as n`))).rows[0].n);
  try {
    await Jobs.open(store);
    const logged = () => numberOf("pg_current_wal_insert_lsn() - '0/0'");
    await sleep(6_000);
    const atRest = await logged();
    await sleep(1_000 * IDLE_SECONDS);
    report("Written to the log at rest, a day", (((await logged()) - atRest) * 86_400) / IDLE_SECONDS / 1e6, "MB");

    const size = () => numberOf("pg_total_relation_size('revisions')");
    let latest: IndexRecord | undefined;
    let [empty, wholeBytes] = [await size(), 0];
    for (let night = 0; night <= NIGHTS; night++) {
      const revision = encodeRevision(barsOn(night, returns));
      latest = await db.transaction((tx) => saveRevision(tx, latest, revision, {}));
      if (night === 0)
        [empty, wholeBytes] = [await size(), await numberOf("(select pg_column_size(block) from revisions)")];
    }
    const nightly = ((await size()) - empty) / NIGHTS;
    report(`A night's revision of ${DAYS} daily bars, over a year with dividends`, nightly / 1024, "kB");
    report("As a share of the first, which is whole", (100 * nightly) / wholeBytes, "%", 10);

    // The last revision with all that it builds on, again under other ids.
    const step = NIGHTS + 1;
    for (let copy = 1; copy <= COPIES; copy++) {
      await db.execute(
        sql.raw(`with other as (insert into series (id, symbol, revision) values (${copy + 1}, 'S${copy}', ${step}))
          insert into revisions (id, series_id, number, kind, hash, first_day, last_day, observations, bases, block)
          select id + ${copy * step}, ${copy + 1}, number, kind, hash, first_day, last_day, observations,
            array(select base + ${copy * step} from unnest(bases) as base), block
          from revisions where id = any(array(select unnest(bases || id) from revisions where id = ${step}))`),
      );
    }
    for (const [what, number] of [
      ["whole", 1],
      ["after 8 patches", step],
    ] as const) {
      const start = performance.now();
      await blocksOf(
        db,
        Array.from({ length: COPIES }, (_, copy) => (copy + 1) * step + number),
      );
      reportTime(`Reading ${COPIES} such series at once, ${what}`, performance.now() - start);
    }
  } finally {
    await store.close();
    rmSync(dataDir, { recursive: true });
  }
}
