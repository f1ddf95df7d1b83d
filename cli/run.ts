import { CommanderError } from "commander";
import type { ErrorCode } from "../domain/codes/reasons.ts";
import { DomainError } from "../domain/errors.ts";
import type { Command } from "./command.ts";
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

/** GraphQL names a bad value by its variable, which the user of a flag never saw. */
function withoutVariable(message: string): string {
  return message.replace(
    /^Variable "\$(\w+)" got invalid value .*?(?: at "(?:input\.)?([^"]+)")?; /s,
    (_, variable, path) => `Bad ${path ?? variable}: `,
  );
}

/** Runs the command line of this process, and turns a coded error into a message and an exit code. */
export async function run(program: Command): Promise<void> {
  // ONNX Runtime reports telemetry unless this is set before it loads, here or in a child.
  process.env.ORT_DISABLE_TELEMETRY = "1";
  // A reader such as `head` may close the pipe early.
  process.stdout.on("error", (error: NodeJS.ErrnoException) => process.exit(error.code === "EPIPE" ? 0 : 1));

  try {
    await program.parseAsync();
  } catch (error) {
    if (error instanceof CommanderError) process.exit(error.exitCode === 0 ? 0 : EXIT_CODES.BAD_INPUT);
    if (!(error instanceof DomainError)) throw error;
    const line = `volgraph: ${plain(withoutVariable(error.message))} [${error.code}]\n`;
    process.exitCode = error.reason === "CANCELLED" ? INTERRUPTED : EXIT_CODES[error.code];
    process.stderr.write(line, () => process.exit());
  }
}
