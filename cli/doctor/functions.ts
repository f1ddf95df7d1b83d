import type { Config } from "../../api/config.ts";
import { createLog } from "../../api/log.ts";
import { type FunctionHosts, Functions } from "../../api/services/functions.ts";
import { DEFAULT_SEED } from "../../domain/catalog/defaults.ts";
import { planModel } from "../../domain/catalog/plan.ts";
import { createRegistry } from "../../domain/catalog/registry.ts";
import { modelTasks } from "../../domain/catalog/tasks.ts";
import { Random } from "../../domain/numerics/random.ts";
import { ENGINE_VERSION } from "../../domain/version.ts";
import { type HostHealth, SERVERLESS_BUDGET } from "../../functions/protocol.ts";
import { functionHosts } from "../serve.ts";
import { type Checkup, failed, messageOf, ok } from "./checkup.ts";

const WITHIN_MS = 30_000;
/** Releases of V8 differ in the last bits of a logarithm, and an optimum then in its last digits. */
const TOLERANCE = 1e-6;

/** The default model's fit and ten-day risk, on four years of made-up returns. */
function trialRequest() {
  const random = new Random(DEFAULT_SEED);
  const days = Int32Array.from({ length: 1_000 }, (_, t) => 17_000 + t);
  const returns = Float64Array.from(days, (day) => 0.01 * Math.exp(Math.sin(day / 50) / 2) * random.normal());
  const { spec, target } = planModel();
  const history = { symbol: "TRIAL", days, inputs: { returns } };
  return { spec, target, history, horizon: 10, confidence: 0.99, tail: null, seed: DEFAULT_SEED };
}

async function checkHost(
  subject: string,
  url: string,
  { secret, budget }: Omit<FunctionHosts, "urls">,
): Promise<Checkup> {
  const signal = AbortSignal.timeout(WITHIN_MS);
  const response = await fetch(new URL("healthz", url), { signal }).catch((error: Error) => error);
  const cause =
    response instanceof Error && ((response.cause as NodeJS.ErrnoException | undefined)?.code ?? response.name);
  if (cause && /^(ECONNREFUSED|ENOTFOUND|EAI_AGAIN|EHOSTUNREACH|ENETUNREACH|\w*Timeout\w*|\w*TIMEOUT)$/.test(cause)) {
    return failed(subject, `does not answer (${cause})`, "Start it with `volgraph functions`, or correct the address.");
  }
  const health: Partial<HostHealth> =
    response instanceof Error ? {} : ((await response.json().catch(() => null)) ?? {});
  if (health.hasSecret === false) return failed(subject, "has no secret", "Set VOLGRAPH_FUNCTIONS_SECRET on the host.");
  if (health.runtime === "deno" && health.engineVersion !== ENGINE_VERSION) {
    const remedy = "Run this release there, or deploy what `volgraph functions --export FILE` writes.";
    return failed(subject, "is of another release than this", remedy);
  }
  const request = trialRequest();
  const functions = new Functions({ urls: () => [url], secret, budget }, createLog("silent"));
  const risk = await functions.call("fitAndRisk", request, { signal }).catch((error: Error) => error);
  if (risk instanceof Error) {
    return failed(subject, signal.aborted ? `gave no result in ${WITHIN_MS / 1000} s. See its log.` : messageOf(risk));
  }
  const expected = await modelTasks.fitAndRisk(request, { registry: createRegistry() });
  if (!(Math.abs(risk.valueAtRisk / expected.valueAtRisk - 1) < TOLERANCE)) {
    const found = `gives a VaR of ${risk.valueAtRisk} where this machine gives ${expected.valueAtRisk}`;
    return failed(subject, found, "Do not use it until it runs this release.");
  }
  const own = health.kind === "serverless" ? SERVERLESS_BUDGET : null;
  const [cpuMs, bytes] = [budget?.cpuMs ?? own?.cpuMs, budget?.bytes ?? own?.bytes];
  const limits = [cpuMs && `${cpuMs} ms`, bytes && `${(bytes / 2 ** 20).toFixed(1)} MiB`].filter(Boolean).join(" and ");
  return ok(subject, `${health.kind}, gives this machine's VaR${limits && `, in calls of up to ${limits}`}`);
}

/** Has each host fit a model, and compares the risk with that found here. */
export async function checkFunctions(config: Config): Promise<Checkup[]> {
  const hosts = await functionHosts(config, createLog("silent"));
  const nameOf = (url: string) => new URL(url).origin + new URL(url).pathname;
  try {
    return await Promise.all([
      ...hosts.urls().map((url) => checkHost(config.functionsUrls.length > 0 ? nameOf(url) : "local host", url, hosts)),
      ...config.overflowUrls.map((url) => checkHost(`${nameOf(url)} (overflow)`, url, { secret: hosts.secret })),
    ]);
  } finally {
    await hosts.stop();
  }
}
