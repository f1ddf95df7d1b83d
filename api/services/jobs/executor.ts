import { endJob, forgiveAttempt, type Job, type JobEnd, startAttempt } from "../../../db/queries/jobs.ts";
import { saveResult } from "../../../db/queries/results.ts";
import type { Queue, QueueAttempt } from "../../../db/queue.ts";
import { DomainError, type Failure, toFailure } from "../../../domain/errors.ts";
import { cautionsBySeries } from "../../../domain/series/cautions.ts";
import { type Context, createContext, type Services } from "../../context.ts";
import { metrics } from "../../metrics.ts";
import { examineReading } from "../cautions.ts";
import { cacheResult } from "../results.ts";
import { aFewAtATime, seriesAt } from "../series.ts";
import { Consumer, INTERRUPTED } from "./consumer.ts";
import { jobKindNamed } from "./kind.ts";
import { patiently } from "./patience.ts";
import { JOB_CHANGED, JobRun } from "./run.ts";

export const JOB_CANCELLED = "job-cancelled";

const MAX_ATTEMPTS = 4;

type Ending = { readonly payload: unknown; readonly failure?: Failure | null } | { readonly error: unknown };

/** Takes the jobs of one lane from its queue, and sees each to its end. */
export class Executor {
  readonly #services: Services;
  readonly #queue: Queue;
  readonly #consumer: Consumer;
  readonly #stopListening: () => void;

  constructor(services: Services, queue: Queue, slots: number) {
    this.#services = services;
    this.#queue = queue;
    this.#consumer = new Consumer(services, queue, slots, (...args) => this.#attempt(...args));
    this.#stopListening = services.store.subscribe(JOB_CANCELLED, (id) => this.#consumer.abort(id));
  }

  /** Takes no more jobs, gives the running ones `graceMs` to end, and puts the rest back in the queue. */
  async stop(graceMs: number): Promise<void> {
    await this.#consumer.stop(graceMs);
    this.#stopListening();
  }

  async #attempt(services: Services, attempt: QueueAttempt, signal: AbortSignal): Promise<void> {
    const { store, log } = services;
    const job = await patiently({ store, signal }, attempt.id, () => startAttempt(store.db, attempt.id));
    if (!job) return void (await this.#queue.complete(store.db, attempt));
    store.publish(JOB_CHANGED, job.id);
    log.info({ kind: job.kind, attempt: job.attempts }, "Job started");

    const context = createContext(services, { id: job.owner, scope: "write" }, signal);
    const run = new JobRun(context, job);
    const stopTimer = metrics.jobs.startTimer({ kind: job.kind });
    const outcome = await perform(job, run);
    const { epochs } = await run.close();

    if ("error" in outcome) {
      const { error } = outcome;
      if (signal.aborted) return this.#leave(attempt, signal);
      if (!(error instanceof DomainError)) {
        log.error({ err: error }, "A job failed unexpectedly");
        if (job.attempts < MAX_ATTEMPTS) return this.#queue.release(attempt);
      } else if (error.reason === "NO_FUNCTION_HOST" && job.attempts < MAX_ATTEMPTS) {
        return this.#queue.release(attempt);
      }
    }
    try {
      await patiently(context, job.id, () => this.#settle(context, attempt, job, outcome, { epochs }));
    } catch (error) {
      if (signal.aborted) return this.#leave(attempt, signal);
      throw error;
    }
    stopTimer({ status: "error" in outcome || outcome.failure ? "FAILED" : "SUCCEEDED" });
  }

  /** For an attempt that was cancelled or interrupted. This process is alive, so the job did not crash it. */
  async #leave(attempt: QueueAttempt, signal: AbortSignal): Promise<void> {
    if (signal.reason === INTERRUPTED)
      await forgiveAttempt(this.#services.store.db, attempt.id, this.#consumer.isStopping);
    await this.#queue.release(attempt);
  }

  /** Ends the queue entry, stores the result and ends the job, all or none. */
  async #settle(
    { store, cache, log }: Context,
    attempt: QueueAttempt,
    job: Job,
    outcome: Ending,
    rest: Partial<JobEnd>,
  ) {
    const stored = await store.db.transaction(async (tx) => {
      if (!(await this.#queue.complete(tx, attempt))) return null;
      if ("error" in outcome) {
        await endJob(tx, job.id, { ...rest, status: "FAILED", error: toFailure(outcome.error) });
        return null;
      }
      const { kind, key, request, input, revisionIds } = job;
      const saved = await saveResult(tx, { kind, key, request, input, revisionIds, payload: outcome.payload });
      const ending = outcome.failure
        ? ({ status: "FAILED", error: outcome.failure } as const)
        : ({ status: "SUCCEEDED" } as const);
      await endJob(tx, job.id, { ...rest, ...ending, progress: 1, resultId: saved.result.id });
      return saved;
    });
    if (stored) cacheResult(cache, stored);
    store.publish(JOB_CHANGED, job.id);
    log.info({ kind: job.kind, succeeded: stored !== null && !("failure" in outcome && outcome.failure) }, "Job ended");
  }
}

async function perform(job: Job, run: JobRun): Promise<Ending> {
  if (job.attempts > MAX_ATTEMPTS) {
    const message = `The job was started ${MAX_ATTEMPTS} times, and each time its process crashed or was killed.`;
    return { error: new DomainError("TOO_MANY_ATTEMPTS", message) };
  }
  try {
    const kind = jobKindNamed(job.kind);
    const payload = await patiently(run.context, job.id, () => kind.run(job.request, run));
    const examine = async (context: Context, revisionId: number, place: number) => {
      const { days } = await seriesAt(context, revisionId);
      const read = kind.daysRead(job.request, payload, { place, revisionId, days });
      return read && examineReading(context, { ...read, revisionId });
    };
    const examined = kind.streamsSeries
      ? await aFewAtATime(run.context, job.revisionIds, examine)
      : await Promise.all(job.revisionIds.map((revisionId, place) => examine(run.context, revisionId, place)));
    const ofRead = cautionsBySeries(examined.filter((each) => each !== null)).values();
    const cautions = examined.map((each) => (each && ofRead.next().value) ?? []);
    return { payload: { ...(payload as object), cautions }, failure: kind.failureOf?.(payload) };
  } catch (error) {
    return { error };
  }
}
