import { once } from "node:events";
import { createServer } from "node:http";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { Client } from "../../cli/client.ts";
import { startCluster } from "../../scripts/postgres.ts";
import { importCsv, refusal, until } from "../support/api.ts";
import { priceCsv, pricesFrom, simulatedReturns } from "../support/data.ts";
import {
  fittedModelIds,
  jobEnded,
  jobOf,
  jobWhen,
  noPostgres,
  startApi,
  startFunctionHost,
  submitFit,
  watchJob,
} from "../support/deployment.ts";

const csv = priceCsv(pricesFrom(simulatedReturns(500)));
const CANCEL = "mutation ($id: ID!) { cancelJob(id: $id) { status } }";
const WATCH =
  "subscription ($id: ID!) { job(id: $id) { status progress ... on FitJob { fittedModel { observations } } } }";

describe.concurrent.for(["embedded", "PostgreSQL"])("jobs on the %s database", (engine) => {
  const isPostgres = engine === "PostgreSQL";

  describe.sequential.skipIf(isPostgres && noPostgres)("with real processes", () => {
    let cluster;
    let host;
    let env;
    let server;
    /** On PostgreSQL, a second API; else the same one. */
    let other;

    beforeAll(async () => {
      [host, cluster] = await Promise.all([startFunctionHost(), isPostgres ? startCluster() : null]);
      env = {
        ...host.env,
        DATABASE_URL: (await cluster?.createDatabase()) ?? "",
        VOLGRAPH_MAX_QUEUED_JOBS: "3",
        VOLGRAPH_DRAIN_SECONDS: "120",
      };
      // Both migrate the empty database at once.
      [server, other] = await Promise.all([startApi(env), isPostgres ? startApi(env) : null]);
    });
    afterAll(async () => {
      await Promise.all([server.dispose(), other?.dispose(), host.stop()]);
      await cluster?.dispose();
    });

    const watcher = () => other ?? server;

    /** Imports a new series, and leaves a fit of it in mid-run. */
    async function stuckJob() {
      const symbol = await importCsv(csv, {}, server.client);
      await host.freeze();
      const { id } = await submitFit(server, { symbol });
      await jobWhen(server, id, "RUNNING");
      return { id, symbol };
    }

    async function expectOneResult({ id, symbol }) {
      const job = await jobEnded(server, id);
      expect(job).toMatchObject({ status: "SUCCEEDED", error: null });
      expect(await fittedModelIds(server, symbol)).toEqual([job.fittedModel.id]);
    }

    test("a fit runs inside Deno, and a subscription follows it to its end", async () => {
      expect((await host.health()).runtime).toBe("deno");
      const { id, symbol } = await stuckJob();
      expect((await submitFit(server, { symbol, seed: 2 }, 0.5)).status).toMatch(/QUEUED|RUNNING/);
      const seen = [];
      for await (const { job } of watcher().client.subscribe(WATCH, { id })) if (seen.push(job) === 1) host.thaw();
      // Progress is saved if the job takes a tenth of a second to end after its fit.
      expect(seen.filter(({ status, progress }) => status !== "RUNNING" || progress !== 0.99)).toEqual([
        { status: "RUNNING", progress: 0, fittedModel: null },
        { status: "SUCCEEDED", progress: 1, fittedModel: { observations: 500 } },
      ]);
      expect((await watcher().client.request(CANCEL, { id })).cancelJob.status).toBe("SUCCEEDED");
      await until(async () => (await fittedModelIds(server, symbol)).length === 2);
    });

    test("a cancelled job stores nothing, and frees its place under the cap on unfinished jobs", async () => {
      const { id, symbol } = await stuckJob();
      const more = [await submitFit(server, { symbol, seed: 2 }), await submitFit(server, { symbol, seed: 3 })];
      await expect(submitFit(server, { symbol, seed: 4 })).rejects.toMatchObject({ code: "LIMIT_EXCEEDED" });
      for (const job of [{ id }, ...more])
        expect((await watcher().client.request(CANCEL, job)).cancelJob.status).toBe("CANCELLED");
      host.thaw();
      await expectOneResult({ ...(await submitFit(server, { symbol, seed: 4 })), symbol });
      expect(await jobOf(server, id)).toMatchObject({ status: "CANCELLED", fittedModel: null });
      expect(await refusal(CANCEL, { id: "no-such-job" }, server.client)).toMatchObject({ code: "NOT_FOUND" });
    });

    test("identical jobs that run at once share one result", async () => {
      const first = await stuckJob();
      const second = await submitFit(watcher(), { symbol: first.symbol });
      host.thaw();
      await expectOneResult(first);
      await expectOneResult({ ...first, id: second.id });
    });

    test("kill -9 of the function host in mid-job loses nothing", async () => {
      const job = await stuckJob();
      host.killFrozen();
      await expectOneResult(job);
    });

    if (isPostgres) {
      test("a crash and restart of PostgreSQL in mid-job loses nothing, and shows no password", async () => {
        const job = await stuckJob();
        await cluster.crash();
        host.thaw();
        expect(await refusal("{ indices { nodes { symbol } } }", {}, server.client)).toMatchObject({
          code: "UNAVAILABLE",
        });
        expect((await fetch(`${server.url}/readyz`)).status).toBe(503);
        await cluster.start();
        await expectOneResult(job);
        expect((await submitFit(other, { symbol: job.symbol, seed: 2 }, 120)).status).toBe("SUCCEEDED");
        expect(server.output() + other.output()).not.toContain("unchecked-password");
      });
    }

    test("kill -9 of the API in mid-job loses neither the import nor the job", async () => {
      await other?.dispose();
      other = null;
      const job = await stuckJob();
      await server.stop("SIGKILL");
      host.thaw();
      server = await startApi(env, server.dataDir);
      await expectOneResult(job);
    });

    test("SIGTERM refuses new requests, and lets a running job end and be answered", async () => {
      const symbol = await importCsv(csv, {}, server.client);
      await host.freeze();
      const answer = submitFit(server, { symbol }, 120);
      await until(
        async () => (await server.client.request("{ jobs(status: [RUNNING]) { nodes { id } } }")).jobs.nodes.length > 0,
      );
      const stopped = server.stop("SIGTERM");
      await until(() =>
        fetch(`${server.url}/readyz`, { signal: AbortSignal.timeout(200) }).then(
          () => false,
          ({ name }) => name === "TypeError",
        ),
      );
      host.thaw();
      expect((await answer).status).toBe("SUCCEEDED");
      expect((await stopped).code).toBe(0);
    });

    // The rest does not depend on the engine, and on PostgreSQL each round would wait for a heartbeat to lapse.
    if (isPostgres) return;

    test("a job that crashes its function host every time fails with a reason", async () => {
      // Passes calls on to the real host, but kills that at each fit.
      const trap = createServer(async (request, response) => {
        if (request.url === "/fit") {
          await host.freeze();
          host.killFrozen();
          response.destroy();
          return;
        }
        const reply = await fetch(host.url + request.url, {
          method: "POST",
          headers: { authorization: request.headers.authorization },
          body: request,
          duplex: "half",
        });
        response.end(Buffer.from(await reply.arrayBuffer()));
      }).listen(0, "127.0.0.1");
      await once(trap, "listening");
      server = await startApi({ ...env, FUNCTIONS_URL: `http://127.0.0.1:${trap.address().port}` }, server.dataDir);
      const { id } = await submitFit(server, { symbol: await importCsv(csv, {}, server.client) });
      expect(await jobEnded(server, id)).toMatchObject({
        status: "FAILED",
        error: { code: "UNAVAILABLE", message: expect.stringContaining("crashed each time") },
      });
      await server.stop();
      trap.close();
    });

    test("a job during which the API dies every time fails with a reason", async () => {
      const logging = { ...env, VOLGRAPH_LOG_LEVEL: "info" };
      server = await startApi(logging, server.dataDir);
      const { id } = await stuckJob();
      for (let attempt = 1; attempt <= 4; attempt++) {
        await server.waitFor(new RegExp(`${id}.*"attempt":${attempt}`));
        await server.stop("SIGKILL");
        server = await startApi(logging, server.dataDir);
      }
      host.thaw();
      expect(await jobEnded(server, id)).toMatchObject({
        status: "FAILED",
        error: { message: expect.stringContaining("started 4 times") },
      });
    });

    if (isPostgres) {
      test("a key that one API revokes loses its subscription on the other", async () => {
        const symbol = await importCsv(csv, {}, server.client);
        // It waits for a runner, and there is none.
        const { id } = await submitFit(server, { symbol, model: { recurrent: {} } });
        const { createApiKey: made } = await other.client.request(
          'mutation { createApiKey(name: "watcher", scope: ADMIN) { secret key { id } } }',
        );
        const at = ({ url }) => new Client({ api: url, key: made.secret });
        const { ended } = await watchJob(at(other), id);
        await until(async () => !(await at(server).send("{ apiKeys { nodes { id } } }")).errors);
        await at(server).request("mutation ($id: ID!) { revokeApiKey(id: $id) { id } }", made.key);
        expect(await ended).toMatchObject({ reason: "BAD_KEY" });
      });
    }
  });
});
