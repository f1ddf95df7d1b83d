import { Command as Commander } from "commander";

/** Commander's command, with the parts that follow the flags in our help. */
export class Command extends Commander {
  override createCommand(name?: string): Command {
    return new Command(name);
  }

  note(text: string): this {
    return this.addHelpText("after", `\n${text}`);
  }

  examples(...commands: string[]): this {
    return this.note(`Examples:\n${commands.map((command) => `  $ ${command}`).join("\n")}`);
  }
}
