import { Option } from "commander";
import { Client } from "../../client.ts";
import type { Command } from "../../command.ts";
import { graphql } from "../../generated/gql.ts";
import type { BuildNetworkInput, BuildRollingNetworkInput, NetworkFragment } from "../../generated/graphql.ts";
import { runJob } from "../../jobs.ts";
import { type ClientFlags, choice, clientCommand, enumValue, numberValue, refuseFlags } from "../../options.ts";
import { fieldRows, noticesAbout, percent, print, type Report, table } from "../../output.ts";
import { type NarGarchFlags, narGarchSettings, withNarGarchFlags } from "./flags.ts";

interface Flags extends ClientFlags, NarGarchFlags, Pick<BuildRollingNetworkInput, "from" | "to" | "window" | "step"> {
  readonly method: "nar-garch" | "diebold-yilmaz";
  readonly of?: string;
  readonly horizon?: number;
  readonly decomposition?: string;
  readonly rolling?: boolean;
  readonly graphml?: boolean;
}

const ROLLING_JOB = {
  start: graphql(`mutation RollNetwork($input: BuildRollingNetworkInput!) {
    job: buildRollingNetwork(input: $input, wait: 0.3) { id status }
  }`),
  read: graphql(`query Rolled($id: ID!) { job(id: $id) { ... on RollingNetworkJob { result: rollingNetwork {
    id method dates totalConnectedness nodes { symbol toOthers fromOthers net } notices { code message }
  } } } }`),
};
const BUILD = graphql(`mutation BuildNetwork($input: BuildNetworkInput!) {
  job: buildNetwork(input: $input, wait: 0.3) { id status }
}`);
const GRAPH_ML = graphql(`query GraphMl($id: ID!) {
  job(id: $id) { ... on NetworkJob { result: network { graphMl } } }
}`);
const NETWORK = graphql(`query Built($id: ID!, $isNar: Boolean!) {
  job(id: $id) { ... on NetworkJob { result: network { ...Network } } }
}`);
graphql(`fragment Network on Network {
  id method firstDate lastDate totalConnectedness nodes { symbol toOthers fromOthers net } adjacency
  edges {
    weight source target
    ... @include(if: $isNar) { lag sameDay sign tailCorrelation tailPValue coefficient coefficientPValue }
  }
  forecasts @include(if: $isNar) { symbol date opensAt expectedReturn volatility notices { code message } }
  notices { code message }
}`);

const NAR_COLUMNS = [
  "source",
  "target",
  "lag",
  "sameDay",
  "sign",
  "tailCorrelation",
  "tailPValue",
  "coefficient",
  "coefficientPValue",
] as const;

function methodOf(flags: Flags): BuildNetworkInput["method"] {
  if (flags.method === "nar-garch") {
    refuseFlags(flags, ["of", "horizon", "decomposition"], "needs --method diebold-yilmaz");
    return { narGarch: narGarchSettings(flags) };
  }
  refuseFlags(flags, ["tailFraction", "significance", "falseDiscoveryControl"], "needs --method nar-garch");
  const { lags, horizon, of, decomposition } = flags;
  return { dieboldYilmaz: { lags, horizon, of: enumValue(of), decomposition: enumValue(decomposition) } };
}

/** Diebold and Yilmaz's layout, in percent: rows receive and columns give. */
function spilloverTable({ nodes, adjacency }: NetworkFragment): string {
  const cells = (shares: readonly number[]) => shares.map((share) => percent(share).padStart(7));
  return table([
    ["", ...[...nodes.map(({ symbol }) => symbol), "from others"].map((name) => name.padStart(7))],
    ...nodes.map(({ symbol, fromOthers }, i) => [symbol, ...cells([...adjacency[i], fromOthers])]),
    ["to others", ...cells(nodes.map(({ toOthers }) => toOthers))],
    ["net", ...cells(nodes.map(({ net }) => net))],
  ]);
}

