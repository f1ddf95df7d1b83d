import { setTimeout as sleep } from "node:timers/promises";
import { Prices } from "./prices.ts";
import { type Caller, PATIENCE_MS, type Work } from "./work.ts";

/** A job of each lane. Its seed makes each request one of its own. */
const SUBMISSIONS: readonly ((seed: number) => string)[] = [
  (seed) => `fitModel(input: { symbol: "FIXED-A", seed: ${seed}, model: { garch: {} } })`,
  (seed) =>
    `runBacktest(input: { symbol: "FIXED-B", seed: ${seed}, testFrom: "1992-02-24", models: [{ label: "garch", model: { garch: {} } }] })`,
  (seed) =>
    `fitModel(input: { symbol: "FIXED-A", seed: ${seed}, model: { recurrent: { hiddenSize: 4, training: { epochs: 3 } } } })`,
];
/** No more are submitted while so many are unfinished, so that a slow machine does not fall ever further behind. */
const BACKLOG = 12;
/** By design, a job ends with one of these when it is cut off again and again. */
const GAVE_UP = /each time (its process|it) crashed|crashed each time/;

interface Job {
  readonly id: string;
  readonly __typename: string;
  readonly status: string;
  readonly error: { message: string } | null;
  readonly fittedModel?: { id: string } | null;
  readonly backtest?: { id: string } | null;
}

/** Submits jobs, each once. One whose answer was lost may exist or not, but if it does it must end like any other. */
export async function jobWork(caller: Caller): Promise<Work> {
  await caller.insist(...new Prices(caller, ["FIXED-A", "FIXED-B"], 600).importOf());
  const accepted: string[] = [];
  let submitted = 0;
  async function unfinished(): Promise<number> {
    const query = "{ jobs(status: [QUEUED, RUNNING]) { nodes { id } } }";
    return (await caller.insist<{ jobs: { nodes: unknown[] } }>(query)).jobs.nodes.length;
  }

  return {
    pauseMs: 700,
    async step() {
      if ((await unfinished()) >= BACKLOG) return;
      const submission = SUBMISSIONS[caller.random.integer(SUBMISSIONS.length)](++submitted);
      const answer = await caller.once<{ job: { id: string } }>(`mutation { job: ${submission} { id } }`);
      if (answer) accepted.push(answer.job.id);
    },
    async check() {
      for (const end = Date.now() + PATIENCE_MS; Date.now() < end && (await unfinished()) > 0; ) await sleep(1_000);
      const selection = `id __typename status error { message }
        ... on FitJob { fittedModel { id } } ... on BacktestJob { backtest { id } }`;
      const jobs = (await caller.all<Job>("jobs", selection)).filter((job) =>
        /^(Fit|Backtest)Job$/.test(job.__typename),
      );
      const stored = [
        ...(await caller.all<{ id: string }>("fittedModels", "id")),
        ...(await caller.all<{ id: string }>("backtests", "id")),
      ];
      const gaveUp = jobs.filter(({ error }) => GAVE_UP.test(error?.message ?? ""));
      const others = jobs.filter((job) => !gaveUp.includes(job));
      const resultOf = (job: Job) => (job.fittedModel ?? job.backtest)?.id;

      const faults = [
        ...accepted
          .filter((id) => !jobs.some((job) => job.id === id))
          .map((id) => `Job ${id} was accepted, and is gone.`),
        ...others
          .filter((job) => job.status !== "SUCCEEDED" || !resultOf(job))
          .map(({ id, status, error }) => `Job ${id} is ${status}, without a result. ${error?.message ?? ""}`),
        ...stored
          .map(({ id }) => ({ id, owners: others.filter((job) => resultOf(job) === id).length }))
          .filter(({ owners }) => owners !== 1)
          .map(({ id, owners }) => `Result ${id} belongs to ${owners} jobs.`),
      ];
      if (jobs.length > submitted) faults.push(`There are ${jobs.length} jobs for ${submitted} requests.`);
      const summary =
        `jobs: ${accepted.length} accepted, ${jobs.length - accepted.length} more stored without an answer; ` +
        `${stored.length} results, ${gaveUp.length} failed with the reason after repeated kills`;
      return { summary, faults };
    },
  };
}
