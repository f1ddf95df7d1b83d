import { addAdminCommands } from "./commands/admin.ts";
import { addAlertCommands } from "./commands/alerts.ts";
import { addBacktestCommands } from "./commands/backtest.ts";
import { addCheckpointCommands } from "./commands/checkpoint.ts";
import { addExchangeCommands } from "./commands/exchange.ts";
import { addFitCommands } from "./commands/fit.ts";
import { addLimitCommands } from "./commands/limits.ts";
import { addMachineCommands } from "./commands/machine.ts";
import { addModelsCommand } from "./commands/models.ts";
import { addNetworkBacktestCommand } from "./commands/network/backtest.ts";
import { addBetaCommand } from "./commands/network/beta.ts";
import { addBuildCommand } from "./commands/network/build.ts";
import { addNeuralCommands } from "./commands/neural.ts";
import { addPanelCommands } from "./commands/panel.ts";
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
import { programOf } from "./root.ts";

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
    addLimitCommands,
    addAlertCommands,
    addSimulateCommands,
  ],
  "Neural models:": [addPanelCommands, addNeuralCommands, addCheckpointCommands],
  "Administration:": [addMachineCommands, addAdminCommands],
};

/** The `volgraph` command with all its subcommands. */
export const createProgram = () => programOf(GROUPS);
