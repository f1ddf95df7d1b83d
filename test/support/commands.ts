import { createProgram } from "../../cli/program.ts";

/** A command and all those below it. */
export const allCommands = (command = createProgram()) => [
  command,
  ...command.commands.flatMap((each) => allCommands(each)),
];

export const fullName = (command) =>
  command.parent ? `${fullName(command.parent)} ${command.name()}` : command.name();

/** The arguments of each call of `volgraph` in some shell text. */
export function callsIn(script) {
  const words = script.replaceAll("\\\n", " ").match(/#.*|(?:"[^"]*"|'[^']*'|[^\s"';|&()])+|[;|&()\n]/g) ?? [];
  const statements = [[]];
  for (const word of words) {
    if (/^[;|&()\n#<>]/.test(word)) statements.push([]);
    else statements.at(-1).push(word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
  }
  return statements.flatMap((statement) => {
    const [name, ...args] = statement.slice(statement.findIndex((word) => !/^(\w+=|\$$|npx$)/.test(word)));
    if (name === "npm" && args[0] === "start") return [["serve", ...args.slice(2)]];
    return name === "volgraph" ? [args] : [];
  });
}

/** Why the real parser refuses these arguments, or null. Nothing is run. */
export function usageFault(args) {
  const commands = allCommands();
  for (const command of commands) {
    command.configureOutput({ writeOut() {}, writeErr() {} });
    if (command.commands.length === 0) command.action(() => {});
  }
  try {
    commands[0].parse(args, { from: "user" });
    return null;
  } catch (error) {
    return error.exitCode === 0 ? null : error.message;
  }
}

/** For a mention that may have placeholders or leave arguments out: the first command or flag that does not exist. */
export function unknownName(args) {
  let command = createProgram();
  for (const word of args) {
    const flag = /^\[?(--?[a-z][a-z-]*)/.exec(word)?.[1];
    if (flag) {
      const options = command.createHelp().visibleOptions(command);
      if (!options.some(({ short, long }) => flag === short || flag === long)) return flag;
    } else if (command.commands.length > 0 && /^[a-z]/.test(word) && word !== "help") {
      command = command.commands.find((each) => each.name() === word);
      if (!command) return word;
    }
  }
  return null;
}
