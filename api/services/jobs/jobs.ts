import { createHash, randomUUID } from "node:crypto";
import {
  countUnfinishedJobs,
  endJob,
  insertJob,
  type Job,
  jobsById,
  resetUnfinishedJobs,
} from "../../../db/queries/jobs.ts";
import { reuseResult } from "../../../db/queries/results.ts";
import { Queue } from "../../../db/queue.ts";
import type { Db, Store } from "../../../db/store.ts";
import { checkLimit } from "../../../domain/checks.ts";
import { DomainError } from "../../../domain/errors.ts";
import { ENGINE_VERSION } from "../../../domain/version.ts";
import { type Context, isUuid, type Services } from "../../context.ts";
import { JOB_QUEUED } from "./consumer.ts";
import { Executor, JOB_CANCELLED } from "./executor.ts";
import { type JobKind, jobKindNamed, LANES, type Lane } from "./kind.ts";
import { JOB_CHANGED } from "./run.ts";

/** A watcher looks again this often, in case a notification from another API was lost. */
const WATCH_POLL_MS = 2_000;

/** The job path: record and enqueue, run, watch, cancel. */
export class Jobs {
  readonly #store: Store;
  readonly #queues: ReadonlyMap<string, Queue>;
  #executors: Executor[] = [];
  readonly #watchers = new Set<() => void>();
  #stopped = false;

  private constructor(store: Store, queues: ReadonlyMap<string, Queue>) {
    this.#store = store;
    this.#queues = queues;
  }

  static async open(store: Store): Promise<Jobs> {
    const queues = new Map<string, Queue>();
    for (const lane of LANES) queues.set(lane, await Queue.openForApi(store, `jobs-${lane}`));
    return new Jobs(store, queues);
  }

  start(services: Services): void {
    const slots: Record<Lane, number> = { light: 4 * services.config.workers, heavy: 2, runner: 32 };
    this.#executors = LANES.map((lane) => new Executor(services, this.#queueOf(lane), slots[lane]));
  }

  /** Afterwards, each watcher sees its job once more and is let go. */
  async stop(graceMs: number): Promise<void> {
    // A runner's task goes on without this API, so there is nothing to wait for.
    await Promise.all(this.#executors.map((executor, i) => executor.stop(LANES[i] === "runner" ? 0 : graceMs)));
    this.#stopped = true;
    for (const wake of this.#watchers) wake();
  }

  /** For a store that was just restored, whose queue is empty. */
  async enqueueUnfinished(tx: Db): Promise<void> {
    for (const { id, lane } of await resetUnfinishedJobs(tx)) await this.#queueOf(lane).send(tx, id);
  }

  /** Check the request first: bad input is to be refused, not stored. A request met before gives its stored result. */
  async submit<Request>(
    { caller, config, log, runners }: Context,
    kind: JobKind<Request>,
    request: Request,
    input: unknown = null,
  ): Promise<Job> {
    const { db } = this.#store;
    const id = randomUUID();
    const identity = JSON.stringify([kind.name, ENGINE_VERSION, request, kind.reusable === false ? id : null]);
    const key = createHash("sha256").update(identity).digest("hex");
    const lane = kind.lane(request);
    const job = {
      id,
      kind: kind.name,
      lane,
      owner: caller.id,
      key,
      request,
      input,
      revisionIds: [...kind.revisionIds(request)],
    };

    const resultId = await reuseResult(db, key);
    if (resultId) return insertJob(db, { ...job, status: "SUCCEEDED", progress: 1, resultId, finishedAt: new Date() });

    checkLimit(
      "The number of unfinished jobs",
      (await countUnfinishedJobs(db, caller.id)) + 1,
      config.limits.queuedJobs,
    );
    if (lane === "runner") await runners.checkCheckpoints(request);
    const queue = this.#queueOf(lane);
    const queued = await db.transaction(async (tx) => {
      await queue.send(tx, id);
      return insertJob(tx, { ...job, status: "QUEUED" });
    });
    log.info({ jobId: id, kind: kind.name }, "Job queued");
    this.#store.publish(JOB_QUEUED, queue.name);
    return queued;
  }

  /** A new job for the same request, and so on the same revisions. The old one stays as it is. */
  async retry(context: Context, id: string): Promise<Job> {
    const { status, kind, request, input } = await this.require(id);
    if (status === "FAILED" || status === "CANCELLED") return this.submit(context, jobKindNamed(kind), request, input);
    throw new DomainError("JOB_NOT_RETRYABLE", `The job is ${status}. Only a FAILED or CANCELLED one can be retried.`);
  }

  async find(id: string): Promise<Job | null> {
    return isUuid(id) ? ((await jobsById(this.#store.db, [id]))[0] ?? null) : null;
  }

  async require(id: string): Promise<Job> {
    const job = await this.find(id);
    if (job) return job;
    throw new DomainError("UNKNOWN_JOB", `There is no job ${JSON.stringify(id.slice(0, 40))}.`);
  }

  /** A job that has ended stays as it is. */
  async cancel(id: string): Promise<Job> {
    const { lane } = await this.require(id);
    const cancelled = await this.#store.db.transaction(async (tx) => {
      // The queue entry first, as when a job ends, so that the two cannot deadlock.
      await this.#queueOf(lane).cancel(tx, id);
      return endJob(tx, id, { status: "CANCELLED" });
    });
    if (!cancelled) return this.require(id);
    this.#store.publish(JOB_CANCELLED, id);
    this.#store.publish(JOB_CHANGED, id);
    return cancelled;
  }

  /** The job now, then at each change until it ends or `signal` is aborted. */
  async *watch(id: string, signal: AbortSignal): AsyncGenerator<Job> {
    let changed = true;
    let wake = () => {};
    const notice = () => {
      changed = true;
      wake();
    };
    const unsubscribe = this.#store.subscribe(JOB_CHANGED, (changedId) => changedId === id && notice());
    const poll = setInterval(notice, WATCH_POLL_MS);
    signal.addEventListener("abort", notice);
    this.#watchers.add(notice);
    try {
      for (let shown = ""; !signal.aborted; ) {
        changed = false;
        // Once the job was found, a database that is briefly away only delays the next look.
        const job = await (shown ? this.find(id).catch(() => undefined) : this.require(id));
        if (job === null) return;
        if (job && JSON.stringify(job) !== shown) {
          shown = JSON.stringify(job);
          yield job;
        }
        if (job?.finishedAt || (this.#stopped && !changed)) return;
        if (!changed) await new Promise<void>((resolve) => (wake = resolve));
      }
    } finally {
      unsubscribe();
      this.#watchers.delete(notice);
      clearInterval(poll);
      signal.removeEventListener("abort", notice);
    }
  }

  /** The job when it has ended, or as it is after `seconds`. */
  async wait(job: Job, seconds: number, signal: AbortSignal): Promise<Job> {
    if (job.finishedAt || seconds === 0) return job;
    const enough = new AbortController();
    const stop = () => enough.abort();
    const timer = setTimeout(stop, 1000 * seconds);
    signal.addEventListener("abort", stop);
    let latest = job;
    try {
      for await (latest of this.watch(job.id, enough.signal));
      return latest;
    } finally {
      clearTimeout(timer);
      signal.removeEventListener("abort", stop);
    }
  }

  #queueOf(lane: string): Queue {
    const queue = this.#queues.get(lane);
    if (!queue) throw new Error(`No lane is named ${lane}`);
    return queue;
  }
}
