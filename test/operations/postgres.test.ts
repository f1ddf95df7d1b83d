import { execFileSync } from "node:child_process";
import { chmodSync, chownSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { sql } from "drizzle-orm";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { openPostgres } from "../../db/postgres/open.ts";
import { waysToConnect } from "../../db/postgres/tls.ts";
import { postgresPrograms, runSql, startCluster } from "../../scripts/postgres.ts";
import { launch, temporaryDirectory, volgraph } from "../../scripts/processes.ts";
import { refusal, until } from "../support/api.ts";
import { noPostgres, startApi } from "../support/deployment.ts";
import { faultyMachine } from "../support/machine.ts";

test("sslmode comes from the URL before the environment, and `pg`'s own spellings keep their meaning", () => {
  const url = "postgres://u@127.0.0.1/db";
  const encryptions = (query, env = {}) => waysToConnect(url + query, env).map(({ ssl }) => Boolean(ssl));
  expect(encryptions("", { PGSSLMODE: "require" })).toEqual([true]);
  expect(encryptions("?sslmode=disable", { PGSSLMODE: "require" })).toEqual([false]);
  expect(encryptions("?sslmode=require&host=/run/postgresql")).toEqual([false]);
  expect(waysToConnect(`${url}?a=%20&sslmode=require&b=+`, {})[0].connectionString).toBe(`${url}?a=%20&b=+`);
  for (const query of ["?ssl=true", "?sslmode=no-verify"])
    expect(waysToConnect(url + query, {})).toEqual([{ connectionString: url + query }]);
  expect(() => encryptions("?sslmode=required")).toThrow(/sslmode must be one of/);
  expect(() => encryptions("?sslmode=require&sslrootcert=system")).toThrow(/must be verify-full/);
  expect(() => encryptions("?sslmode=verify-ca&sslrootcert=/no/such/file")).toThrow(/sslrootcert.*ENOENT/);
});

describe.skipIf(noPostgres)("a real server", () => {
  const folder = temporaryDirectory();
  let cluster;
  let url;

  /** Self-signed, so that each is its own root. */
  function certificate(name, subject) {
    const [cert, key] = [join(folder, `${name}.crt`), join(folder, `${name}.key`)];
    const request = "req -x509 -nodes -days 2 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1".split(" ");
    const names = ["-subj", `/CN=${name}`, "-addext", `subjectAltName=${subject}`];
    execFileSync("openssl", [...request, ...names, "-out", cert, "-keyout", key], { stdio: "ignore" });
    return { cert, key };
  }

  async function serve(tls, rule = "host") {
    const { uid, gid } = statSync(cluster.dir);
    const files = {
      "pg_hba.conf": `${rule} all all 127.0.0.1/32 trust\n`,
      "postgresql.auto.conf": `ssl = ${tls ? "on" : "off"}\n`,
    };
    if (tls) Object.assign(files, { "server.crt": readFileSync(tls.cert), "server.key": readFileSync(tls.key) });
    for (const [name, text] of Object.entries(files)) {
      writeFileSync(join(cluster.dir, name), text);
      chownSync(join(cluster.dir, name), uid, gid);
      chmodSync(join(cluster.dir, name), 0o600);
    }
    await cluster.crash();
    await cluster.start();
  }

  const IS_ENCRYPTED = "select ssl from pg_stat_ssl where pid = pg_backend_pid()";
  async function ours(query) {
    const store = await openPostgres(`${url}?${query}`, { onError() {} }).catch((error) => {
      expect(error).toMatchObject({ code: "UNAVAILABLE", message: expect.not.stringContaining("unchecked-password") });
    });
    if (!store) return "refused";
    const { rows } = await store.db.execute(sql.raw(IS_ENCRYPTED));
    await store.close();
    return rows[0].ssl ? "encrypted" : "plain";
  }
  async function libpqs(query) {
    const { stdout } = await launch(join(postgresPrograms, "psql"), ["-XAtc", IS_ENCRYPTED, `${url}?${query}`]).ended;
    return { t: "encrypted", f: "plain" }[stdout.trim()] ?? "refused";
  }
  async function expectAsPsql(expected) {
    for (const [query, outcome] of Object.entries(expected))
      expect([await libpqs(query), await ours(query)], query).toEqual([outcome, outcome]);
  }

  beforeAll(async () => {
    cluster = await startCluster();
    url = await cluster.createDatabase();
  });
  afterAll(async () => {
    await cluster.dispose();
    rmSync(folder, { recursive: true });
  });

  test("a host name that does not resolve is UNAVAILABLE, at the start and later", async () => {
    const machine = faultyMachine();
    const env = { ...machine.env, DATABASE_URL: url.replace("127.0.0.1", "db.test") };
    machine.set("unresolved", "ENOTFOUND");
    expect((await volgraph(["keys", "list"], { env }).ended).stderr).toMatch(/does not resolve.*\[UNAVAILABLE\]/);
    machine.clear("unresolved");
    const server = await startApi(env);
    try {
      for (const code of ["ENOTFOUND", "EAI_AGAIN"]) {
        machine.set("unresolved", code);
        await runSql(url, "select pg_terminate_backend(pid) from pg_stat_activity where application_name = 'volgraph'");
        await until(async () => {
          const error = await refusal("{ indices { nodes { symbol } } }", {}, server.client).catch(() => null);
          if (error) expect(error).toMatchObject({ code: "UNAVAILABLE", reason: "DATABASE_AWAY" });
          return new RegExp(`${code}.*The database is away`).test(server.output());
        });
        expect((await fetch(`${server.url}/readyz`)).status).toBe(503);
      }
      machine.clear("unresolved");
      await until(async () => (await fetch(`${server.url}/readyz`)).status === 200);
    } finally {
      await server.dispose();
      machine.dispose();
    }
  });

  test("each sslmode connects as psql does", async () => {
    await expectAsPsql({ "": "plain", "sslmode=prefer": "plain", "sslmode=require": "refused" });

    const [misnamed, named] = [certificate("misnamed", "DNS:elsewhere.test"), certificate("named", "IP:127.0.0.1")];
    await serve(misnamed);
    await expectAsPsql({
      "": "encrypted",
      "sslmode=disable": "plain",
      "sslmode=allow": "plain",
      "sslmode=require": "encrypted",
      "sslmode=verify-ca": "refused",
      "sslmode=verify-full": "refused",
      [`sslmode=prefer&sslrootcert=${named.cert}`]: "plain",
      [`sslmode=require&sslrootcert=${named.cert}`]: "refused",
      [`sslmode=verify-ca&sslrootcert=${misnamed.cert}`]: "encrypted",
      [`sslmode=verify-full&sslrootcert=${misnamed.cert}`]: "refused",
    });

    await serve(named, "hostssl");
    await expectAsPsql({
      "sslmode=disable": "refused",
      "sslmode=allow": "encrypted",
      [`sslmode=verify-full&sslrootcert=${named.cert}`]: "encrypted",
    });
  });
});
