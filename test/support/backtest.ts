import { expect } from "vitest";
import { api } from "./api.ts";

/** Runs a backtest, and returns the `selection` of it. */
export async function runBacktest(input, selection = "id", client = api) {
  const { runBacktest: job } = await client.request(
    `mutation ($input: RunBacktestInput!) {
      runBacktest(input: $input, wait: 170) { status error { message } backtest { ${selection} } }
    }`,
    { input },
  );
  expect(job.status, job.error?.message).toBe("SUCCEEDED");
  return job.backtest;
}
