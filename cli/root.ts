import { createRequire } from "node:module";
import { Command } from "./command.ts";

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

/** The `volgraph` command with these subcommands, by their headings in the help. It throws where Commander would exit. */
export function programOf(groups: Record<string, readonly ((program: Command) => void)[]>): Command {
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
  for (const [heading, adders] of Object.entries(groups)) {
    program.commandsGroup(heading);
    for (const add of adders) add(program);
  }

  forgiveSpelling(program);
  return program.commandsGroup("Help:").helpCommand(true);
}
