import { InvalidArgumentError, Option } from "commander";
import { parseDay } from "../../domain/calendar/day.ts";
import { DomainError } from "../../domain/errors.ts";
import { formatFigure, staleText } from "../../domain/limits/check.ts";
import { SPAN_NAMES } from "../../domain/portfolio/stress/named-spans.ts";
import { Client } from "../client.ts";
import type { Command } from "../command.ts";
import { oneOf } from "../enum-options.ts";
import { graphql } from "../generated/gql.ts";
import type { LimitRowFragment, MoveInput, SaveLimitInput, TagInput } from "../generated/graphql.ts";
import { type ClientFlags, clientCommand, inputOf, numberValue } from "../options.ts";
import { fieldRows, noticesAbout, percent, print, table } from "../output.ts";
import { allNodes } from "../pages.ts";
import { shortId, wholeId } from "../pick.ts";
import { addMove } from "./portfolio/stress.ts";

graphql(`fragment LimitRow on Limit {
  id name description portfolio { name } symbol measure currency status
  check { checkedAt date figure threshold utilisation summary staleSeries { symbol lastDate } failure { code message } }
}`);
const LIST = graphql(`query Limits($portfolio: String, $after: String) {
  page: limits(portfolio: $portfolio, after: $after) { nodes { ...LimitRow } pageInfo { hasNextPage endCursor } }
}`);
const SAVE = graphql(`mutation SaveLimit($input: SaveLimitInput!) {
  limit: saveLimit(input: $input) { ...LimitRow check { notices { code message } } }
}`);
const CHECK = graphql(
  `mutation CheckLimits($portfolio: String) { limits: checkLimits(portfolio: $portfolio) { ...LimitRow } }`,
);
const DELETE = graphql(`mutation DeleteLimit($id: ID!) { id: deleteLimit(id: $id) }`);

type Size = Pick<SaveLimitInput, "amount" | "share">;

interface ListFlags extends ClientFlags {
  readonly portfolio?: string;
}

interface SetFlags extends ClientFlags, Omit<SaveLimitInput, "measure" | "moves"> {
  readonly var?: Size;
  readonly es?: Size;
  readonly stress?: Size;
  readonly lossBeyondVar?: boolean;
  readonly move?: MoveInput[];
}

function sizeValue(text: string): Size {
  if (!/^\d[\d.e]*%?$/.test(text))
    throw new InvalidArgumentError("Write money as 250000, or a share of the value as 2%.");
  return text.endsWith("%") ? { share: numberValue(text.slice(0, -1)) / 100 } : { amount: numberValue(text) };
}

function tagValue(text: string): TagInput {
  const [, key, value] = /^([^=]+)=(.+)$/.exec(text) ?? [];
  if (key) return { key, value };
  throw new InvalidArgumentError("Write it as KEY=VALUE, such as sector=Energy.");
}

function show(
  flags: ClientFlags,
  found: LimitRowFragment | LimitRowFragment[],
  more: readonly { message: string }[] = [],
) {
  const limits = [found]
    .flat()
    .map(({ portfolio, check, ...limit }) => ({ ...check, ...limit, on: portfolio?.name ?? limit.symbol }));
  const lines = limits.map(({ id, on, name, status, date, figure, threshold, utilisation, currency }) => [
    ...[shortId(id), on, name, status.toLowerCase(), date],
    ...[figure, threshold].map((each) => (each == null ? null : formatFigure(each, currency ?? null))),
    utilisation == null ? null : percent(utilisation, 0),
  ]);
  const failures = limits.flatMap(({ on, name, failure }) => noticesAbout(`${on}, ${name}`, failure ? [failure] : []));
  const ends = new Map(limits.flatMap(({ staleSeries = [] }) => staleSeries.map((end) => [end.symbol, end.lastDate])));
  const stale = [...ends].map(([symbol, date]) => ({ symbol, lastDay: parseDay(date) }));
  const doubts =
    stale.length > 0 ? [...failures, { message: staleText(stale.sort((a, b) => a.lastDay - b.lastDay)) }] : failures;
  print(flags, {
    json: found,
    rows: fieldRows(
      ["id", "on", "name", "measure", "status", "date", "figure", "threshold", "utilisation", "currency"],
      limits,
    ),
    text:
      limits.length > 0
        ? table([["id", "on", "limit", "status", "date", "now", "allowed", "used"], ...lines], 5)
        : "There are no limits. Set one with `volgraph limits set`.",
    notices: [...doubts, ...more],
  });
}

