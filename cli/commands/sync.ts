import { type Command, Option } from "commander";
import type { ErrorCode } from "../../domain/codes/reasons.ts";
import { DomainError, type Notice } from "../../domain/errors.ts";
import { Client } from "../client.ts";
import { type ClientFlags, clientCommand, examples } from "../options.ts";
import { print } from "../output.ts";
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

interface Synced {
  readonly symbol: string;
  readonly index: { readonly symbol: string; readonly lastDate: string; readonly observations: number } | null;
  readonly daysAdded: number;
  readonly changed: boolean;
  readonly notices: readonly Notice[];
  readonly error: Notice | null;
}

interface Schedule {
  readonly id: string;
  readonly cron: string;
  readonly timeZone: string;
  readonly provider: string;
  readonly symbols: readonly string[];
  readonly nextRunAt: string | null;
}

const SCHEDULE_FIELDS = "id cron timeZone provider symbols storeAs nextRunAt";
const SYNC_JOB = {
  mutation: "syncSeries",
  inputType: "SyncSeriesInput",
  jobType: "SyncJob",
  result: `sync { series {
    symbol index { symbol lastDate observations } daysAdded changed notices { code message } error { code message }
  } }`,
};

async function addSchedule(client: Client, input: object, { schedule: cron, timeZone }: SyncFlags): Promise<Schedule> {
  const mutation = `mutation ($input: SyncSeriesInput!, $cron: String!, $timeZone: String) {
    schedule: scheduleSync(input: $input, cron: $cron, timeZone: $timeZone) { ${SCHEDULE_FIELDS} }
  }`;
  return (await client.request<{ schedule: Schedule }>(mutation, { input, cron, timeZone })).schedule;
}

async function sync(symbols: string[], flags: SyncFlags): Promise<void> {
  if (flags.timeZone && !flags.schedule) throw new DomainError("NO_SCHEDULE", "--time-zone needs --schedule.");
  const client = new Client(flags);
  const input = { symbols, provider: flags.provider.toUpperCase(), storeAs: flags.as, kind: flags.kind?.toUpperCase() };
  const { series } = await client.runJob<{ series: Synced[] }>(SYNC_JOB, {
    ...input,
    from: flags.from,
    replace: flags.replace,
  });
  const schedule = flags.schedule ? await addSchedule(client, input, flags) : undefined;
  const scheduled = schedule && {
    message: `Schedule ${schedule.id} next runs at ${schedule.nextRunAt}.`,
  };
  const rows = series.map(({ symbol, index, daysAdded, changed, error }) => {
    const outcome = error ? "failed" : changed ? "updated" : "unchanged";
    return [index?.symbol ?? symbol, outcome, daysAdded, index?.observations ?? null, index?.lastDate ?? null];
  });
  print(flags, {
    json: { series, schedule },
    rows: [["symbol", "outcome", "daysAdded", "observations", "lastDate"], ...rows],
    notices: [...series.flatMap(({ notices }) => notices), ...(scheduled ? [scheduled] : [])],
  });
  const errors = series.flatMap(({ error }) => error ?? []);
  if (errors.length > 0) {
    const messages = new Set(errors.map(({ message }) => message));
    throw new DomainError("SYNC_INCOMPLETE", [...messages].join(" "), errors[0].code as ErrorCode);
  }
}

function showSchedules(flags: ClientFlags, found: Schedule | Schedule[]): void {
  const rows = [found]
    .flat()
    .map(({ id, cron, timeZone, provider, symbols, nextRunAt }) => [
      id,
      cron,
      timeZone,
      provider,
      symbols.join(" "),
      nextRunAt,
    ]);
  print(flags, { json: found, rows: [["id", "cron", "timeZone", "provider", "symbols", "nextRunAt"], ...rows] });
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
    .addHelpText(
      "after",
      examples(
        "volgraph sync ^GSPC ^VIX",
        "volgraph sync VIXCLS --provider fred --as VIX",
        'volgraph sync ^GSPC --schedule "0 18 * * 1-5" --time-zone America/New_York',
      ),
    )
    .action(sync);

  const schedule = program
    .command("schedule")
    .description("list and delete scheduled syncs")
    .addHelpText("after", examples("volgraph schedule list"));
  clientCommand(schedule, "list")
    .description("list the scheduled syncs")
    .addHelpText("after", examples("volgraph schedule list --json"))
    .action(async (flags: ClientFlags) =>
      showSchedules(flags, await allNodes<Schedule>(new Client(flags), "syncSchedules", SCHEDULE_FIELDS)),
    );
  clientCommand(schedule, "delete <id>")
    .description("stop a scheduled sync; its data stay")
    .addHelpText("after", examples("volgraph schedule delete 3fa94c0b71de"))
    .action(async (id: string, flags: ClientFlags) => {
      const mutation = `mutation ($id: ID!) { removed: unscheduleSync(id: $id) { ${SCHEDULE_FIELDS} } }`;
      showSchedules(flags, (await new Client(flags).request<{ removed: Schedule }>(mutation, { id })).removed);
    });
}
