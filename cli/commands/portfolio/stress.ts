import { Argument, InvalidArgumentError } from "commander";
import { formatLevel } from "../../../domain/backtest/coverage/summary.ts";
import { formatDay } from "../../../domain/calendar/day.ts";
import { DomainError } from "../../../domain/errors.ts";
import { formatMoney } from "../../../domain/portfolio/money.ts";
import { NAMED_SPANS, SPAN_NAMES, type SpanName } from "../../../domain/portfolio/stress/named-spans.ts";
import { Client } from "../../client.ts";
import type { Command } from "../../command.ts";
import { oneOf } from "../../enum-options.ts";
import { graphql } from "../../generated/gql.ts";
import type { MoveInput } from "../../generated/graphql.ts";
import { numberValue, refuseFlags } from "../../options.ts";
import { distinct, fieldRows, print, table } from "../../output.ts";
import { type BookFlags, bookCommand, bookVariables, found } from "./book-options.ts";
import { SUMMARY_HEADER, stressReport, summaryLine } from "./stress-report.ts";

interface ReplayFlags extends BookFlags {
  readonly from?: string;
  readonly to?: string;
  readonly proxy?: string[];
  readonly path?: boolean;
  readonly confidence?: number;
}

const REPLAY =
  graphql(`query Replay($name: String!, $from: Date!, $to: Date!, $asOf: Date, $trades: [PositionInput!], $proxies: [String!]) {
  portfolio(name: $name) { currency replay(from: $from, to: $to, asOf: $asOf, trades: $trades, proxies: $proxies) { ...StressDetail } }
}`);
const NAMED = graphql(`query NamedReplays($name: String!, $asOf: Date, $trades: [PositionInput!], $proxies: [String!]) {
  portfolio(name: $name) {
    currency
    namedReplays(asOf: $asOf, trades: $trades, proxies: $proxies) { span title from to result { ...StressSummary } refusal { code message } }
  }
}`);
const WORST =
  graphql(`query WorstPeriods($name: String!, $from: Date, $confidence: Float, $asOf: Date, $trades: [PositionInput!], $proxies: [String!]) {
  portfolio(name: $name) {
    currency
    worstPeriods(from: $from, confidence: $confidence, asOf: $asOf, trades: $trades, proxies: $proxies) {
      from to confidence day { ...StressSummary } tenDays { ...StressSummary } year { ...StressSummary }
      inWorstYear { from to valueAtRisk expectedShortfall estimated }
      inWildestYear { from to valueAtRisk expectedShortfall estimated }
      notices { code message }
    }
  }
}`);
const SHOCK =
  graphql(`query Shock($name: String!, $moves: [MoveInput!]!, $spread: Boolean, $asOf: Date, $trades: [PositionInput!]) {
  portfolio(name: $name) { currency shock(moves: $moves, spread: $spread, asOf: $asOf, trades: $trades) { ...StressDetail } }
}`);

const wordOf = (span: string) => span.toLowerCase().replaceAll("_", "-");
const replayVariables = (name: string, flags: ReplayFlags) => ({ name, ...bookVariables(flags), proxies: flags.proxy });

async function replayAll(name: string, flags: ReplayFlags): Promise<void> {
  refuseFlags(flags, ["path"], "without a span");
  const { currency, namedReplays } = found(name, await new Client(flags).request(NAMED, replayVariables(name, flags)));
  const lines = namedReplays.map(({ span, from, to, result }) => [
    wordOf(span),
    ...(result ? summaryLine(result) : [from, to, "too few data"]),
  ]);
  const notices = namedReplays.flatMap(
    ({ result }) => result?.notices.filter(({ code }) => code !== "MOVES_ESTIMATED") ?? [],
  );
  const hint = { message: "Some moves are estimated. Replay a span by its name to see which, and from what." };
  print(flags, {
    json: namedReplays,
    rows: fieldRows(
      ["span", "from", "to", "profit", "profitShare", "estimated", "explainedShare"],
      namedReplays.map(({ result, ...span }) => ({ ...result, ...span })),
    ),
    text: `${name}: the named spans, in ${currency}\n${table([["span", ...SUMMARY_HEADER], ...lines], 1)}`,
    notices: [...distinct(notices), ...(namedReplays.some(({ result }) => result?.estimated) ? [hint] : [])],
  });
}

async function replay(name: string, span: SpanName | undefined, flags: ReplayFlags): Promise<void> {
  if (span) refuseFlags(flags, ["from", "to"], "with a named span");
  const [from, to] = span ? [NAMED_SPANS[span].from, NAMED_SPANS[span].to].map(formatDay) : [flags.from, flags.to];
  if (from === undefined && to === undefined) return replayAll(name, flags);
  if (from === undefined || to === undefined)
    throw new DomainError("BAD_FLAGS", "Give both --from and --to, or a named span.");
  const { currency, replay } = found(
    name,
    await new Client(flags).request(REPLAY, { ...replayVariables(name, flags), from, to }),
  );
  const report = stressReport(`${name}: from the close of ${from} to that of ${to}`, currency, replay);
  const points = replay.path.map(({ date, profit }) => [date, formatMoney(profit, currency)]);
  const path = { rows: fieldRows(["date", "profit"], replay.path), text: table([["date", "profit"], ...points], 1) };
  print(flags, { ...report, ...(flags.path && path) });
}

