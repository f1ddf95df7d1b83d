import { readFileSync } from "node:fs";
import { postgresPrograms } from "../../scripts/postgres.ts";
import { startServer, volgraph } from "../../scripts/processes.ts";
import { until } from "./api.ts";

/** For `test.skipIf`. In CI a missing PostgreSQL fails instead. */
export const noPostgres = !postgresPrograms && !process.env.CI;

export const FUNCTIONS_SECRET = "a-secret-of-the-functions";

/** A function host of its own. Freezing it holds every job in mid-run for as long as a test likes. */
export async function startFunctionHost() {
  const host = volgraph(["functions", "--port", "0"], { env: { VOLGRAPH_FUNCTIONS_SECRET: FUNCTIONS_SECRET } });
  const [, url] = await host.waitFor(/ready at (\S+)/);
  const health = () =>
    until(() =>
      fetch(`${url}/healthz`).then(
        (response) => response.json(),
        () => null,
      ),
    );
  let deno = 0;
  return {
    ...host,
    url,
    health,
    env: { FUNCTIONS_URL: url, VOLGRAPH_FUNCTIONS_SECRET: FUNCTIONS_SECRET },
    async freeze() {
      deno = (await health()).pid;
      process.kill(deno, "SIGSTOP");
    },
    thaw: () => process.kill(deno, "SIGCONT"),
    killFrozen: () => process.kill(deno, "SIGKILL"),
  };
}

/** An API alone: no sample data and no runner. */
export const startApi = (env, dataDir?) => startServer({ args: ["--no-sample", "--no-runner"], env, dataDir });

export async function submitFit({ client }, input, wait = 0) {
  const mutation =
    "mutation ($input: FitModelInput!, $wait: Float) { fitModel(input: $input, wait: $wait) { id status } }";
  return (await client.request(mutation, { input, wait })).fitModel;
}

export async function jobOf({ client }, id) {
  const query =
    "query ($id: ID!) { job(id: $id) { status progress error { code message } ... on FitJob { fittedModel { id } } } }";
  return (await client.request(query, { id })).job;
}

/** The job, once it has one of these statuses. An API whose database is away is asked again. */
export function jobWhen(server, id, ...statuses) {
  return until(async () => {
    const job = await jobOf(server, id).catch((error) => (error.code === "UNAVAILABLE" ? null : Promise.reject(error)));
    return statuses.includes(job?.status) && job;
  });
}

export const jobEnded = (server, id) => jobWhen(server, id, "SUCCEEDED", "FAILED", "CANCELLED");

export async function fittedModelIds({ client }, symbol) {
  const { fittedModels } = await client.request(
    "query ($symbol: String) { fittedModels(symbol: $symbol) { nodes { id } } }",
    { symbol },
  );
  return fittedModels.nodes.map(({ id }) => id);
}

/** How many statements the server makes during `work`. */
export async function statementsIn({ url }, work) {
  const total = async () =>
    Number(/^volgraph_sql_statements_total (\d+)/m.exec(await (await fetch(`${url}/metrics`)).text())[1]);
  const before = await total();
  await work();
  return (await total()) - before;
}

/** The least count for each size. The API's own upkeep adds to one now and then, so they are taken until they agree. */
export async function leastCounts(countFor, sizes) {
  const least = sizes.map(() => Infinity);
  for (let round = 0; round < 2 || (round < 12 && new Set(least).size > 1); round++) {
    for (const [i, size] of sizes.entries()) least[i] = Math.min(least[i], await countFor(size));
  }
  return least;
}

/** The ids of a server's children, from its log at the info level. */
export function childPids(server, name?) {
  const entries = server
    .output()
    .split("\n")
    .filter((line) => line.includes('"childPid"'))
    .map((line) => JSON.parse(line));
  return entries.filter(({ child }) => child === (name ?? child)).map(({ childPid }) => childPid);
}

export function isRunning(pid) {
  try {
    process.kill(pid, 0);
    // An orphan that has exited stays listed until something reaps it.
    return process.platform !== "linux" || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}

/** Returns once the first event has come. `ended` gives the last event, or the error that ended the subscription. */
export async function watchJob(client, id) {
  const events = client.subscribe("subscription ($id: ID!) { job(id: $id) { status } }", { id });
  let { value: last } = await events.next();
  const follow = async () => {
    for await (last of events);
    return last;
  };
  return { ended: follow().catch((error) => error) };
}