function networkReport(network: NetworkFragment): Report {
  const { forecasts, edges, firstDate, lastDate, totalConnectedness } = network;
  const rows = forecasts ? fieldRows(NAR_COLUMNS, edges) : fieldRows(["source", "target", "weight"], edges);
  const body = forecasts
    ? [
        edges.length > 0 ? table(rows) : "No link passes both tests.",
        table([
          ["next open", "date", "expected return", "volatility"],
          ...forecasts.map((each) => [each.symbol, each.date, percent(each.expectedReturn), percent(each.volatility)]),
        ]),
      ]
    : [spilloverTable(network)];
  const heading = `${firstDate} to ${lastDate}: total connectedness ${percent(totalConnectedness)}`;
  const ofForecasts = (forecasts ?? []).flatMap(({ symbol, notices }) => noticesAbout(symbol, notices));
  return { json: network, rows, text: [heading, ...body].join("\n\n"), notices: [...network.notices, ...ofForecasts] };
}

async function build(symbols: string[], flags: Flags): Promise<void> {
  const client = new Client(flags);
  const { from, to, window, step } = flags;
  const input = { symbols, from, to, window, method: methodOf(flags) };
  if (flags.rolling) {
    const rolling = await runJob(client, ROLLING_JOB, { ...input, step });
    const { dates, totalConnectedness, nodes, notices } = rolling;
    const header = ["date", "totalConnectedness", ...nodes.map(({ symbol }) => `net ${symbol}`)];
    const rows = dates.map((date, t) => [date, totalConnectedness[t], ...nodes.map(({ net }) => net[t])]);
    print(flags, { json: rolling, rows: [header, ...rows], notices });
    return;
  }
  refuseFlags(flags, ["step"], "needs --rolling");
  if (flags.graphml) {
    process.stdout.write((await runJob(client, { start: BUILD, read: GRAPH_ML }, input)).graphMl);
    return;
  }
  const isNar = flags.method === "nar-garch";
  print(flags, networkReport(await runJob(client, { start: BUILD, read: NETWORK }, input, { isNar })));
}

export function addBuildCommand(program: Command): void {
  const command = clientCommand(program, "network <symbols...>")
    .description("find who moves whom among some markets")
    .addOption(
      choice("--method <method>", "how spillovers are found", ["nar-garch", "diebold-yilmaz"]).default("nar-garch"),
    )
    .option("--from <date>", "the first day")
    .option("--to <date>", "the last day")
    .option(
      "--window <days>",
      "only the last days of the range; with --rolling, the moving window (default: 250)",
      numberValue,
    )
    .option("--lags <count>", "lags to use (default: 2 for NAR-GARCH, 4 for Diebold-Yilmaz)", numberValue);
  withNarGarchFlags(command)
    .addOption(
      choice("--of <input>", "Diebold-Yilmaz: what spills over (default: log-variance)", [
        "returns",
        "log-variance",
        "levels",
      ]),
    )
    .option("--horizon <days>", "Diebold-Yilmaz: the forecast horizon (default: 10)", numberValue)
    .addOption(
      choice("--decomposition <kind>", "Diebold-Yilmaz: how shocks are told apart", ["generalized", "cholesky"]),
    )
    .option("--rolling", "follow the spillover network through time")
    .option("--step <days>", "with --rolling, the days between frames (default: 5)", numberValue)
    .addOption(new Option("--graphml", "print GraphML").conflicts(["json", "csv", "rolling"]))
    .examples(
      "volgraph network SIM-TOKYO SIM-LONDON SIM-NEWYORK --window 250",
      "volgraph network SIM-TOKYO SIM-LONDON SIM-NEWYORK --method diebold-yilmaz --rolling --csv",
      "volgraph network SIM-TOKYO SIM-LONDON SIM-NEWYORK --graphml > network.graphml",
    )
    .action(build);
}
