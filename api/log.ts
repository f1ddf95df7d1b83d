import { type Logger, type LoggerOptions, pino } from "pino";
import { noRoomIn } from "../db/room.ts";
import { rootCause } from "../db/store.ts";

/** The innermost cause alone: the errors wrapped around it quote a statement's parameters or a connection's settings. */
function describeError(error: unknown): object {
  const { name, message, code, stack } = rootCause(error);
  return { type: name, code, message: message.slice(0, 1_000), stack: stack?.slice(0, 4_000) };
}

/** On a full disk every timer that writes fails every few seconds, which would fill the log's disk too. */
function quietOnFullDisk(): LoggerOptions["hooks"] {
  let loggedAt = -Infinity;
  return {
    logMethod(args, write) {
      const { err } = (args[0] ?? {}) as { err?: unknown };
      if (err && noRoomIn(err)) {
        if (performance.now() - loggedAt < 60_000) return;
        loggedAt = performance.now();
      }
      write.apply(this, args);
    },
  };
}

/** JSON lines on standard error. Headers, queries and variables are never logged. */
export function createLog(level: string): Logger {
  // Not pino's buffered destination: at exit it retries for ever if the reader has gone.
  const stream = process.stderr.on("error", () => {});
  return pino(
    { level, serializers: { err: describeError }, hooks: quietOnFullDisk(), timestamp: pino.stdTimeFunctions.isoTime },
    stream,
  );
}
