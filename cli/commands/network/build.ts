import { InvalidArgumentError, Option } from "commander";
import { Client } from "../../client.ts";
import type { Command } from "../../command.ts";
import { graphql } from "../../generated/gql.ts";
import type { BuildNetworkInput, BuildRollingNetworkInput, NetworkGroupInput } from "../../generated/graphql.ts";
import { runJob } from "../../jobs.ts";
import {
  type ClientFlags,
  choice,
  clientCommand,
  enumValue,
  numberList,
  numberValue,
  refuseFlags,
} from "../../options.ts";
import { print } from "../../output.ts";
import { type NarGarchFlags, narGarchSettings, withNarGarchFlags } from "./flags.ts";
import { networkReport, rollingReport } from "./report.ts";

interface Flags extends ClientFlags, NarGarchFlags, Pick<BuildRollingNetworkInput, "from" | "to" | "window" | "step"> {
  readonly method: "nar-garch" | "diebold-yilmaz" | "time-varying";
  readonly of?: string;
  readonly horizon?: number;
  readonly decomposition?: string;
  readonly penalised?: boolean;
  readonly coefficientForgetting?: number;
  readonly covarianceForgetting?: number;
  readonly bootstrap?: number;
  readonly confidence?: number;
  readonly seed?: number;
  readonly falseDiscoveryRate?: number;
  readonly cycles?: number[];
  readonly group?: NetworkGroupInput[];
  readonly portfolio?: string;
  readonly tag?: string;
  readonly pairwise?: boolean;
  readonly rolling?: boolean;
  readonly changeSince?: string;
  readonly graphml?: boolean;
}

const ROLLING_JOB = {
  start: graphql(`mutation RollNetwork($input: BuildRollingNetworkInput!) {
    job: buildRollingNetwork(input: $input, wait: 0.3) { id status }
  }`),
  read: graphql(`query Rolled(
    $id: ID!, $hasBands: Boolean!, $cycles: [Float!]!, $hasChange: Boolean!, $since: Date!,
    $hasGroups: Boolean!, $groups: [NetworkGroupInput!], $portfolio: String, $tag: String
  ) { job(id: $id) { ... on RollingNetworkJob { result: rollingNetwork { ...Rolling } } } }`),
};
const BUILD = graphql(`mutation BuildNetwork($input: BuildNetworkInput!) {
  job: buildNetwork(input: $input, wait: 0.3) { id status }
}`);
const GRAPH_ML = graphql(`query GraphMl(
  $id: ID!, $rate: Float, $hasGroups: Boolean!, $groups: [NetworkGroupInput!], $portfolio: String, $tag: String
) { job(id: $id) { ... on NetworkJob { result: network {
  graphMl(falseDiscoveryRate: $rate) @skip(if: $hasGroups)
  grouped(groups: $groups, portfolio: $portfolio, tag: $tag) @include(if: $hasGroups) { graphMl }
} } } }`);
const NETWORK = graphql(`query Built(
  $id: ID!, $isNar: Boolean!, $hasBootstrap: Boolean!, $rate: Float, $hasPairwise: Boolean!, $hasBands: Boolean!,
  $cycles: [Float!]!, $hasGroups: Boolean!, $groups: [NetworkGroupInput!], $portfolio: String, $tag: String
) { job(id: $id) { ... on NetworkJob { result: network { ...Network } } } }`);

/** The name ends at the first sign, since a symbol such as ZC=F has one of its own. */
function addGroup(text: string, earlier: readonly NetworkGroupInput[] = []): NetworkGroupInput[] {
  const at = text.indexOf("=");
  if (at < 1) throw new InvalidArgumentError("Write it as NAME=SYMBOL,SYMBOL.");
  return [...earlier, { name: text.slice(0, at), symbols: text.slice(at + 1).split(",") }];
}

function methodOf(flags: Flags): BuildNetworkInput["method"] {
  const { method, lags, horizon, penalised, coefficientForgetting, covarianceForgetting } = flags;
  if (method !== "diebold-yilmaz") refuseFlags(flags, ["penalised", "bootstrap"], "needs --method diebold-yilmaz");
  if (method !== "time-varying") {
    refuseFlags(flags, ["coefficientForgetting", "covarianceForgetting"], "needs --method time-varying");
  }
  if (method === "nar-garch") {
    const ofShares = ["of", "horizon", "decomposition", "cycles", "group", "portfolio", "tag", "pairwise"] as const;
    refuseFlags(flags, ofShares, "needs --method diebold-yilmaz");
    return { narGarch: narGarchSettings(flags) };
  }
  refuseFlags(flags, ["tailFraction", "significance", "falseDiscoveryControl"], "needs --method nar-garch");
  const table = {
    lags,
    horizon,
    of: enumValue<"RETURNS">(flags.of),
    decomposition: enumValue<"CHOLESKY">(flags.decomposition),
  };
  return method === "time-varying"
    ? { timeVarying: { ...table, coefficientForgetting, covarianceForgetting } }
    : { dieboldYilmaz: { ...table, penalised } };
}

