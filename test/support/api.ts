import { createHash } from "node:crypto";
import { relative } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, inject } from "vitest";
import { Client } from "../../cli/client.ts";
import { ROOT, volgraph } from "../../scripts/processes.ts";

/** The server that all test files share. Leave its sample series as they are, and import under `uniqueSymbol`. */
export const sharedServer = inject("server");
export const api = new Client({ api: sharedServer.url });

const symbolsMade = new Map();

/** The same on every run, since a series' stand-in shocks are seeded by its symbol. */
export function uniqueSymbol(prefix = "T") {
  const place = relative(ROOT, expect.getState().testPath);
  symbolsMade.set(place, (symbolsMade.get(place) ?? 0) + 1);
  const hash = createHash("sha256").update(`${place} ${symbolsMade.get(place)}`);
  return `${prefix}-${hash.digest("hex").slice(0, 8).toUpperCase()}`;
}

/** Runs the command to its end, as a client of the shared server. */
export const cli = (args, options = {}) =>
  volgraph(args, { ...options, env: { VOLGRAPH_API: api.url, ...options.env } }).ended;

/** Imports text, and returns its symbol. */
export async function importCsv(csv, input = {}, client = api) {
  const symbol = input.symbol ?? uniqueSymbol();
  await client.request("mutation ($input: ImportSeriesInput!) { importSeries(input: $input) { rowsKept } }", {
    input: { csv, ...input, symbol },
  });
  return symbol;
}

/** Fits a model, and returns the `selection` of the fitted model. */
export async function fitModel(input, selection = "id", client = api) {
  const { fitModel: job } = await client.request(
    `mutation ($input: FitModelInput!) {
      fitModel(input: $input, wait: 170) { status error { message } fittedModel { ${selection} } }
    }`,
    { input },
  );
  expect(job.status, job.error?.message).toBe("SUCCEEDED");
  return job.fittedModel;
}

/** The first error of a request that must fail, as `{ code, reason, message }`. */
export async function refusal(query, variables = {}, client = api) {
  const { errors } = await client.send(query, variables);
  expect(errors, "the request should have been refused").toBeDefined();
  return { ...errors[0].extensions, message: errors[0].message };
}

/**
 * Polls until `check` gives something truthy, and returns that. The test's own time-out bounds it.
 * The pause is a tenth of the wait so far, since polls take the processor from what they wait for.
 * To catch a state that passes, give a short `longestPauseMs`.
 */
export async function until(check, longestPauseMs = 500) {
  for (let pausedMs = 0; pausedMs < 150_000; ) {
    const value = await check();
    if (value) return value;
    const pauseMs = Math.min(Math.max(25, pausedMs / 10), longestPauseMs);
    await sleep(pauseMs);
    pausedMs += pauseMs;
  }
  throw new Error(`Gave up waiting for ${check}`);
}
