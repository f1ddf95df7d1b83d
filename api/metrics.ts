import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from "prom-client";

/** One API runs in a process, so its metrics are the module's. */
export const registry = new Registry();
const registers = [registry];
const buckets = [0.005, 0.02, 0.1, 0.5, 2, 10, 60, 600];

export function collectProcessMetrics(): void {
  collectDefaultMetrics({ register: registry });
}

function seconds<Label extends string>(name: string, help: string, ...labelNames: Label[]): Histogram<Label> {
  return new Histogram({ name: `volgraph_${name}_duration_seconds`, help, labelNames, buckets, registers });
}

export const metrics = {
  requests: seconds("http_request", "Time until an HTTP answer starts.", "route", "status"),
  jobs: seconds("job", "Time of the last attempt at each job that ended here.", "kind", "status"),
  functionCalls: seconds("function_call", "Time of calls to the Deno functions, waiting included.", "function"),
  functionSetbacks: new Counter({
    name: "volgraph_function_setbacks_total",
    help: "Tries at a function call that gave no reply.",
    labelNames: ["cause"],
    registers,
  }),
  statements: new Counter({
    name: "volgraph_sql_statements_total",
    help: "SQL statements, but for the queue's polling.",
    registers,
  }),
  resultBytes: new Counter({
    name: "volgraph_result_read_bytes_total",
    help: "Bytes of stored results' payloads that were read from the database.",
    registers,
  }),
  waitingAlerts: new Gauge({
    name: "volgraph_waiting_alerts",
    help: "Alerts that nobody has acknowledged, and of those, the ones that the webhook has not taken.",
    labelNames: ["state"],
    registers,
  }),
  unfinishedJobs: new Gauge({
    name: "volgraph_unfinished_jobs",
    help: "Jobs of all APIs that have not ended.",
    labelNames: ["lane", "status"],
    registers,
  }),
};