async function build(symbols: string[], flags: Flags): Promise<void> {
  const client = new Client(flags);
  const { from, to, window, step, cycles, group: groups, portfolio, tag, changeSince, confidence, seed } = flags;
  const common = { symbols, from, to, window, method: methodOf(flags) };
  const grouping = { hasGroups: (groups ?? portfolio ?? tag) !== undefined, groups, portfolio, tag };
  const views = { ...grouping, hasBands: cycles !== undefined, cycles: cycles ?? [] };
  const hasBootstrap = flags.bootstrap !== undefined;
  if (!hasBootstrap) refuseFlags(flags, ["confidence", "seed", "falseDiscoveryRate"], "needs --bootstrap");
  if (flags.rolling || flags.method === "time-varying") {
    refuseFlags(flags, ["bootstrap", "pairwise", "graphml"], "is for a single spillover network");
    // A variable is required even where its field is skipped.
    const change = { hasChange: changeSince !== undefined, since: changeSince ?? "1970-01-01" };
    print(
      flags,
      rollingReport(await runJob(client, ROLLING_JOB, { ...common, step, cycles }, { ...views, ...change })),
    );
    return;
  }
  refuseFlags(flags, ["step", "changeSince"], "needs --rolling");
  const input = { ...common, bootstrap: hasBootstrap ? { draws: flags.bootstrap, confidence, seed } : undefined };
  const rate = flags.falseDiscoveryRate;
  if (flags.graphml) {
    const { graphMl, grouped } = await runJob(client, { start: BUILD, read: GRAPH_ML }, input, { ...grouping, rate });
    process.stdout.write(grouped?.graphMl ?? graphMl ?? "");
    return;
  }
  const asked = {
    ...views,
    rate,
    hasBootstrap,
    hasPairwise: flags.pairwise === true,
    isNar: flags.method === "nar-garch",
  };
  print(flags, networkReport(await runJob(client, { start: BUILD, read: NETWORK }, input, asked)));
}

export function addBuildCommand(program: Command): void {
  const command = clientCommand(program, "network <symbols...>")
    .description("find who moves whom among some markets")
    .addOption(
      choice("--method <method>", "how spillovers are found", ["nar-garch", "diebold-yilmaz", "time-varying"]).default(
        "nar-garch",
      ),
    )
    .option("--from <date>", "the first day")
    .option("--to <date>", "the last day")
    .option(
      "--window <days>",
      "only the last days of the range; with --rolling, the moving window; for time-varying, the days of training (default: 250)",
      numberValue,
    )
    .option(
      "--lags <count>",
      "lags to use (default: 2 for NAR-GARCH, 4 for Diebold-Yilmaz, 1 for time-varying)",
      numberValue,
    );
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
    .option("--penalised", "Diebold-Yilmaz: an elastic net, for many series on few days")
    .option(
      "--coefficient-forgetting <share>",
      "time-varying: the weight that a day keeps (default: 0.99)",
      numberValue,
    )
    .option("--covariance-forgetting <share>", "time-varying: the same for the covariance (default: 0.99)", numberValue)
    .option("--bootstrap <draws>", "Diebold-Yilmaz: intervals and significant edges, from 200 draws, say", numberValue)
    .option("--confidence <level>", "of those intervals (default: 0.95)", numberValue)
    .option("--false-discovery-rate <share>", "of those edges (default: 0.05; with --graphml, all edges)", numberValue)
    .option("--seed <seed>", "seeds those draws", numberValue)
    .option("--cycles <days>", "split the shares by length of cycle, such as 10,40", numberList)
    .option("--group <name=symbols>", "sum over a group, such as Asia=N225,HSI; may be repeated", addGroup)
    .option("--portfolio <name>", "with --tag, take the groups from this stored portfolio")
    .option("--tag <key>", "the tag of its positions whose values are the groups")
    .option("--pairwise", "also print the pairwise index")
    .option("--rolling", "follow the spillover network through time, as time-varying always does")
    .option("--change-since <date>", "with --rolling, print what changed from that date's frame to the last")
    .option("--step <days>", "with --rolling, the days between frames (default: 5)", numberValue)
    .addOption(new Option("--graphml", "print GraphML").conflicts(["json", "csv", "rolling", "cycles", "pairwise"]))
    .examples(
      "volgraph network SIM-TOKYO SIM-LONDON SIM-NEWYORK --window 250",
      "volgraph network SIM-TOKYO SIM-LONDON SIM-NEWYORK --method diebold-yilmaz --rolling --csv",
      "volgraph network SIM-TOKYO SIM-LONDON SIM-NEWYORK --method diebold-yilmaz --horizon 100 --cycles 10,40",
      "volgraph network SIM-TOKYO SIM-LONDON SIM-NEWYORK --graphml > network.graphml",
    )
    .action(build);
}
