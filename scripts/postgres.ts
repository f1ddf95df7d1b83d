// A throwaway PostgreSQL cluster on loopback, for tests and benchmarks.
import { execFile, execFileSync } from "node:child_process";
import { once } from "node:events";
import { chownSync, existsSync, readdirSync, rmSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import pg from "pg";
import { temporaryDirectory } from "./processes.ts";

const DEBIAN = "/usr/lib/postgresql";
const folders = [
  ...(existsSync(DEBIAN) ? readdirSync(DEBIAN).map((version) => join(DEBIAN, version, "bin")) : []),
  ...(process.env.PATH ?? "").split(delimiter),
];

/** The folder of PostgreSQL's server programs, where they are installed. */
export const postgresPrograms = folders.find((folder) => existsSync(join(folder, "initdb")));

export interface Cluster {
  /** Its data directory, whose owner the server runs as. */
  readonly dir: string;
  /** Makes an empty database, and returns its URL. */
  createDatabase(): Promise<string>;
  /** As in a crash: connections are cut, and the next start recovers from the log. */
  crash(): Promise<void>;
  start(): Promise<void>;
  dispose(): Promise<void>;
}

/** Runs statements, each in a transaction of its own, and returns the rows of the last. */
export async function runSql(url: string, ...statements: string[]): Promise<pg.QueryResultRow[]> {
  const client = new pg.Client(url);
  await client.connect();
  try {
    let rows: pg.QueryResultRow[] = [];
    for (const statement of statements) ({ rows } = await client.query(statement));
    return rows;
  } finally {
    await client.end();
  }
}

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

export async function startCluster(): Promise<Cluster> {
  if (!postgresPrograms) throw new Error("PostgreSQL's server is not installed: apt-get install postgresql");
  const dir = temporaryDirectory();
  // PostgreSQL refuses to run as root.
  const idOf = (flag: string) => Number(execFileSync("id", [flag, "nobody"]));
  const user = process.getuid?.() === 0 ? { uid: idOf("-u"), gid: idOf("-g") } : undefined;
  if (user) chownSync(dir, user.uid, user.gid);
  const run = async (program: string, ...args: string[]) => {
    await promisify(execFile)(join(postgresPrograms, program), ["-D", dir, ...args], { cwd: dir, ...user });
  };
  const port = await freePort();
  const settings = `-p ${port} -c listen_addresses=127.0.0.1 -c unix_socket_directories= -c max_connections=200`;
  const start = () => run("pg_ctl", "start", "--wait", "-l", "log", "-o", settings);
  const crash = () => run("pg_ctl", "stop", "--wait", "-m", "immediate");
  await run("initdb", "--username=volgraph", "--auth=trust", "--encoding=UTF8", "--no-locale", "--no-sync");
  await start();

  const urlOf = (name: string) => `postgres://volgraph:unchecked-password@127.0.0.1:${port}/${name}`;
  let databases = 0;
  return {
    dir,
    start,
    crash,
    async createDatabase() {
      const name = `volgraph_${++databases}`;
      await runSql(urlOf("postgres"), `create database ${name}`);
      return urlOf(name);
    },
    async dispose() {
      await crash();
      rmSync(dir, { recursive: true, force: true });
    },
  };
}
