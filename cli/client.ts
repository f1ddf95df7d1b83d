import { buffer } from "node:stream/consumers";
import type { ErrorCode, Reason } from "../domain/codes/reasons.ts";
import { DomainError, type Notice } from "../domain/errors.ts";
import type { ClientFlags } from "./options.ts";
import { showProgress } from "./output.ts";

type Variables = Readonly<Record<string, unknown>>;

export interface GraphQLReply<Data> {
  readonly data?: Data;
  readonly errors?: readonly { message: string; extensions?: { code?: ErrorCode; reason?: Reason } }[];
}

interface JobState {
  readonly id: string;
  readonly status: string;
  readonly progress: number;
  readonly error: Notice | null;
  readonly waiting: Notice | null;
}

function dataOf<Data>({ data, errors }: GraphQLReply<Data>): Data {
  if (!errors?.length) return data as Data;
  const { message, extensions } = errors[0];
  throw new DomainError(extensions?.reason ?? "API_ERROR", message, extensions?.code ?? "INTERNAL");
}

/** A client of the GraphQL API. An error in a reply is thrown as a `DomainError`. */
export class Client {
  readonly url: string;
  readonly #key?: string;

  constructor({ api, key }: Pick<ClientFlags, "api" | "key">) {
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
  async send<Data>(query: string, variables: Variables = {}): Promise<GraphQLReply<Data>> {
    return this.#reply(await this.#post({ query, variables }));
  }

  async request<Data>(query: string, variables: Variables = {}): Promise<Data> {
    return dataOf(await this.send<Data>(query, variables));
  }

  /** Sends `file` as the variable `$input.file`. */
  async upload<Data>(query: string, input: Variables, file: Uint8Array<ArrayBuffer>, name: string): Promise<Data> {
    const body = new FormData();
    body.set("operations", JSON.stringify({ query, variables: { input: { ...input, file: null } } }));
    body.set("map", JSON.stringify({ file: ["variables.input.file"] }));
    body.set("file", new Blob([file]), name);
    return dataOf(await this.#reply<Data>(await this.fetch("/graphql", { method: "POST", body })));
  }

  /** The body of a download, as it arrives. */
  async stream(path: string): Promise<AsyncIterable<Uint8Array>> {
    const response = await this.fetch(path);
    if (!response.ok) dataOf(await this.#reply(response));
    return response.body ?? new Blob().stream();
  }

  async download(path: string): Promise<Uint8Array> {
    return buffer(await this.stream(path));
  }

  async *subscribe<Data>(query: string, variables: Variables = {}, signal?: AbortSignal): AsyncGenerator<Data> {
    const response = await this.#post({ query, variables }, "text/event-stream", signal);
    if (!response.body || !response.headers.get("content-type")?.includes("event-stream")) {
      yield dataOf(await this.#reply<Data>(response));
      return;
    }
    let pending = "";
    try {
      for await (const chunk of response.body.pipeThrough(new TextDecoderStream())) {
        const lines = (pending + chunk).split("\n");
        pending = lines.pop() ?? "";
        for (const line of lines) if (line.startsWith("data: {")) yield dataOf<Data>(JSON.parse(line.slice(6)));
      }
    } catch (error) {
      throw error instanceof TypeError ? this.#unreachable() : error;
    }
  }

  /**
   * Starts a job, follows it with a progress bar, and returns its result. Ctrl-C cancels the job.
   * `result` is the job's field with its selection, such as `fittedModel { id }`.
   */
  async runJob<Result>(
    job: { mutation: string; inputType: string; jobType: string; result: string },
    input: Variables,
  ): Promise<Result> {
    const fields = "id status progress error { code message } waiting { code message }";
    let { state } = await this.request<{ state: JobState }>(
      `mutation ($input: ${job.inputType}!) { state: ${job.mutation}(input: $input, wait: 0.3) { ${fields} } }`,
      { input },
    );
    const { id } = state;
    const cancel = () =>
      this.send("mutation ($id: ID!) { cancelJob(id: $id) { id } }", { id }).catch(() => process.exit(130));
    process.once("SIGINT", cancel);
    try {
      let told = "";
      const updates = `subscription ($id: ID!) { state: job(id: $id) { ${fields} } }`;
      for await ({ state } of this.subscribe<{ state: JobState }>(updates, { id })) {
        const reason = state.waiting?.message ?? "";
        showProgress(state.progress, reason);
        if (reason && reason !== told && !process.stderr.isTTY) console.error(reason);
        told = reason || told;
      }
    } finally {
      process.off("SIGINT", cancel);
      showProgress(null);
    }
    if (state.status === "CANCELLED") throw new DomainError("CANCELLED", "The job was cancelled.");
    if (state.error) throw new DomainError("JOB_FAILED", state.error.message, state.error.code as ErrorCode);
    if (state.status !== "SUCCEEDED") {
      throw new DomainError("API_STOPPED", `The API stopped. Job ${id} resumes when it is back.`);
    }
    const query = `query ($id: ID!) { job(id: $id) { ... on ${job.jobType} { result: ${job.result} } } }`;
    return (await this.request<{ job: { result: Result } }>(query, { id })).job.result;
  }

  #post(body: object, accept = "application/json", signal?: AbortSignal): Promise<Response> {
    const headers = { "content-type": "application/json", accept };
    return this.fetch("/graphql", { method: "POST", headers, body: JSON.stringify(body), signal });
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
