import { DomainError } from "../../../domain/errors.ts";
import { formatMoney } from "../../../domain/portfolio/money.ts";
import { Client } from "../../client.ts";
import type { Command } from "../../command.ts";
import { graphql } from "../../generated/gql.ts";
import type { BuildPortfolioNetworkInput, MarginalShortfallQueryVariables } from "../../generated/graphql.ts";
import { runJob } from "../../jobs.ts";
import { type ClientFlags, clientCommand, inputOf, numberValue, refuseFlags } from "../../options.ts";
import { fieldRows, percent, print, table } from "../../output.ts";
import { totalText } from "./report.ts";

interface NetworkFlags extends ClientFlags, Omit<BuildPortfolioNetworkInput, "portfolio" | "bootstrap"> {
  readonly shock?: string;
  readonly change?: number;
  readonly basisPoints?: number;
  readonly size?: number;
}

const JOB = {
  start: graphql(`mutation BuildPortfolioNetwork($input: BuildPortfolioNetworkInput!) {
    job: buildPortfolioNetwork(input: $input, wait: 0.3) { id status }
  }`),
  read: graphql(`query BuiltPortfolioNetwork(
    $id: ID!, $hasShock: Boolean!, $shock: String!, $change: Float, $basisPoints: Float, $size: Float
  ) { job(id: $id) { ... on PortfolioNetworkJob { result: portfolioNetwork {
    id currency horizon firstDate lastDate volatility totalConnectedness totalUnderIndependence
    senders { symbol exposure volatility explainedShare share }
    shockCost(symbol: $shock, change: $change, basisPoints: $basisPoints, size: $size) @include(if: $hasShock) {
      move size profit profits holdings { symbol profit }
    }
    notices { code message }
  } } } }`),
};

const SHORTFALL = graphql(`query MarginalShortfall(
  $name: String!, $market: String!, $confidence: Float, $rise: Boolean, $days: Int, $asOf: Date
) { portfolio(name: $name) {
  currency
  marginalExpectedShortfall(market: $market, confidence: $confidence, rise: $rise, days: $days, asOf: $asOf) {
    originDate threshold meanMove tailDays loss holdings { symbol loss } notices { code message }
  }
} }`);

async function buildNetwork(portfolio: string, flags: NetworkFlags): Promise<void> {
  const { shock, change, basisPoints, size, ...input } = inputOf(flags);
  if (shock === undefined) refuseFlags(flags, ["change", "basisPoints", "size"], "needs --shock");
  const asked = { hasShock: shock !== undefined, shock: shock ?? "", change, basisPoints, size };
  const network = await runJob(new Client(flags), JOB, { ...input, portfolio }, asked);
  const { currency, horizon, senders, shockCost: cost } = network;
  const senderRows = senders.map((each) => [
    each.symbol,
    ...[each.exposure, each.volatility].map((amount) => formatMoney(amount)),
    ...[each.explainedShare, each.share].map((share) => percent(share)),
  ]);
  const parts = [
    `${network.firstDate} to ${network.lastDate}: ${totalText(network)}`,
    `Volatility over ${horizon} days: ${formatMoney(network.volatility, currency)}`,
    table([["sender", "exposure", "volatility", "explains", "share"], ...senderRows], 1),
  ];
  if (cost) {
    const [first, last] = [cost.profits[0], cost.profit].map((amount) => formatMoney(amount, currency));
    parts.push(
      `A move of ${cost.size.toFixed(1)} standard deviations in ${shock}: a profit of ${first} on the day, ${last} in ${horizon} days`,
      table(
        [["holding", "profit"], ...cost.holdings.map(({ symbol, profit }) => [symbol ?? "cash", formatMoney(profit)])],
        1,
      ),
    );
  }
  const rows = cost
    ? fieldRows(["symbol", "profit"], cost.holdings)
    : fieldRows(["symbol", "exposure", "volatility", "explainedShare", "share"], senders);
  print(flags, { json: network, rows, text: parts.join("\n\n"), notices: network.notices });
}

type ShortfallFlags = ClientFlags & Omit<MarginalShortfallQueryVariables, "name" | "market">;

async function shortfall(name: string, market: string, flags: ShortfallFlags): Promise<void> {
  const { portfolio } = await new Client(flags).request(SHORTFALL, { ...inputOf(flags), name, market });
  if (!portfolio) throw new DomainError("UNKNOWN_PORTFOLIO", `There is no portfolio ${JSON.stringify(name)}.`);
  const { currency, marginalExpectedShortfall: found } = portfolio;
  const heading =
    `As of ${found.originDate}, on the ${found.tailDays} days in the tail of ${market} (a mean move of ` +
    `${percent(found.meanMove)}) the mean loss is ${formatMoney(found.loss, currency)}.`;
  const losses = table(
    [["holding", "loss"], ...found.holdings.map(({ symbol, loss }) => [symbol ?? "cash", formatMoney(loss)])],
    1,
  );
  const rows = fieldRows(["symbol", "loss"], found.holdings);
  print(flags, { json: { currency, ...found }, rows, text: `${heading}\n\n${losses}`, notices: found.notices });
}

export function addPortfolioNetworkCommands(portfolios: Command): void {
  clientCommand(portfolios, "network <name>")
    .description("find which markets send variance into a portfolio, and what a shock in one costs it")
    .option("--watch <symbols>", "further markets, such as SPX,BRENT", (text: string) => text.split(","))
    .option("--as-of <date>", "the last date to use")
    .option("--window <days>", "the days that the VAR is fitted to (default: 500)", numberValue)
    .option("--lags <count>", "its order (default: 1)", numberValue)
    .option("--horizon <days>", "days ahead (default: 10)", numberValue)
    .option("--penalised", "an elastic net, even where least squares has days enough")
    .option("--shock <symbol>", "also price a surprise in this market (default: a fall of 3 standard deviations)")
    .option("--change <return>", "its size as a return: -0.05 is a fall of 5%", numberValue)
    .option("--basis-points <move>", "its size for a yield", numberValue)
    .option("--size <deviations>", "its size in standard deviations", numberValue)
    .examples("volgraph portfolios network Growth --watch SPX --shock SPX --change -0.05")
    .action(buildNetwork);

  clientCommand(portfolios, "shortfall <name> <market>")
    .description("print what each holding loses when a market falls hard")
    .option("--confidence <level>", "0.95 takes the market's worst 5% of days (default: 0.95)", numberValue)
    .option("--rise", "take its largest rises instead")
    .option("--days <count>", "days of loss, from that of the market's move on (default: 1)", numberValue)
    .option("--as-of <date>", "the last date to use")
    .examples("volgraph portfolios shortfall Growth SPX")
    .action(shortfall);
}