async function worst(name: string, flags: ReplayFlags): Promise<void> {
  const variables = { ...replayVariables(name, flags), from: flags.from, confidence: flags.confidence };
  const { currency, worstPeriods: worst } = found(name, await new Client(flags).request(WORST, variables));
  const present = <Figures>(named: Record<string, Figures | null | undefined>) =>
    Object.entries(named).flatMap(([period, figures]) => (figures ? [{ period, ...figures }] : []));
  const spans = present({ "Worst day": worst.day, "Worst 10 days": worst.tenDays, "Worst year": worst.year });
  const years = present({ "In the worst year": worst.inWorstYear, "In the wildest year": worst.inWildestYear });
  const level = formatLevel(worst.confidence);
  const losses = years.map(({ period, from, to, valueAtRisk, expectedShortfall, estimated }) => [
    period,
    from,
    to,
    formatMoney(valueAtRisk),
    formatMoney(expectedShortfall),
    estimated ? "estimated" : "",
  ]);
  const tables = [
    table([["", ...SUMMARY_HEADER], ...spans.map((span) => [span.period, ...summaryLine(span)])], 1),
    ...(years.length > 0
      ? [table([["", "from", "to", `1-day VaR ${level}`, `1-day ES ${level}`, ""], ...losses], 1)]
      : []),
  ];
  print(flags, {
    json: worst,
    rows: fieldRows(
      ["period", "from", "to", "profit", "valueAtRisk", "expectedShortfall", "estimated"],
      [...spans, ...years],
    ),
    text: `${name}: the present positions from ${worst.from} to ${worst.to}, in ${currency}\n${tables.join("\n\n")}`,
    notices: worst.notices,
  });
}

/** The size follows the last sign, since a symbol such as ZC=F has one of its own. A bare number could mean either. */
export function addMove(text: string, earlier: readonly MoveInput[] = []): MoveInput[] {
  const [, symbol, size, unit] = /^(.+)=([^=]+?)(%|bps?)$/i.exec(text) ?? [];
  if (!symbol)
    throw new InvalidArgumentError("Write it as SPX=-20% for a price or a rate, or as US10Y=50bp for a yield.");
  return [
    ...earlier,
    unit === "%" ? { symbol, change: numberValue(size) / 100 } : { symbol, basisPoints: numberValue(size) },
  ];
}

async function shock(name: string, moves: MoveInput[], flags: BookFlags & { spread: boolean }): Promise<void> {
  const { spread } = flags;
  const { currency, shock } = found(
    name,
    await new Client(flags).request(SHOCK, { name, moves, spread, ...bookVariables(flags) }),
  );
  const rest = spread ? "the others follow" : "the others stand still";
  print(
    flags,
    stressReport(`${name}: a shock to ${moves.map(({ symbol }) => symbol).join(", ")} (${rest})`, currency, shock),
  );
}

function replayCommand(portfolios: Command, usage: string): Command {
  const add = (symbol: string, earlier: readonly string[] = []) => [...earlier, symbol];
  return bookCommand(portfolios, usage).option(
    "--proxy <symbol>",
    "a series that stand-in moves may follow; may be repeated",
    add,
  );
}

export function addStressCommands(portfolios: Command): void {
  replayCommand(portfolios, "replay <name>")
    .description("what the positions would make over a span of the past; without one, over all the named spans")
    .addArgument(new Argument("[span]", SPAN_NAMES.map(wordOf).join(", ")).argParser(oneOf(SPAN_NAMES)))
    .option("--from <date>", "the close to start from")
    .option("--to <date>", "the close to end at")
    .option("--path", "print the profit day by day, in place of each holding's")
    .examples(
      "volgraph portfolios replay Growth",
      "volgraph portfolios replay Growth autumn-2008",
      "volgraph portfolios replay Growth --from 2020-02-19 --to 2020-04-17 --path --csv",
    )
    .action(replay);

  replayCommand(portfolios, "worst <name>")
    .description("the positions' worst day, 10 days and year in history, and their ES in a year of stress")
    .option("--from <date>", "the first close to search")
    .option("--confidence <level>", "of the ES (default: 0.975)", numberValue)
    .examples("volgraph portfolios worst Growth")
    .action(worst);

  bookCommand(portfolios, "shock <name>")
    .description("what the positions would make if some prices, exchange rates or yields moved at once")
    .argument("<moves...>", "such as SPX=-20%, EURUSD=5% or US10Y=50bp", addMove)
    .option("--no-spread", "leave the series that are not named where they are")
    .examples("volgraph portfolios shock Growth SPX=-20%", "volgraph portfolios shock Growth EURUSD=-10% --no-spread")
    .action(shock);
}
