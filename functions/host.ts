import { type Handler, handlerOf } from "./http.ts";
import { WorkerPool } from "./pool.ts";
import { PARTY_HEADER, PRIORITY_HEADER, parseParty } from "./protocol.ts";

/** The pooled host, whose calls run on worker threads for as long as they take. */
export function createHandler(secret: string, workers: number): Handler {
  const pool = new WorkerPool(workers);
  return handlerOf({
    secret,
    budget: { cpuMs: Infinity, bytes: Infinity },
    health: { kind: "pooled", pid: Deno.pid },
    async run(call, headers, info) {
      let gone = false;
      const leave = () => {
        gone = true;
      };
      info.completed.then(leave, leave);
      try {
        return await pool.run({
          work: call,
          priority: headers.get(PRIORITY_HEADER) === "bulk" ? "bulk" : "interactive",
          party: parseParty(headers.get(PARTY_HEADER)),
          abandoned: () => gone,
        });
      } catch (error) {
        if (!gone) console.error(error);
        return null;
      }
    },
  });
}
