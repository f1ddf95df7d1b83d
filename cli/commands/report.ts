import { writeFile } from "node:fs/promises";
import { RISK_TESTS } from "../../domain/backtest/coverage/coverage.ts";
import type { Cell } from "../../domain/csv.ts";
import { Client } from "../client.ts";
import type { Command } from "../command.ts";
import { lossOption, riskLossOption } from "../enum-options.ts";
import { cannotWrite } from "../files.ts";
import { type ClientFlags, clientCommand, numberList } from "../options.ts";
import { plain, print } from "../output.ts";
import { isSimulated, loadBacktest, type ReportChoices, type ReportedBacktest } from "../report/data.ts";
import { reportPage } from "../report/page.ts";

interface ReportFlags extends ClientFlags, ReportChoices {
  readonly output?: string;
}

function testRows(backtest: ReportedBacktest): Cell[][] {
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

async function report(name: string, flags: ReportFlags): Promise<void> {
  const backtest = await loadBacktest(new Client(flags), name, flags);
  const wantsFigures = flags.json || flags.csv;
  const file = flags.output ?? (process.stdout.isTTY && !wantsFigures ? `backtest-${backtest.id}.html` : "-");
  const remedy = "Give --output a file in a folder that exists.";
  if (file !== "-") await writeFile(file, reportPage(backtest)).catch(cannotWrite(file, remedy));
  if (wantsFigures) print(flags, { json: backtest, rows: testRows(backtest) });
  else if (file === "-") process.stdout.write(reportPage(backtest));
  else console.log(`Wrote ${plain(file)}`);
}

export function addReportCommands(program: Command): void {
  clientCommand(program, "report")
    .description("write a backtest up as one self-contained HTML file, for a risk committee")
    .argument("<backtest>", "the id of a backtest or of its job, or a symbol for its newest backtest")
    .option("-o, --output <file>", "the file to write (default: standard output, or on a terminal backtest-ID.html)")
    .option("--horizons <days>", "only these of its horizons, as in 1,10", numberList)
    .addOption(lossOption())
    .addOption(riskLossOption())
    .note("--json prints all the figures behind the report, and --csv its table of tests.")
    .examples(
      "volgraph backtest SPX && volgraph report SPX -o committee.html",
      "volgraph report 0b9c6f0e-52d1-4c0b-9d53-1f4f0a6f8a11 --horizons 10 --risk-loss fissler-ziegel > ten-day.html",
    )
    .action(report);
}