async function set(flags: SetFlags): Promise<void> {
  const { var: valueAtRisk, es, stress, lossBeyondVar, move: moves, spread, ...rest } = inputOf(flags);
  const measures = [
    valueAtRisk && { measure: "VALUE_AT_RISK" as const, ...valueAtRisk },
    es && { measure: "EXPECTED_SHORTFALL" as const, ...es },
    stress && { measure: "STRESS_LOSS" as const, ...stress },
    lossBeyondVar && { measure: "LOSS_BEYOND_VAR" as const },
  ].flatMap((each) => each || []);
  if (measures.length !== 1)
    throw new DomainError("BAD_FLAGS", "Give one of --var, --es, --stress and --loss-beyond-var.");
  const input = { ...rest, ...measures[0], moves, spread: spread ? undefined : false };
  const { limit } = await new Client(flags).request(SAVE, { input });
  show(flags, limit, limit.check?.notices);
}

async function check(flags: ListFlags): Promise<void> {
  const { limits } = await new Client(flags).request(CHECK, { portfolio: flags.portfolio });
  show(flags, limits);
  const count = limits.filter(({ status }) => status !== "WITHIN").length;
  if (count > 0) throw new DomainError("LIMITS_NOT_KEPT", `Not known to be kept: ${count} of ${limits.length} limits.`);
}

async function remove(given: string, flags: ClientFlags): Promise<void> {
  const client = new Client(flags);
  const { id } = await client.request(DELETE, {
    id: await wholeId(given, () => allNodes(client, LIST), "UNKNOWN_LIMIT"),
  });
  print(flags, { json: { id }, rows: [["id"], [id]], text: `Deleted limit ${shortId(id)}. Its alerts stay.` });
}

export const portfolioFilter = () => new Option("--portfolio <name>", "only those of this portfolio");

export function addLimitCommands(program: Command): void {
  const limits = program
    .command("limits")
    .description("set limits on risk, and see where they stand")
    .examples("volgraph limits set --portfolio Sample --var 50000", "volgraph limits list");
  clientCommand(limits, "list")
    .description("list the limits with their latest checks")
    .addOption(portfolioFilter())
    .examples("volgraph limits list --portfolio Sample")
    .action(async (flags: ListFlags) =>
      show(flags, await allNodes(new Client(flags), LIST, { portfolio: flags.portfolio })),
    );
  clientCommand(limits, "set")
    .description("set a limit, or replace the one with its name")
    .option("--portfolio <name>", "the portfolio that it is on")
    .option("--tag <key=value>", "only its positions with this tag", tagValue)
    .option("--symbol <symbol>", "only its positions in this series; without --portfolio, the series itself")
    .option("--var <size>", "limit the VaR to money, as 250000, or to a share of the value, as 2%", sizeValue)
    .option("--es <size>", "limit the expected shortfall", sizeValue)
    .option("--stress <size>", "limit the loss in --span, from --from to --to, or in --move", sizeValue)
    .option("--loss-beyond-var", "raise an alert when a day's loss exceeds the VaR of the day before")
    .option("--confidence <level>", "of the VaR or ES (default: 0.99)", numberValue)
    .option("--horizon <days>", "of the VaR or ES (default: 1)", numberValue)
    .option("--span <name>", "a named replay, such as march-2020", oneOf(SPAN_NAMES))
    .option("--from <date>", "the close that a replay starts from")
    .option("--to <date>", "the close that it ends at")
    .option("--move <move>", "a shock, such as SPX=-20% or US10Y=50bp; may be repeated", addMove)
    .option("--no-spread", "leave the series that --move does not name where they are")
    .option("--stale-after-days <days>", "the missing closes from which a series is stale (default: 2)", numberValue)
    .option("--name <name>", "a name for it (default: what it is on)")
    .examples(
      "volgraph limits set --portfolio Sample --es 3% --confidence 0.975",
      "volgraph limits set --portfolio Sample --tag region=Asia --var 10000",
      "volgraph limits set --portfolio Sample --stress 300000 --span march-2020",
      "volgraph limits set --symbol SPX --loss-beyond-var",
    )
    .action(set);
  clientCommand(limits, "check")
    .description("bring the limits up to date, and exit with 5 unless all are kept on fresh data")
    .addOption(portfolioFilter())
    .examples("volgraph limits check --portfolio Sample")
    .action(check);
  clientCommand(limits, "delete <id>")
    .description("delete a limit; its alerts stay")
    .examples("volgraph limits delete 3fa94c0b")
    .action(remove);
}
