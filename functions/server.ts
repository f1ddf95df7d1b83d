// The functions as a plain `deno serve` bundle, for a host of their own.
import { createHandler } from "./host.ts";

const secret = Deno.env.get("VOLGRAPH_FUNCTIONS_SECRET");
if (!secret) {
  console.error("Set VOLGRAPH_FUNCTIONS_SECRET to the secret that the API calls with.");
  Deno.exit(2);
}
const workers = Number(Deno.env.get("VOLGRAPH_WORKERS")) || navigator.hardwareConcurrency;

export default { fetch: createHandler(secret, workers) } satisfies Deno.ServeDefaultExport;
