import { WorkerPool } from "./pool.ts";
import { PARTY_HEADER, PRIORITY_HEADER, parseParty } from "./protocol.ts";

export type Handler = (request: Request, info: Deno.ServeHandlerInfo) => Promise<Response>;

/** Takes the same time wherever the two differ. */
function isSame(given: string, wanted: string): boolean {
  let difference = given.length ^ wanted.length;
  for (let i = 0; i < wanted.length; i++) difference |= given.charCodeAt(i) ^ wanted.charCodeAt(i);
  return difference === 0;
}

/** The HTTP face of the functions. The calls themselves run on worker threads. */
export function createHandler(secret: string, workers: number): Handler {
  const pool = new WorkerPool(workers);
  return async (request, info) => {
    const name = new URL(request.url).pathname.slice(1);
    if (name === "healthz") return Response.json({ runtime: "deno", version: Deno.version.deno, pid: Deno.pid });
    if (!isSame(request.headers.get("authorization") ?? "", `Bearer ${secret}`))
      return new Response(null, { status: 401 });
    if (request.method !== "POST") return new Response(null, { status: 405 });

    let gone = false;
    const leave = () => {
      gone = true;
    };
    info.completed.then(leave, leave);
    // A caller that gives up while it is still sending is no fault of the host's.
    const body = await request.arrayBuffer().catch(() => null);
    if (!body) return new Response(null, { status: 400 });
    try {
      const reply = await pool.run({
        name,
        body: new Uint8Array(body),
        priority: request.headers.get(PRIORITY_HEADER) === "bulk" ? "bulk" : "interactive",
        party: parseParty(request.headers.get(PARTY_HEADER)),
        abandoned: () => gone,
      });
      return new Response(reply, { headers: { "content-type": "application/cbor" } });
    } catch (error) {
      if (!gone) console.error(error);
      return new Response(null, { status: 503 });
    }
  };
}
