import type { DocumentTypeDecoration } from "@graphql-typed-document-node/core";
import type { ErrorCode, Reason } from "../domain/codes/reasons.ts";
import { DomainError } from "../domain/errors.ts";
import { graphql } from "./generated/gql.ts";

type Values = Readonly<Record<string, unknown>>;

/** A document from `graphql()`, which brings the types of its reply and its variables, or plain text. */
export type Operation<Data, Variables> = DocumentTypeDecoration<Data, Variables> | string;

export interface GraphQLReply<Data> {
  readonly data?: Data;
  readonly errors?: readonly { message: string; extensions?: { code?: ErrorCode; reason?: Reason } }[];
}

const WATCH_JOB = graphql(`subscription WatchJob($id: ID!) {
  job(id: $id) { status progress error { code message } waiting { message } }
}`);

const MOST_TRIES = 4;

function dataOf<Data>({ data, errors }: GraphQLReply<Data>): Data {
  if (!errors?.length) return data as Data;
  const { message, extensions } = errors[0];
  throw new DomainError(extensions?.reason ?? "API_ERROR", message, extensions?.code ?? "INTERNAL");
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
  async send<Data, Variables = Values>(query: Operation<Data, Variables>, variables?: NoInfer<Variables>) {
    const headers = { "content-type": "application/json", accept: "application/json" };
    const body = JSON.stringify({ query: String(query), variables });
    return this.#reply<Data>(await this.#patiently("/graphql", { method: "POST", headers, body }));
  }

  async request<Data, Variables = Values>(query: Operation<Data, Variables>, variables?: NoInfer<Variables>) {
    return dataOf(await this.send(query, variables));
  }

  /** Sends `file` as the variable `$input.file`. */
  async upload<Data, Input = Values>(
    query: Operation<Data, { input: Input }>,
    input: NoInfer<Input>,
    file: Uint8Array<ArrayBuffer>,
    name: string,
  ): Promise<Data> {
    const body = new FormData();
    body.set("operations", JSON.stringify({ query: String(query), variables: { input: { ...input, file: null } } }));
    body.set("map", JSON.stringify({ file: ["variables.input.file"] }));
    body.set("file", new Blob([file]), name);
    return dataOf(await this.#reply<Data>(await this.#patiently("/graphql", { method: "POST", body })));
  }

  /** The body of a download, as it arrives. */
  async stream(path: string): Promise<ReadableStream<Uint8Array>> {
    const response = await this.#patiently(path);
    if (!response.ok) dataOf(await this.#reply(response));
    return response.body ?? new Blob().stream();
  }

  async download(path: string): Promise<Uint8Array> {
    return new Uint8Array(await new Response(await this.stream(path)).arrayBuffer());
  }

  async *subscribe<Data, Variables = Values>(query: Operation<Data, Variables>, variables?: NoInfer<Variables>) {
    // Loaded on demand, since it brings all of `graphql` with it.
    const { createClient, NetworkError } = await import("graphql-sse");
    const events = createClient({ url: "/graphql", fetchFn: this.#patiently.bind(this), retryAttempts: 0 });
    try {
      for await (const reply of events.iterate({ query: String(query), variables: variables as Values })) {
        yield dataOf(reply as GraphQLReply<Data>);
      }
    } catch (error) {
      if (error instanceof NetworkError && error.response) dataOf(await this.#reply(error.response as Response));
      throw error instanceof DomainError ? error : this.#unreachable();
    }
  }

  /** Waits until a job succeeds, and throws if it does not. `onUpdate` is told its progress, and why it waits. */
  async follow(id: string, onUpdate?: (progress: number, waiting: string) => void): Promise<void> {
    for await (const { job } of this.subscribe(WATCH_JOB, { id })) {
      onUpdate?.(job.progress, job.waiting?.message ?? "");
      if (job.status === "SUCCEEDED") return;
      if (job.status === "CANCELLED") throw new DomainError("CANCELLED", "The job was cancelled.");
      if (job.error) throw new DomainError("JOB_FAILED", job.error.message, job.error.code as ErrorCode);
    }
    throw new DomainError("API_STOPPED", `The API stopped. Job ${id} resumes when it is back.`);
  }

  /** Runs a job that is given as plain text. `result` is its field with a selection, such as `fittedModel { id }`. */
  async runJob<Result>(job: Record<"mutation" | "inputType" | "jobType" | "result", string>, input: Values) {
    const start = `mutation ($input: ${job.inputType}!) { job: ${job.mutation}(input: $input, wait: 0.3) { id status } }`;
    const { id, status } = (await this.request<{ job: { id: string; status: string } }>(start, { input })).job;
    if (status !== "SUCCEEDED") await this.follow(id);
    const read = `query ($id: ID!) { job(id: $id) { ... on ${job.jobType} { result: ${job.result} } } }`;
    return (await this.request<{ job: { result: Result } }>(read, { id })).job.result;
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

  #reply<Data>(response: Response): Promise<GraphQLReply<Data>> {
    return response.json().catch(() => {
      throw this.#unreachable();
    });
  }

  #unreachable(): DomainError {
    const message = `No volgraph answers at ${this.url}. Start one with \`volgraph serve\`, or give --api.`;
    return new DomainError("API_UNREACHABLE", message);
  }
}
