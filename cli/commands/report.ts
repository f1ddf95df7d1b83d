import { writeFile } from "node:fs/promises";
import { RISK_TESTS } from "../../domain/backtest/coverage/coverage.ts";
import type { CsvCell } from "../../domain/csv.ts";
import { DomainError } from "../../domain/errors.ts";
import type { MorningReport } from "../../domain/report/morning/figures.ts";
import { morningFileName, morningPage } from "../../domain/report/morning/page.ts";
import { Client } from "../client.ts";
import type { Command } from "../command.ts";
import { lossOption, riskLossOption } from "../enum-options.ts";
import { cannotWrite } from "../files.ts";
import { type ClientFlags, clientCommand, numberList, refuseFlags } from "../options.ts";
import { fieldRows, plain, print, type Report } from "../output.ts";
import { isPortfolio, isSimulated, loadBacktest, type ReportChoices, type ReportedBacktest } from "../report/data.ts";
import { reportPage } from "../report/page.ts";

interface ReportFlags extends ClientFlags, ReportChoices {
  readonly output?: string;
  readonly portfolio?: boolean;
  readonly asOf?: string;
}

function testRows(backtest: ReportedBacktest): CsvCell[][] {
  const counts = ["confidence", "observations", "violations", "expectedViolations"] as const;
  const rows = backtest.verdicts.flatMap(({ horizon, leaderboard }) =>
    leaderboard.flatMap(({ label, result }) =>
      result.coverages.map((coverage) => [
        ...[horizon, label, ...counts.map((name) => coverage[name]), coverage.trafficLight.zone],
        ...RISK_TESTS.map((test) => coverage[test].pValue),
        ...[coverage.failedTests.join(" "), isSimulated(backtest)],
      ]),
    ),
  );
  const tests = RISK_TESTS.map((test) => `${test}PValue`);
  return [["horizon", "label", ...counts, "trafficLight", ...tests, "failedTests", "simulated"], ...rows];
}

/** Writes the page, and prints the figures in its place if they are asked for. */
async function deliver(flags: ReportFlags, page: string, usualName: string, figures: Report): Promise<void> {
  const wantsFigures = flags.json || flags.csv;
  const file = flags.output ?? (process.stdout.isTTY && !wantsFigures ? usualName : "-");
  const remedy = "Give --output a file in a folder that exists.";
  if (file !== "-") await writeFile(file, page).catch(cannotWrite(file, remedy));
  if (wantsFigures) print(flags, figures);
  else if (file === "-") process.stdout.write(page);
  else console.log(`Wrote ${plain(file)}`);
}

async function reportPortfolio(client: Client, name: string, flags: ReportFlags): Promise<void> {
  refuseFlags(flags, ["horizons", "loss", "riskLoss"], "is for a backtest, not for a portfolio");
  const query = new URLSearchParams({ name, ...(flags.asOf !== undefined && { asOf: flags.asOf }) });
  const json: MorningReport = await new Response(await client.stream(`/portfolios/report.json?${query}`)).json();
  const rows = fieldRows(["name", "description", "status", "date", "figure", "threshold", "utilisation"], json.limits);
  await deliver(flags, morningPage(json), morningFileName(json), { json, rows });
}

/** A name that could be either is a backtest's. */
async function report(name: string, flags: ReportFlags): Promise<void> {
  const client = new Client(flags);
  if (flags.portfolio || flags.asOf !== undefined) return reportPortfolio(client, name, flags);
  const isBook = await isPortfolio(client, name);
  const backtest = await loadBacktest(client, name, flags).catch((error) =>
    isBook && error instanceof DomainError && error.reason === "UNKNOWN_RESULT" ? null : Promise.reject(error),
  );
  if (!backtest) return reportPortfolio(client, name, flags);
  if (isBook) console.error(`Note: ${plain(name)} is a portfolio too. For its report, add --portfolio.`);
  await deliver(flags, reportPage(backtest), `backtest-${backtest.id}.html`, {
    json: backtest,
    rows: testRows(backtest),
  });
}

export function addReportCommands(program: Command): void {
  clientCommand(program, "report")
    .description("write a portfolio's morning report, or a backtest's, as one self-contained HTML file")
    .argument("<name>", "a portfolio; or the id of a backtest or of its job, or a symbol for its newest backtest")
    .option("-o, --output <file>", "the file to write (default: standard output, or on a terminal a name of its own)")
    .option("--portfolio", "take the name for a portfolio's, even if a series has it too")
    .option("--as-of <date>", "of a portfolio: the last date to use")
    .option("--horizons <days>", "of a backtest: only these horizons, as in 1,10", numberList)
    .addOption(lossOption())
    .addOption(riskLossOption())
    .note("--json prints all the figures behind the report, and --csv a portfolio's limits or a backtest's tests.")
    .examples(
      "volgraph report Sample -o morning.html",
      "volgraph backtest SPX && volgraph report SPX -o committee.html",
      "volgraph report 0b9c6f0e-52d1-4c0b-9d53-1f4f0a6f8a11 --horizons 10 --risk-loss fissler-ziegel > ten-day.html",
    )
    .action(report);
}
