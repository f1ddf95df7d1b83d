import { rmSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { Client } from "../../cli/client.ts";
import { freePort, startCluster } from "../postgres.ts";
import { emptyDataDirectory, type Running, volgraph } from "../processes.ts";
import { type Receiver, startReceiver } from "../receiver.ts";

export const ENGINES = ["embedded", "postgres"] as const;
export type Engine = (typeof ENGINES)[number];

export interface Victim {
  readonly name: string;
  /** Kills it without warning, and starts it again without waiting for it. */
  killAndRestart(): Promise<void>;
  ready(): Promise<void>;
}

export interface Deployment {
  /** One for each API. */
  readonly clients: readonly Client[];
  readonly victims: readonly Victim[];
  /** The webhook of all the APIs. */
  readonly receiver: Receiver;
  /** Processes that ended of themselves. */
  readonly faults: readonly string[];
  dispose(): Promise<void>;
}

const SECRET = "a-secret-for-the-soak-alone";

/** One of our own processes. Like a service manager, it starts one again that could not reach its database. */
class Service implements Victim {
  readonly name: string;
  readonly #start: () => Running;
  readonly #isUp: RegExp;
  readonly #faults: string[];
  #running: Running | null;

  constructor(name: string, start: () => Running, isUp: RegExp, faults: string[]) {
    this.name = name;
    this.#start = start;
    this.#isUp = isUp;
    this.#faults = faults;
    this.#running = this.#launch();
  }

  output(): string {
    return this.#running?.output() ?? "";
  }

  async killAndRestart(): Promise<void> {
    await this.stop("SIGKILL");
    this.#running = this.#launch();
  }

  async ready(): Promise<void> {
    for (const end = Date.now() + 180_000; !this.#isUp.test(this.output()); await sleep(100)) {
      if (Date.now() > end) throw new Error(`The ${this.name} does not start:\n${this.output()}`);
    }
  }

  async stop(signal?: NodeJS.Signals): Promise<void> {
    const running = this.#running;
    this.#running = null;
    await running?.stop(signal);
  }

  #launch(): Running {
    const running = this.#start();
    void running.ended.then(async ({ code, stderr }) => {
      if (this.#running !== running) return;
      const isExcused = !this.#isUp.test(running.output()) && stderr.includes("[UNAVAILABLE]");
      if (!isExcused) this.#faults.push(`The ${this.name} ended with code ${code}: ${stderr.slice(-1_000)}`);
      await sleep(1_000);
      if (this.#running === running) this.#running = this.#launch();
    });
    return running;
  }
}

/** The Deno process of a function host, which that host starts again by itself. */
function denoAt(url: string): Victim {
  let killed = 0;
  async function pid(): Promise<number> {
    for (; ; await sleep(100)) {
      const health = await fetch(`${url}/healthz`)
        .then((reply) => reply.json() as Promise<{ pid: number }>)
        .catch(() => null);
      if (health && health.pid !== killed) return health.pid;
    }
  }
  return {
    name: "functions",
    async killAndRestart() {
      killed = await pid();
      process.kill(killed, "SIGKILL");
    },
    ready: async () => void (await pid()),
  };
}

/** Each part in a process of its own on loopback, so that a kill restarts that part alone. */
export async function deploy(engine: Engine): Promise<Deployment> {
  const cluster = engine === "postgres" ? await startCluster() : null;
  const dataDir = await emptyDataDirectory();
  const receiver = await startReceiver();
  const env = {
    ...receiver.env,
    DATABASE_URL: (await cluster?.createDatabase()) ?? "",
    VOLGRAPH_DATA_DIR: dataDir,
    VOLGRAPH_FUNCTIONS_SECRET: SECRET,
    VOLGRAPH_RUNNER_SECRET: SECRET,
    VOLGRAPH_WORKERS: "1",
    VOLGRAPH_DRAIN_SECONDS: "0",
    VOLGRAPH_MAX_REQUESTS_PER_MINUTE: "1000000",
  };
  const faults: string[] = [];
  const service = (name: string, args: string[], isUp: RegExp, more = {}) =>
    new Service(name, () => volgraph(args, { env: { ...env, ...more }, isBrief: true }), isUp, faults);

  const host = service("function host", ["functions", "--port", "0"], /ready at/);
  await host.ready();
  const FUNCTIONS_URL = /ready at (\S+)/.exec(host.output())?.[1] ?? "";
  const apis: Service[] = [];
  const clients: Client[] = [];
  for (const name of cluster ? ["API", "second API"] : ["API"]) {
    const port = String(await freePort());
    apis.push(service(name, ["serve", "--port", port, "--no-runner", "--no-sample"], /ready at/, { FUNCTIONS_URL }));
    clients.push(new Client({ api: `http://127.0.0.1:${port}` }));
  }
  const runner = service("runner", ["runner", "--api", clients[0].url], /./);
  const services = [runner, ...apis, host];
  const victims: Victim[] = [...apis, denoAt(FUNCTIONS_URL), runner];
  if (cluster) {
    victims.push({
      name: "PostgreSQL",
      killAndRestart: () => cluster.crash().then(cluster.start),
      ready: async () => {},
    });
  }
  await Promise.all(victims.map((victim) => victim.ready()));
  return {
    clients,
    victims,
    receiver,
    faults,
    async dispose() {
      for (const each of services) await each.stop();
      receiver.close();
      await cluster?.dispose();
      rmSync(dataDir, { recursive: true, force: true });
    },
  };
}
