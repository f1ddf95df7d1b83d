import { Option } from "commander";
import type { Command } from "../command.ts";
import type { ListenFlags, ServeFlags } from "../serve.ts";

export function addServeCommands(program: Command): void {
  program
    .command("serve")
    .description("start the API, the functions and a gpu-runner")
    .option("--port <number>", "the port to listen on; 0 takes any free one (default: 4000)")
    .option("--host <address>", "the address to listen on (default: 127.0.0.1)")
    .option("--data-dir <dir>", "where the embedded database lives (default: .volgraph)")
    .option("--no-sample", "do not load the sample series")
    .option("--no-runner", "do not start a gpu-runner")
    .examples("volgraph serve", "volgraph serve --port 8080 --data-dir ~/volgraph --no-sample")
    .action(async (flags: ServeFlags) => (await import("../serve.ts")).serve(flags));

  program
    .command("functions")
    .description("start a function host alone, for APIs that name it in FUNCTIONS_URL")
    .option("--port <number>", "the port to listen on (default: 4100)")
    .option("--host <address>", "the address to listen on (default: 127.0.0.1)")
    .addOption(
      new Option("--export <file>", "instead, write them as one file for a serverless host").conflicts([
        "port",
        "host",
      ]),
    )
    .examples(
      "VOLGRAPH_FUNCTIONS_SECRET=... volgraph functions --host 0.0.0.0",
      "volgraph functions --export supabase/functions/volgraph/index.js",
    )
    .action(async (flags: ListenFlags & { export?: string }) =>
      flags.export === undefined
        ? (await import("../serve.ts")).serveFunctions(flags)
        : (await import("../local-functions.ts")).exportFunctions(flags.export),
    );
}
