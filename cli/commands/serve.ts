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
    .examples("VOLGRAPH_FUNCTIONS_SECRET=... volgraph functions --host 0.0.0.0")
    .action(async (flags: ListenFlags) => (await import("../serve.ts")).serveFunctions(flags));
}
