import { PERIODS } from "../../../domain/calendar/frequency.ts";
import { DomainError } from "../../../domain/errors.ts";
import { Client } from "../../client.ts";
import type { Command } from "../../command.ts";
import { graphql } from "../../generated/gql.ts";
import type { ComovementQueryVariables } from "../../generated/graphql.ts";
import { type ClientFlags, choice, clientCommand, enumValue, inputOf } from "../../options.ts";
import { print, table } from "../../output.ts";

const COMOVEMENT = graphql(`query Comovement(
  $symbol: String!, $benchmark: String!, $from: Date, $to: Date, $fitTo: Date, $distribution: JointDistribution
) { index(symbol: $symbol) {
  comovement(benchmark: $benchmark, from: $from, to: $to, fitTo: $fitTo, distribution: $distribution) {
    frequency dates correlation beta volatility benchmarkVolatility next { correlation beta volatility benchmarkVolatility }
    fitLastDate dcc { a b shape converged } notices { code message }
  }
} }`);

const COLUMNS = ["correlation", "beta", "volatility", "benchmarkVolatility"] as const;
const DAYS_SHOWN = 10;

type Flags = ClientFlags & Omit<ComovementQueryVariables, "symbol" | "benchmark">;

async function beta(symbol: string, benchmark: string, flags: Flags): Promise<void> {
  const variables = { ...inputOf(flags), symbol, benchmark, distribution: enumValue<"NORMAL">(flags.distribution) };
  const { index } = await new Client(flags).request(COMOVEMENT, variables);
  if (!index) throw new DomainError("UNKNOWN_SYMBOL", `There is no series ${JSON.stringify(symbol)}.`);
  const { comovement } = index;
  const header = ["date", ...COLUMNS];
  const days = comovement.dates.map((date, t) => [date, ...COLUMNS.map((name) => comovement[name][t])]);
  const text = table([
    header,
    ...days.slice(-DAYS_SHOWN),
    [`next ${PERIODS[comovement.frequency].noun}`, ...COLUMNS.map((name) => comovement.next[name])],
  ]);
  print(flags, { json: comovement, rows: [header, ...days], text, notices: comovement.notices });
}

export function addBetaCommand(program: Command): void {
  clientCommand(program, "beta <symbol> <benchmark>")
    .description("follow two series' correlation and beta through time; --csv has every day")
    .option("--from <date>", "the first day")
    .option("--to <date>", "the last day")
    .option("--fit-to <date>", "estimate the parameters up to this date only")
    .addOption(choice("--distribution <law>", "of the DCC's shocks (default: student-t)", ["normal", "student-t"]))
    .examples("volgraph beta SIM-LONDON SIM-NEWYORK", "volgraph beta SIM-LONDON SIM-NEWYORK --fit-to 2018-12-31 --csv")
    .action(beta);
}
