import { type Command, Option } from "commander";
import type { Cell } from "../../../domain/csv.ts";
import type { Notice } from "../../../domain/errors.ts";
import { Client } from "../../client.ts";
import {
  type ClientFlags,
  choice,
  clientCommand,
  enumValue,
  examples,
  numberValue,
  refuseFlags,
} from "../../options.ts";
import { percent, print, type Report, table } from "../../output.ts";
import { type NarGarchFlags, narGarchSettings, withNarGarchFlags } from "./flags.ts";

interface Flags extends ClientFlags, NarGarchFlags {
  readonly method: "nar-garch" | "diebold-yilmaz";
  readonly from?: string;
  readonly to?: string;
  readonly window?: number;
  readonly of?: string;
  readonly horizon?: number;
  readonly decomposition?: string;
  readonly rolling?: boolean;
  readonly step?: number;
  readonly graphml?: boolean;
}

type Row = Readonly<Record<string, Cell>>;

interface Network {
  readonly firstDate: string;
  readonly lastDate: string;
  readonly totalConnectedness: number;
  readonly nodes: readonly { symbol: string; toOthers: number; fromOthers: number; net: number }[];
  readonly edges: readonly Row[];
  readonly adjacency: readonly number[][];
  readonly forecasts?: readonly {
    symbol: string;
    date: string;
    expectedReturn: number;
    volatility: number;
    notices: Notice[];
  }[];
  readonly notices: readonly Notice[];
}

interface Rolling {
  readonly dates: readonly string[];
  readonly totalConnectedness: readonly number[];
  readonly nodes: readonly { symbol: string; net: number[] }[];
  readonly notices: readonly Notice[];
}

const NOTICES = "notices { code message }";
const NODES = "nodes { symbol toOthers fromOthers net }";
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
];

function methodOf(flags: Flags) {
  if (flags.method === "nar-garch") {
    refuseFlags(flags, ["of", "horizon", "decomposition"], "needs --method diebold-yilmaz");
    return { narGarch: narGarchSettings(flags) };
  }
  refuseFlags(flags, ["tailFraction", "significance", "falseDiscoveryControl"], "needs --method nar-garch");
  const { lags, horizon, of, decomposition } = flags;
  return { dieboldYilmaz: { lags, horizon, of: enumValue(of), decomposition: enumValue(decomposition) } };
}

/** Diebold and Yilmaz's layout, in percent: rows receive and columns give. */
function spilloverTable({ nodes, adjacency }: Network): string {
  const cells = (shares: readonly number[]) => shares.map((share) => percent(share).padStart(7));
  return table([
    ["", ...[...nodes.map(({ symbol }) => symbol), "from others"].map((name) => name.padStart(7))],
    ...nodes.map(({ symbol, fromOthers }, i) => [symbol, ...cells([...adjacency[i], fromOthers])]),
    ["to others", ...cells(nodes.map(({ toOthers }) => toOthers))],
    ["net", ...cells(nodes.map(({ net }) => net))],
  ]);
}

function networkReport(network: Network, columns: readonly string[]): Report {
  const { forecasts, edges, firstDate, lastDate, totalConnectedness } = network;
  const rows = [columns, ...edges.map((edge) => columns.map((name) => edge[name]))];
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
  const ofForecasts = (forecasts ?? []).flatMap(({ symbol, notices }) =>
    notices.map(({ code, message }) => ({ code, message: `${symbol}: ${message}` })),
  );
  return { json: network, rows, text: [heading, ...body].join("\n\n"), notices: [...network.notices, ...ofForecasts] };
}

async function build(symbols: string[], flags: Flags): Promise<void> {
  const client = new Client(flags);
  const { from, to, window, step } = flags;
  const input = { symbols, from, to, window, method: methodOf(flags) };
  if (flags.rolling) {
    const result = `rollingNetwork { id method dates totalConnectedness ${NODES} ${NOTICES} }`;
    const job = {
      mutation: "buildRollingNetwork",
      inputType: "BuildRollingNetworkInput",
      jobType: "RollingNetworkJob",
      result,
    };
    const rolling = await client.runJob<Rolling>(job, { ...input, step });
    const { dates, totalConnectedness, nodes, notices } = rolling;
    const header = ["date", "totalConnectedness", ...nodes.map(({ symbol }) => `net ${symbol}`)];
    const rows = dates.map((date, t) => [date, totalConnectedness[t], ...nodes.map(({ net }) => net[t])]);
    print(flags, { json: rolling, rows: [header, ...rows], notices });
    return;
  }
  refuseFlags(flags, ["step"], "needs --rolling");
  const job = { mutation: "buildNetwork", inputType: "BuildNetworkInput", jobType: "NetworkJob" };
  if (flags.graphml) {
    const { graphMl } = await client.runJob<{ graphMl: string }>({ ...job, result: "network { graphMl }" }, input);
    process.stdout.write(graphMl);
    return;
  }
  const isNar = flags.method === "nar-garch";
  const columns = isNar ? NAR_COLUMNS : ["source", "target", "weight"];
  const forecasts = isNar ? `forecasts { symbol date opensAt expectedReturn volatility ${NOTICES} }` : "";
  const result = `network {
    id method firstDate lastDate totalConnectedness ${NODES} adjacency edges { weight ${columns.join(" ")} } ${forecasts} ${NOTICES}
  }`;
  print(flags, networkReport(await client.runJob<Network>({ ...job, result }, input), columns));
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
    .addHelpText(
      "after",
      examples(
        "volgraph network SIM-TOKYO SIM-LONDON SIM-NEWYORK --window 250",
        "volgraph network SIM-TOKYO SIM-LONDON SIM-NEWYORK --method diebold-yilmaz --rolling --csv",
        "volgraph network SIM-TOKYO SIM-LONDON SIM-NEWYORK --graphml > network.graphml",
      ),
    )
    .action(build);
}
