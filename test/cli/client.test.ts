import { once } from "node:events";
import { createServer } from "node:http";
import { build } from "esbuild";
import { expect, onTestFinished, test } from "vitest";
import { Client } from "../../cli/client.ts";

/** A client of a server that gives every request the same answer. */
async function clientOf(answer) {
  const server = createServer((_request, response) => answer(response)).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close().closeAllConnections());
  await once(server, "listening");
  return new Client({ api: `http://127.0.0.1:${server.address().port}` });
}

const events = (response) => response.writeHead(200, { "content-type": "text/event-stream" });
const update = (job) => `event: next\ndata: ${JSON.stringify({ data: { job } })}\n\n`;
const RUNNING = update({ status: "RUNNING", progress: 0.5, waiting: { message: "Busy." } });

test("a job is followed to its end, however its events are cut up", async () => {
  const text = `:\n\n${RUNNING}${update({ status: "SUCCEEDED", progress: 1 })}`;
  const client = await clientOf((response) => {
    events(response).write(text.slice(0, 30), () => response.write(text.slice(30)));
  });
  const seen = [];
  await client.follow("1", (progress, waiting) => seen.push(`${progress} ${waiting}`));
  expect(seen).toEqual(["0.5 Busy.", "1 "]);
});

const FAILED = update({ status: "FAILED", error: { code: "LIMIT_EXCEEDED", message: "Too much." } });
const GAVE_REASON = update({ status: "FAILED", error: { code: "BAD_INPUT", reason: "NO_DATA", message: "None." } });
const REFUSAL = { errors: [{ message: "No.", extensions: { code: "UNAUTHENTICATED", reason: "BAD_KEY" } }] };

test.each([
  ["JOB_FAILED", "LIMIT_EXCEEDED", (response) => events(response).write(FAILED)],
  ["NO_DATA", "BAD_INPUT", (response) => events(response).write(GAVE_REASON)],
  ["CANCELLED", "UNAVAILABLE", (response) => events(response).write(update({ status: "CANCELLED" }))],
  ["API_STOPPED", "UNAVAILABLE", (response) => events(response).end(`${RUNNING}event: complete\ndata:\n\n`)],
  ["API_UNREACHABLE", "UNAVAILABLE", (response) => events(response).write(RUNNING, () => response.destroy())],
  ["API_UNREACHABLE", "UNAVAILABLE", (response) => response.writeHead(502).end("Bad gateway")],
  ["BAD_KEY", "UNAUTHENTICATED", (response) => response.writeHead(401).end(JSON.stringify(REFUSAL))],
])("following a job can end in %s", async (reason, code, answer) => {
  await expect((await clientOf(answer)).follow("1")).rejects.toMatchObject({ reason, code });
});

test("the client needs nothing of Node's", async () => {
  const options = { bundle: true, write: false, format: "esm", platform: "browser", external: ["graphql*"] };
  const { outputFiles } = await build({ entryPoints: ["cli/client.ts"], ...options });
  expect(outputFiles[0].text).not.toMatch(/\bprocess\.|\bBuffer\b/);
});
