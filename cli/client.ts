// The one client of the API: the command line's, and through clients/typescript the package's `volgraph/client`.
import type { ErrorCode, Reason } from "../domain/codes/reasons.ts";
import { DomainError } from "../domain/errors.ts";
import type { WatchJobSubscription } from "./generated/graphql.ts";

type Values = Readonly<Record<string, unknown>>;

/**
 * Plain text, or a document that brings the types of its reply and its variables, as those of GraphQL Code Generator
 * and gql.tada do. A document may be text or a syntax tree.
 */
export type Operation<Data, Variables> = (object & { __apiType?: (variables: Variables) => Data }) | string;

export interface GraphQLReply<Data> {
  readonly data?: Data;
  readonly errors?: readonly { message: string; extensions?: { code?: ErrorCode; reason?: Reason } }[];
}

export interface RequestOptions {
  readonly signal?: AbortSignal;
}

/** `waiting` says what the job lacks, such as a gpu-runner. It is empty while the job lacks nothing. */
export type ProgressListener = (progress: number, waiting: string) => void;

/** A mutation that starts a job, and a query of that job in which the field of its result is named `result`. */
export interface JobOperations<Input, Job, Variables> {
  readonly start: Operation<{ job: { id: string; status: string } }, { input: Input }>;
  readonly read: Operation<{ job?: Job | null }, Variables>;
  /** Whether a job that failed may still have a result, as a sync does, which is then returned. */
  readonly failsInPart?: boolean;
}

export interface JobOptions {
  readonly onProgress?: ProgressListener;
  /** Aborting it cancels the job. */
  readonly signal?: AbortSignal;
}

export type JobResult<Job> = Job extends { result?: infer Result }
  ? unknown extends Result
    ? never
    : Result & {}
  : never;

// Text with its type beside it, not `graphql()`, which would bring every query of the command line into the package.
const WATCH_JOB: Operation<WatchJobSubscription, { id: string }> = /* GraphQL */ `subscription WatchJob($id: ID!) {
  job(id: $id) { status progress error { code reason message } waiting { message } }
}`;
const CANCEL_JOB = /* GraphQL */ `mutation CancelJob($id: ID!) { cancelJob(id: $id) { id } }`;

const MOST_TRIES = 4;

function dataOf<Data>({ data, errors }: GraphQLReply<Data>): Data {
  if (!errors?.length) return data as Data;
  const { message, extensions } = errors[0];
  throw new DomainError(extensions?.reason ?? "API_ERROR", message, extensions?.code ?? "INTERNAL");
}

async function textOf(query: object | string): Promise<string> {
  if (typeof query === "string" || !("definitions" in query)) return String(query);
  const { print } = await import("graphql/language/printer.js");
  return print(query as Parameters<typeof print>[0]);
}

/** A result that was there a moment ago, and so is missing only if it has just been deleted. */
export function stored<Result>(result: Result | null | undefined): Result {
  if (result == null) throw new DomainError("UNKNOWN_RESULT", "The result has been deleted. Run the command again.");
  return result;
}

/** A client of the GraphQL API, on web standards alone. An error in a reply is thrown as a `DomainError`. */
export class Client {
  readonly url: string;
  readonly #key?: string;

  constructor({ api, key }: { api: string; key?: string }) {
    if (!/^https?:\/\//.test(api) || !URL.canParse(api)) {
      throw new DomainError("BAD_ADDRESS", `${api} is not an address. Give one such as http://127.0.0.1:4000.`);
    }
    this.url = api.replace(/\/(graphql\/?)?$/, "");
    this.#key = key;
  }

