// The functions as one file for a serverless host. It needs no worker, file or subprocess, and keeps nothing.
import { answer } from "./answer.ts";
import { handlerOf } from "./http.ts";
import { SERVERLESS_BUDGET } from "./protocol.ts";

const secret = Deno.env.get("VOLGRAPH_FUNCTIONS_SECRET");
// Such a host does not let its code exit, and would only start it again.
if (!secret) console.error("Set VOLGRAPH_FUNCTIONS_SECRET to the secret that the API calls with.");

Deno.serve(handlerOf({ secret, budget: SERVERLESS_BUDGET, health: { kind: "serverless" }, run: answer }));
