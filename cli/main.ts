import { createRequire } from "node:module";
import { Command, CommanderError } from "commander";
import { DomainError, type ErrorCode } from "../domain/errors.ts";
import { addAdminCommands } from "./commands/admin.ts";
import { addBacktestCommands } from "./commands/backtest.ts";
import { addCheckpointCommands } from "./commands/checkpoint.ts";
import { addFitCommands } from "./commands/fit.ts";
import { addNetworkCommands } from "./commands/network.ts";
import { addNeuralCommands } from "./commands/neural.ts";
import { addReportCommands } from "./commands/report.ts";
import { addRiskCommands } from "./commands/risk.ts";
import { addRunnerCommands } from "./commands/runner.ts";
import { addSeriesCommands } from "./commands/series.ts";
import { addServeCommands } from "./commands/serve.ts";
import { addSimulateCommands } from "./commands/simulate.ts";
import { addSyncCommands } from "./commands/sync.ts";
import { examples } from "./options.ts";
import { plain } from "./output.ts";

const EXIT_CODES: Record<ErrorCode, number> = {
  INTERNAL: 1,
  BAD_INPUT: 2,
  NOT_FOUND: 3,
  UNAUTHENTICATED: 4,
  FORBIDDEN: 4,
  LIMIT_EXCEEDED: 5,
  UNAVAILABLE: 6,
};
const INTERRUPTED = 130;

// ONNX Runtime reports telemetry unless this is set before it loads, here or in a child.
process.env.ORT_DISABLE_TELEMETRY = "1";
// A reader such as `head` may close the pipe early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => process.exit(error.code === "EPIPE" ? 0 : 1));

const program = new Command("volgraph")
  .description("Volatility forecasts, tail risk, backtests, spillover networks and price scenarios.")
  .version(createRequire(import.meta.url)("#package/package.json").version)
  .addHelpText("after", examples("volgraph risk prices.csv", "volgraph serve", "volgraph help backtest"))
  .addHelpText(
    "after",
    "\nExit codes: 0 done, 1 internal error, 2 bad input, 3 not found, 4 not allowed, 5 over a limit,\n6 unavailable, 130 cancelled.",
  )
  .exitOverride();

for (const add of [
  addServeCommands,
  addRiskCommands,
  addSeriesCommands,
  addSyncCommands,
  addFitCommands,
  addBacktestCommands,
  addReportCommands,
  addNetworkCommands,
  addSimulateCommands,
  addNeuralCommands,
  addRunnerCommands,
  addCheckpointCommands,
  addAdminCommands,
]) {
  add(program);
}

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exit(error.exitCode === 0 ? 0 : EXIT_CODES.BAD_INPUT);
  if (!(error instanceof DomainError)) throw error;
  const line = `volgraph: ${plain(error.message)} [${error.code}]\n`;
  process.stderr.write(line, () => process.exit(error.reason === "CANCELLED" ? INTERRUPTED : EXIT_CODES[error.code]));
}