  /** Any request to the API, with the key. */
  async fetch(path: string, init: RequestInit & { headers?: Record<string, string> } = {}): Promise<Response> {
    const headers = { ...(this.#key && { authorization: `Bearer ${this.#key}` }), ...init.headers };
    try {
      return await fetch(this.url + path, { ...init, headers });
    } catch (error) {
      if (init.signal?.aborted) throw error;
      throw this.#unreachable();
    }
  }

  /** The reply as it came, errors and all. */
  async send<Data, Variables = Values>(
    query: Operation<Data, Variables>,
    variables?: NoInfer<Variables>,
    { signal }: RequestOptions = {},
  ): Promise<GraphQLReply<Data>> {
    const headers = { "content-type": "application/json", accept: "application/json" };
    const body = JSON.stringify({ query: await textOf(query), variables });
    return this.#reply<Data>(await this.#patiently("/graphql", { method: "POST", headers, body, signal }), signal);
  }

  async request<Data, Variables = Values>(
    query: Operation<Data, Variables>,
    variables?: NoInfer<Variables>,
    options?: RequestOptions,
  ): Promise<Data> {
    return dataOf(await this.send(query, variables, options));
  }

  /** Sends `file` as the variable `$input.file`. Its name gives the symbol where nothing else does. */
  async upload<Data, Input = Values>(
    query: Operation<Data, { input: Input }>,
    input: NoInfer<Input>,
    file: Blob | Uint8Array,
    name: string = file instanceof File ? file.name : "upload",
    { signal }: RequestOptions = {},
  ): Promise<Data> {
    const body = new FormData();
    const variables = { input: { ...input, file: null } };
    body.set("operations", JSON.stringify({ query: await textOf(query), variables }));
    body.set("map", JSON.stringify({ file: ["variables.input.file"] }));
    body.set("file", new Blob([file as BlobPart]), name);
    return dataOf(await this.#reply<Data>(await this.#patiently("/graphql", { method: "POST", body, signal }), signal));
  }

  /** The body of a download, as it arrives. */
  async stream(path: string, { signal }: RequestOptions = {}): Promise<ReadableStream<Uint8Array>> {
    const response = await this.#patiently(path, { signal });
    if (!response.ok) dataOf(await this.#reply(response, signal));
    return response.body ?? new Blob().stream();
  }

  async download(path: string, options?: RequestOptions): Promise<Uint8Array> {
    return new Uint8Array(await new Response(await this.stream(path, options)).arrayBuffer());
  }

  /** Each event, until the server ends the stream or the loop over it is left. */
  async *subscribe<Data, Variables = Values>(
    query: Operation<Data, Variables>,
    variables?: NoInfer<Variables>,
    { signal }: RequestOptions = {},
  ): AsyncGenerator<Data, void> {
    // Loaded on demand, since it brings all of `graphql` with it.
    const { createClient, NetworkError } = await import("graphql-sse");
    const request = { query: await textOf(query), variables: variables as Values };
    signal?.throwIfAborted();
    const events = createClient({ url: "/graphql", fetchFn: this.#patiently.bind(this), retryAttempts: 0 });
    const replies = events.iterate(request);
    const leave = () => void replies.return?.();
    signal?.addEventListener("abort", leave);
    try {
      for await (const reply of replies) yield dataOf(reply as GraphQLReply<Data>);
    } catch (error) {
      if (error instanceof NetworkError && error.response) dataOf(await this.#reply(error.response as Response));
      throw error instanceof DomainError ? error : this.#unreachable();
    } finally {
      signal?.removeEventListener("abort", leave);
    }
    signal?.throwIfAborted();
  }

  /** Waits until a job succeeds, and throws if it does not. Aborting ends the wait, and leaves the job running. */
  async follow(id: string, onProgress?: ProgressListener, options?: RequestOptions): Promise<void> {
    for await (const { job } of this.subscribe(WATCH_JOB, { id }, options)) {
      onProgress?.(job.progress, job.waiting?.message ?? "");
      if (job.status === "SUCCEEDED") return;
      if (job.status === "CANCELLED") throw new DomainError("CANCELLED", "The job was cancelled.");
      if (!job.error) continue;
      const { reason, message, code } = job.error;
      throw new DomainError((reason as Reason | null) ?? "JOB_FAILED", message, code as ErrorCode);
    }
    throw new DomainError("API_STOPPED", `The API stopped. Job ${id} resumes when it is back.`);
  }

  /** Runs a job to its end, and returns its result. `variables` are those of `read`, but for the job's `$id`. */
  async job<Input, Job, Variables>(
    { start, read, failsInPart }: JobOperations<Input, Job, Variables>,
    input: NoInfer<Input>,
    { variables, onProgress, signal }: JobOptions & { readonly variables?: Omit<Variables, "id"> } = {},
  ): Promise<JobResult<Job>> {
    signal?.throwIfAborted();
    // Not aborted halfway: the job might start all the same, and without its id it could not be cancelled.
    const { id, status } = (await this.request(start, { input })).job;
    let failure: DomainError | undefined;
    try {
      if (status !== "SUCCEEDED") await this.follow(id, onProgress, { signal });
    } catch (error) {
      if (signal?.aborted) await this.request(CANCEL_JOB, { id });
      const hasFailed = error instanceof DomainError && !["CANCELLED", "API_STOPPED"].includes(error.reason);
      if (!failsInPart || !hasFailed) throw error;
      failure = error;
    }
    const { job } = await this.request(read, { ...variables, id } as Variables, { signal });
    const result = (job as { result?: JobResult<Job> } | null)?.result;
    if (failure && result == null) throw failure;
    return stored(result);
  }

  /** Runs a job that is given as plain text. `result` is its field with a selection, such as `fittedModel { id }`. */
  async runJob<Result>(
    job: Record<"mutation" | "inputType" | "jobType" | "result", string>,
    input: Values,
    options?: JobOptions,
  ): Promise<Result> {
    const start = `mutation ($input: ${job.inputType}!) { job: ${job.mutation}(input: $input, wait: 0.3) { id status } }`;
    const read = `query ($id: ID!) { job(id: $id) { ... on ${job.jobType} { result: ${job.result} } } }`;
    return (await this.job<Values, { result: object }, Values>({ start, read }, input, options)) as Result;
  }

  /** A request over the rate limit was not run, so it is sent again when the server says. */
  async #patiently(...request: Parameters<Client["fetch"]>): Promise<Response> {
    for (let tries = 1; ; tries++) {
      const response = await this.fetch(...request);
      const seconds = Number(response.headers.get("retry-after"));
      if (response.status !== 429 || !(seconds > 0) || tries === MOST_TRIES) return response;
      await response.body?.cancel();
      await new Promise((resolve) => setTimeout(resolve, 1000 * seconds));
    }
  }

  #reply<Data>(response: Response, signal?: AbortSignal): Promise<GraphQLReply<Data>> {
    return response.json().catch(() => {
      throw signal?.aborted ? signal.reason : this.#unreachable();
    });
  }

  #unreachable(): DomainError {
    const message = `No volgraph answers at ${this.url}. Start one with \`volgraph serve\`, or give --api.`;
    return new DomainError("API_UNREACHABLE", message);
  }
}
