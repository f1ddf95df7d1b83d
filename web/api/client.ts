import type { TypedDocumentString } from "../generated/graphql.ts";
import { apiKey, authorization, keyPrompt, reloadAll } from "./session.ts";

export const ENDPOINT = new URL("graphql", location.href).href;

export type Operation<Data, Variables> = TypedDocumentString<Data, Variables>;

/** A request as it was sent, for people to see and reuse. */
export interface Sent {
  readonly query: string;
  readonly variables: unknown;
}

export class ApiError extends Error {
  readonly code: string;
  readonly reason: string;

  constructor(message: string, { code = "UNAVAILABLE", reason = code }: { code?: string; reason?: string } = {}) {
    super(message);
    this.code = code;
    this.reason = reason;
  }
}

export interface Reply<Data> {
  readonly data?: Data | null;
  readonly errors?: readonly { message: string; extensions?: { code?: string; reason?: string } }[];
}

/** Both may be present: one field can fail while the others answer. */
export interface Answer<Data> {
  readonly data?: Data;
  readonly error?: ApiError;
}

export const unreachable = () => new ApiError("The server cannot be reached. Check that volgraph is running.");

export function answerOf<Data>({ data, errors: [first] = [] }: Reply<Data>): Answer<Data> {
  return { data: data ?? undefined, error: first && new ApiError(first.message, first.extensions) };
}

async function post<Data>(body: string | FormData, signal?: AbortSignal): Promise<Answer<Data>> {
  const key = apiKey.get();
  const headers = { ...authorization(), ...(typeof body === "string" && { "content-type": "application/json" }) };
  try {
    const response = await fetch(ENDPOINT, { method: "POST", headers, body, signal });
    const answer = answerOf<Data>(await response.json());
    if (answer.error?.code === "UNAUTHENTICATED" && key === apiKey.get()) {
      keyPrompt.set(key ? "The server did not accept that key." : "This server needs an API key.");
    }
    return answer.data || answer.error ? answer : { error: unreachable() };
  } catch {
    return { error: unreachable() };
  }
}

/** Never rejects. */
export function send<Data>(sent: Sent, signal?: AbortSignal): Promise<Answer<Data>> {
  return post(JSON.stringify(sent), signal);
}

function whole<Data>({ data, error }: Answer<Data>): Data {
  if (error || !data) throw error;
  return data;
}

/** All of the answer, or an `ApiError`. */
export async function request<Data, Variables>(
  operation: Operation<Data, Variables>,
  variables: NoInfer<Variables>,
): Promise<Data> {
  return whole(await send<Data>({ query: operation.toString(), variables }));
}

/** A mutation after which any answer on the page may be out of date. */
export async function change<Data, Variables>(
  operation: Operation<Data, Variables>,
  variables: NoInfer<Variables>,
): Promise<Data> {
  const data = await request(operation, variables);
  reloadAll();
  return data;
}

/** A multipart request, with `file` as the variable `input.file`. */
export async function upload<Data, Variables extends { input: object }>(
  operation: Operation<Data, Variables>,
  { input }: NoInfer<Variables>,
  file: File,
): Promise<Data> {
  const form = new FormData();
  const variables = { input: { ...input, file: null } };
  form.set("operations", JSON.stringify({ query: operation.toString(), variables }));
  form.set("map", JSON.stringify({ 0: ["variables.input.file"] }));
  form.set("0", file);
  return whole(await post<Data>(form));
}

/** One of the API's downloads. A plain link could not carry the key. */
export async function fetchFile(path: string): Promise<Blob> {
  const response = await fetch(new URL(path, ENDPOINT), { headers: authorization() }).catch(() => undefined);
  if (response?.ok) return response.blob();
  const reply = await response?.json().catch(() => undefined);
  throw (reply && answerOf(reply).error) ?? unreachable();
}
