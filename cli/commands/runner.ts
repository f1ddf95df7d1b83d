import { randomUUID } from "node:crypto";
import { hostname } from "node:os";
import { Option } from "commander";
import { DomainError } from "../../domain/errors.ts";
import { Client } from "../client.ts";
import type { Command } from "../command.ts";
import { checkpointDirOf, type DirectoryFlags, withDirectory } from "../options.ts";

interface RunnerFlags extends DirectoryFlags {
  readonly api: string;
  readonly name: string;
  readonly logLevel: string;
}

async function run(flags: RunnerFlags): Promise<void> {
  const apiUrl = new Client(flags).url;
  const secret = process.env.VOLGRAPH_RUNNER_SECRET ?? "";
  if (!/^[!-~]{16,}$/.test(secret)) {
    const message =
      "Set VOLGRAPH_RUNNER_SECRET, here and for the API, to the same 16 or more ASCII characters, with no space.";
    throw new DomainError("NO_RUNNER_SECRET", message);
  }
  const stop = new AbortController();
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => stop.abort());
  const [{ default: pino }, { runRunner }] = await Promise.all([import("pino"), import("../../gpu-runner/runner.ts")]);
  const log = pino({ level: flags.logLevel, name: "runner" }, pino.destination({ dest: 2, sync: true }));
  const checkpointDir = checkpointDirOf(flags);
  if (!stop.signal.aborted) {
    await runRunner({ id: randomUUID(), name: flags.name, apiUrl, secret, checkpointDir }, log, stop.signal);
  }
}

export function addRunnerCommands(program: Command): void {
  const setting = (flags: string, description: string, variable: string) =>
    new Option(flags, description).env(variable);
  withDirectory(program.command("runner"))
    .description("start a gpu-runner that trains and serves neural models for an API")
    .addOption(setting("--api <url>", "the address of the API", "VOLGRAPH_API").default("http://127.0.0.1:4000"))
    .addOption(new Option("--name <name>", "how the runner shows in the API").default(hostname(), "the host name"))
    .addOption(
      setting("--log-level <level>", "how much to log", "VOLGRAPH_LOG_LEVEL")
        .choices(["debug", "info", "warn", "error", "silent"])
        .default("info"),
    )
    .note("VOLGRAPH_RUNNER_SECRET must hold the same secret here as for the API.")
    .examples("volgraph runner --api https://volgraph.example.com --name gpu-1")
    .action(run);
}
