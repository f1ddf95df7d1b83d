import { ENGINE_VERSION } from "../domain/version.ts";
import {
  type Budget,
  BYTES_HEADER,
  CBOR,
  CPU_HEADER,
  type FunctionCall,
  type HostHealth,
  STATE_HEADER,
  VERSION_HEADER,
} from "./protocol.ts";

export type Handler = (request: Request, info: Deno.ServeHandlerInfo) => Promise<Response>;

export interface FunctionHost {
  /** Without one, every call is refused. */
  readonly secret: string | undefined;
  /** For a call that names none. */
  readonly budget: Budget;
  readonly health: Pick<HostHealth, "kind" | "pid">;
  /** Null where the call could not be run. */
  run(call: FunctionCall, headers: Headers, info: Deno.ServeHandlerInfo): Promise<Uint8Array<ArrayBuffer> | null>;
}

/** Takes the same time wherever the two differ. */
function isSame(given: string, wanted: string): boolean {
  let difference = given.length ^ wanted.length;
  for (let i = 0; i < wanted.length; i++) difference |= given.charCodeAt(i) ^ wanted.charCodeAt(i);
  return difference === 0;
}

function respond(status: number, body: BodyInit | null = null, type = CBOR): Response {
  return new Response(body, { status, headers: { "content-type": type, [VERSION_HEADER]: ENGINE_VERSION } });
}

/** The HTTP face of the functions. A gateway may put any prefix before a function's name. */
export function handlerOf(host: FunctionHost): Handler {
  const { secret, budget } = host;
  const health: HostHealth = {
    runtime: "deno",
    version: Deno.version.deno,
    engineVersion: ENGINE_VERSION,
    hasSecret: Boolean(secret),
    ...host.health,
  };
  return async (request, info) => {
    const { headers } = request;
    const name = new URL(request.url).pathname.split("/").at(-1) ?? "";
    if (name === "healthz") return respond(secret ? 200 : 503, JSON.stringify(health), "application/json");
    if (!secret || !isSame(headers.get("authorization") ?? "", `Bearer ${secret}`)) return respond(401);
    if (request.method !== "POST") return respond(405);
    if ((headers.get(VERSION_HEADER) ?? ENGINE_VERSION) !== ENGINE_VERSION) return respond(409);

    const numberIn = (header: string, usual: number) => Number(headers.get(header) ?? usual);
    const [cpuMs, bytes] = [numberIn(CPU_HEADER, budget.cpuMs), numberIn(BYTES_HEADER, budget.bytes)];
    const stateBytes = numberIn(STATE_HEADER, 0);
    if (![cpuMs, bytes, stateBytes].every((value) => value >= 0)) return respond(400);
    if (numberIn("content-length", 0) > bytes) return respond(413);
    // A caller that gives up while it is still sending is no fault of the host's.
    const body = await request.arrayBuffer().catch(() => null);
    if (!body) return respond(400);
    if (body.byteLength > bytes) return respond(413);
    const reply = await host.run({ name, body: new Uint8Array(body), stateBytes, cpuMs }, headers, info);
    if (!reply) return respond(503);
    return reply.length > bytes ? respond(413) : respond(200, reply);
  };
}
