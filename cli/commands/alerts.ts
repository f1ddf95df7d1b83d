import { setTimeout as sleep } from "node:timers/promises";
import { toCsv } from "../../domain/csv.ts";
import { DomainError } from "../../domain/errors.ts";
import { inBatches } from "../../domain/numerics/batches.ts";
import { instant } from "../../domain/report/words.ts";
import { Client } from "../client.ts";
import type { Command } from "../command.ts";
import { graphql } from "../generated/gql.ts";
import type { AlertRowFragment } from "../generated/graphql.ts";
import { type ClientFlags, clientCommand } from "../options.ts";
import { fieldRows, plain, print, table } from "../output.ts";
import { allNodes } from "../pages.ts";
import { shortId, wholeId } from "../pick.ts";
import { portfolioFilter } from "./limits.ts";

graphql(`fragment AlertRow on Alert {
  id kind message createdAt limitName portfolioName symbol date figure threshold currency
  endedAt acknowledgedAt acknowledgedBy note delivery { status attempts lastError nextAttemptAt }
}`);
const LIST = graphql(`query Alerts($portfolio: String, $acknowledged: Boolean, $after: String) {
  page: alerts(portfolio: $portfolio, acknowledged: $acknowledged, after: $after) {
    nodes { ...AlertRow } pageInfo { hasNextPage endCursor }
  }
}`);
const ACKNOWLEDGE = graphql(`mutation Acknowledge($ids: [ID!]!, $note: String) {
  alerts: acknowledgeAlerts(ids: $ids, note: $note) { ...AlertRow }
}`);
const RESEND = graphql(`mutation Resend($id: ID!) { alert: resendAlert(id: $id) { ...AlertRow } }`);
const WATCH = graphql(
  `subscription WatchAlerts($portfolio: String) { alert: alerts(portfolio: $portfolio) { ...AlertRow } }`,
);

const RECONNECT_MS = 2_000;
const ACKNOWLEDGED_AT_ONCE = 500;

interface AlertFlags extends ClientFlags {
  readonly portfolio?: string;
  readonly all?: boolean;
  readonly note?: string;
}

const rowsOf = (alerts: readonly AlertRowFragment[]) =>
  fieldRows(
    [
      "id",
      "createdAt",
      "kind",
      "portfolioName",
      "limitName",
      "date",
      "figure",
      "threshold",
      "currency",
      "endedAt",
      "acknowledgedAt",
      "delivery",
      "message",
    ],
    alerts.map((alert) => ({ ...alert, delivery: alert.delivery?.status })),
  );

function lineOf({ id, createdAt, kind, endedAt, acknowledgedAt, delivery, message }: AlertRowFragment): string[] {
  const unsent = delivery && delivery.status !== "DELIVERED" && `webhook ${delivery.status.toLowerCase()}`;
  const state = [endedAt ? "ended" : "holds", acknowledgedAt && "acknowledged", unsent].filter(Boolean).join(", ");
  return [shortId(id), instant(createdAt), kind.toLowerCase(), state, message];
}

function show(
  flags: ClientFlags,
  alerts: readonly AlertRowFragment[],
  none = "No alert waits for an acknowledgement.",
): void {
  const text = alerts.length > 0 ? table([["id", "raised", "kind", "state", "message"], ...alerts.map(lineOf)]) : none;
  print(flags, { json: alerts, rows: rowsOf(alerts), text });
}

async function list(flags: AlertFlags): Promise<void> {
  const { portfolio, all } = flags;
  const alerts = await allNodes(new Client(flags), LIST, { portfolio, acknowledged: all ? undefined : false });
  show(flags, alerts, all ? "There are no alerts." : undefined);
}

function wholeIds(client: Client, given: readonly string[]): Promise<string[]> {
  let listed: Promise<AlertRowFragment[]> | undefined;
  return Promise.all(given.map((id) => wholeId(id, () => (listed ??= allNodes(client, LIST)), "UNKNOWN_ALERT")));
}

async function acknowledge(given: string[], flags: AlertFlags): Promise<void> {
  const { all, portfolio, note } = flags;
  if (all ? given.length > 0 : given.length === 0 || portfolio !== undefined) {
    throw new DomainError("BAD_FLAGS", "Give the ids of some alerts, or else --all, which may have --portfolio.");
  }
  const client = new Client(flags);
  const ids = all
    ? (await allNodes(client, LIST, { portfolio, acknowledged: false })).map(({ id }) => id)
    : await wholeIds(client, given);
  const alerts: AlertRowFragment[] = [];
  for (const batch of inBatches(ids, ACKNOWLEDGED_AT_ONCE)) {
    alerts.push(...(await client.request(ACKNOWLEDGE, { ids: batch, note })).alerts);
  }
  show(flags, alerts);
}

async function resend(given: string, flags: ClientFlags): Promise<void> {
  const client = new Client(flags);
  const [id] = await wholeIds(client, [given]);
  show(flags, [(await client.request(RESEND, { id })).alert]);
}

/** A lost connection is said aloud and made again, since silence is to mean that all is well. */
async function watch(flags: AlertFlags): Promise<void> {
  const { portfolio } = flags;
  const client = new Client(flags);
  const reach = () => client.request(LIST, { portfolio, acknowledged: false });
  const whileAway = (error: unknown) =>
    error instanceof DomainError && error.code === "UNAVAILABLE" ? null : Promise.reject(error);
  const seen = new Set<string>();
  async function follow(): Promise<void> {
    for await (const { alert } of client.subscribe(WATCH, { portfolio })) {
      if (seen.has(alert.id)) continue;
      seen.add(alert.id);
      if (flags.csv) process.stdout.write(toCsv(rowsOf([alert]).slice(1)));
      else console.log(flags.json ? JSON.stringify(alert) : plain(lineOf(alert).join("  ")));
    }
  }
  await reach();
  if (flags.csv) process.stdout.write(toCsv(rowsOf([])));
  for (;;) {
    await follow().catch(whileAway);
    console.error("The connection to the API is lost, so no alert can arrive. Trying again.");
    do await sleep(RECONNECT_MS);
    while (!(await reach().catch(whileAway)));
    console.error("Connected again.");
  }
}

export function addAlertCommands(program: Command): void {
  const alerts = program
    .command("alerts")
    .description("list, follow and acknowledge the alerts of limits")
    .examples("volgraph alerts list", "volgraph alerts ack 3fa94c0b");
  clientCommand(alerts, "list")
    .description("list the alerts that nobody has acknowledged, newest first")
    .addOption(portfolioFilter())
    .option("--all", "the acknowledged ones too")
    .examples("volgraph alerts list --all --csv")
    .action(list);
  clientCommand(alerts, "ack [ids...]")
    .description("acknowledge alerts")
    .option("--all", "all that wait")
    .addOption(portfolioFilter())
    .option("--note <text>", "what is being done")
    .examples(
      'volgraph alerts ack 3fa94c0b --note "Selling futures today"',
      "volgraph alerts ack --all --portfolio Sample",
    )
    .action(acknowledge);
  clientCommand(alerts, "watch")
    .description("print the alerts that wait, then each new one, until interrupted")
    .addOption(portfolioFilter())
    .note("--json prints a line for each alert.")
    .examples("volgraph alerts watch --json")
    .action(watch);
  clientCommand(alerts, "resend <id>")
    .description("send an alert to the server's webhook again")
    .examples("volgraph alerts resend 3fa94c0b")
    .action(resend);
}
