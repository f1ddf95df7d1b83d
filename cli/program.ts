import { createRequire } from "node:module";
import { Command } from "./command.ts";
import { addAdminCommands } from "./commands/admin.ts";
import { addBacktestCommands } from "./commands/backtest.ts";
import { addCheckpointCommands } from "./commands/checkpoint.ts";
import { addExchangeCommands } from "./commands/exchange.ts";
import { addFitCommands } from "./commands/fit.ts";
import { addMachineCommands } from "./commands/machine.ts";
import { addModelsCommand } from "./commands/models.ts";
import { addNetworkBacktestCommand } from "./commands/network/backtest.ts";
import { addBetaCommand } from "./commands/network/beta.ts";
import { addBuildCommand } from "./commands/network/build.ts";
import { addNeuralCommands } from "./commands/neural.ts";
import { addPortfolioCommand } from "./commands/portfolio/measure.ts";
import { addStoredPortfolioCommands } from "./commands/portfolio/stored.ts";
import { addReportCommands } from "./commands/report.ts";
import { addRiskCommands } from "./commands/risk.ts";
import { addRunnerCommands } from "./commands/runner.ts";
import { addSeriesCommands } from "./commands/series.ts";
import { addServeCommands } from "./commands/serve.ts";
import { addSimulateCommands } from "./commands/simulate.ts";
import { addSyncCommands } from "./commands/sync.ts";
import { addTrainCommand } from "./commands/train.ts";

const GROUPS = {
  "Without a server:": [addRiskCommands, addTrainCommand],
  "Servers:": [addServeCommands, addRunnerCommands],
  "Data:": [addSeriesCommands, addStoredPortfolioCommands, addSyncCommands, addExchangeCommands],
  "Models and risk:": [
    addModelsCommand,
    addFitCommands,
    addBacktestCommands,
    addReportCommands,
    addBuildCommand,
    addNetworkBacktestCommand,
    addBetaCommand,
    addPortfolioCommand,
    addSimulateCommands,
  ],
  "Neural models:": [addNeuralCommands, addCheckpointCommands],
  "Administration:": [addMachineCommands, addAdminCommands],
};

/** Lets every flag with a list of choices take them in any letter case, with dashes or underscores. */
function forgiveSpelling(command: Pick<Command, "options" | "commands">): void {
  const plainly = (text: string) => text.toLowerCase().replaceAll("_", "-");
  for (const option of command.options) {
    const { argChoices, parseArg } = option;
    if (!argChoices || !parseArg) continue;
    const spelled = (text: string) => argChoices.find((choice) => plainly(choice) === plainly(text)) ?? text;
    option.argParser((text, previous) => parseArg(spelled(text), previous));
  }
  command.commands.forEach(forgiveSpelling);
}

/** The `volgraph` command with all its subcommands. It throws where Commander would exit. */
export function createProgram(): Command {
  const program = new Command("volgraph")
    .description("Volatility forecasts, tail risk, backtests, spillover networks and price scenarios.")
    .version(createRequire(import.meta.url)("#package/package.json").version)
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .showHelpAfterError("Add --help to see the flags and some examples.")
    .examples("volgraph risk prices.csv", "volgraph serve", "volgraph help backtest")
    .note(
      "Exit codes: 0 done, 1 internal error, 2 bad input, 3 not found, 4 not allowed,\n5 over a limit, 6 unavailable, 130 cancelled.",
    )
    .exitOverride();
  for (const [heading, adders] of Object.entries(GROUPS)) {
    program.commandsGroup(heading);
    for (const add of adders) add(program);
  }

  forgiveSpelling(program);
  return program.commandsGroup("Help:").helpCommand(true);
}
