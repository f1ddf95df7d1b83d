// The runner that `volgraph serve` starts. Its settings are the JSON in its argument, and its secret is in the
// environment. It stops when its standard input ends, which also happens when its parent is killed.
import { pino } from "pino";
import { type RunnerSettings, runRunner } from "./runner.ts";

const { logLevel, ...settings }: Omit<RunnerSettings, "secret"> & { logLevel: string } = JSON.parse(process.argv[2]);
const log = pino({ level: logLevel, name: "runner" }, pino.destination({ dest: 2, sync: true }));
const stop = new AbortController();
process.stdin.on("end", () => stop.abort()).resume();
// Ctrl-C reaches the whole process group, and the parent decides the order of stopping.
process.on("SIGINT", () => {}).on("SIGTERM", () => stop.abort());

const secret = process.env.VOLGRAPH_RUNNER_SECRET ?? "";
export const finished = runRunner({ ...settings, secret }, log, stop.signal).then(() => process.exit(0));
