import { createInterface } from "node:readline";
import { plain } from "./output.ts";

export const canAsk = () => process.stdin.isTTY && process.stderr.isTTY;

/** Anything but a yes is a no, and so is the end of the input. Ctrl-C ends the command. */
export function confirm(question: string): Promise<boolean> {
  const terminal = createInterface({ input: process.stdin, output: process.stderr, terminal: false });
  return new Promise((resolve) => {
    terminal.once("close", () => resolve(false));
    terminal.question(`${plain(question)} [y/N] `, (answer) => {
      resolve(/^y(es)?$/i.test(answer.trim()));
      terminal.close();
    });
  });
}
