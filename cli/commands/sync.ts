import { Option } from "commander";
import type { ErrorCode } from "../../domain/codes/reasons.ts";
import { DomainError } from "../../domain/errors.ts";
import { Client } from "../client.ts";
import type { Command } from "../command.ts";
import { graphql } from "../generated/gql.ts";
import type { ScheduleFragment, SyncSeriesInput } from "../generated/graphql.ts";
import { runJob } from "../jobs.ts";
import { type ClientFlags, clientCommand, enumValue } from "../options.ts";
import { fieldRows, print } from "../output.ts";
import { allNodes } from "../pages.ts";

interface SyncFlags extends ClientFlags {
  readonly provider: string;
  readonly as?: string;
  readonly from?: string;
  readonly kind?: string;
  readonly replace?: boolean;
  readonly schedule?: string;
  readonly timeZone?: string;
}

const SYNC_JOB = {
  start: graphql(`mutation Sync($input: SyncSeriesInput!) {
    job: syncSeries(input: $input, wait: 0.3) { id status }
  }`),
  read: graphql(`query Synced($id: ID!) { job(id: $id) { ... on SyncJob { result: sync { series {
    symbol index { symbol lastDate observations } daysAdded changed notices { code message } error { code message }
  } } } } }`),
  failsInPart: true,
};

graphql(`fragment Schedule on SyncSchedule { id cron timeZone provider symbols storeAs nextRunAt }`);
const SCHEDULE = graphql(`mutation AddSchedule($input: SyncSeriesInput!, $cron: String!, $timeZone: String) {
  schedule: scheduleSync(input: $input, cron: $cron, timeZone: $timeZone) { ...Schedule }
}`);
const SCHEDULES = graphql(`query Schedules($after: String) {
  page: syncSchedules(after: $after) { nodes { ...Schedule } pageInfo { hasNextPage endCursor } }
}`);
const UNSCHEDULE = graphql(`mutation Unschedule($id: ID!) { removed: unscheduleSync(id: $id) { ...Schedule } }`);

async function sync(symbols: string[], flags: SyncFlags): Promise<void> {
  const { as: storeAs, from, replace, schedule: cron, timeZone } = flags;
  if (timeZone && !cron) throw new DomainError("NO_SCHEDULE", "--time-zone needs --schedule.");
  const client = new Client(flags);
  const input: SyncSeriesInput = { symbols, provider: enumValue(flags.provider), storeAs, kind: enumValue(flags.kind) };
  const { series } = await runJob(client, SYNC_JOB, { ...input, from, replace });
  const schedule = cron ? (await client.request(SCHEDULE, { input, cron, timeZone })).schedule : undefined;
  const scheduled = schedule ? [{ message: `Schedule ${schedule.id} next runs at ${schedule.nextRunAt}.` }] : [];
  const rows = series.map(({ symbol, index, daysAdded, changed, error }) => {
    const outcome = error ? "failed" : changed ? "updated" : "unchanged";
    return [index?.symbol ?? symbol, outcome, daysAdded, index?.observations ?? null, index?.lastDate ?? null];
  });
  print(flags, {
    json: { series, schedule },
    rows: [["symbol", "outcome", "daysAdded", "observations", "lastDate"], ...rows],
    notices: [...series.flatMap(({ notices }) => notices), ...scheduled],
  });
  const errors = series.flatMap(({ error }) => error ?? []);
  if (errors.length > 0) {
    const messages = new Set(errors.map(({ message }) => message));
    const count = `${errors.length} of ${series.length} symbols were not synced.`;
    throw new DomainError("SYNC_INCOMPLETE", [count, ...messages].join(" "), errors[0].code as ErrorCode);
  }
}

function showSchedules(flags: ClientFlags, found: ScheduleFragment | ScheduleFragment[]): void {
  const rows = [found].flat().map((schedule) => ({ ...schedule, symbols: schedule.symbols.join(" ") }));
  print(flags, { json: found, rows: fieldRows(["id", "cron", "timeZone", "provider", "symbols", "nextRunAt"], rows) });
}

export function addSyncCommands(program: Command): void {
  clientCommand(program, "sync <symbols...>")
    .description("fetch daily data from Yahoo Finance or FRED, once or on a schedule")
    .addOption(new Option("--provider <name>", "where from").choices(["yahoo", "fred"]).default("yahoo"))
    .option("--as <symbol>", "store a single symbol in this series")
    .option("--from <date>", "fetch from this date on")
    .option("--kind <kind>", "price or level (default: level for volatility indices and percentages)")
    .option("--replace", "keep the fetched days alone, in place of a merge by date")
    .option("--schedule <cron>", "also repeat it at these times")
    .option("--time-zone <zone>", "the zone of --schedule (default: UTC)")
    .examples(
      "volgraph sync ^GSPC ^VIX",
      "volgraph sync VIXCLS --provider fred --as VIX",
      'volgraph sync ^GSPC --schedule "0 18 * * 1-5" --time-zone America/New_York',
    )
    .action(sync);

  const schedule = program
    .command("schedule")
    .description("list and delete scheduled syncs")
    .examples("volgraph schedule list");
  clientCommand(schedule, "list")
    .description("list the scheduled syncs")
    .examples("volgraph schedule list --json")
    .action(async (flags: ClientFlags) => showSchedules(flags, await allNodes(new Client(flags), SCHEDULES)));
  clientCommand(schedule, "delete <id>")
    .description("stop a scheduled sync; its data stay")
    .examples("volgraph schedule delete 3fa94c0b71de")
    .action(async (id: string, flags: ClientFlags) => {
      showSchedules(flags, (await new Client(flags).request(UNSCHEDULE, { id })).removed);
    });
}
