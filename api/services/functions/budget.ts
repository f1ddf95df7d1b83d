import type { Logger } from "pino";
import { decode, encode } from "../../../domain/codec.ts";
import { DomainError } from "../../../domain/errors.ts";
import { divisionOf } from "../../../functions/divisions.ts";
import {
  type Budget,
  BYTES_HEADER,
  CPU_HEADER,
  type Reply,
  SERVERLESS_BUDGET,
  STATE_HEADER,
} from "../../../functions/protocol.ts";
import { metrics } from "../../metrics.ts";
import type { Courier, Parcel } from "./courier.ts";

/** Where and how a function is to be run. */
export interface Errand extends Omit<Parcel, "body"> {
  readonly courier: Courier;
  /** What is left out is the host's own. */
  readonly budget: Partial<Budget>;
  readonly log: Logger;
}

/** The share of the CPU budget, or of the usual one if that is less, on each further try after being stopped. The last is one step. */
const SHARES = [1 / 4, 1 / 16, 0];
const POOLED = "or give the API a pooled host for such calls in FUNCTIONS_OVERFLOW_URL.";

const kilobytes = (bytes: number) => `${Math.ceil(bytes / 1000).toLocaleString("en-US")} kB`;

function tooLarge({ name, budget }: Errand, sent: number, status?: number): DomainError {
  const found = status
    ? `The function host refuses (${status}) a call of \`${name}\` as too large, for its ${kilobytes(sent)} or for its reply.`
    : `A call of \`${name}\` takes ${kilobytes(sent)}, and the budget is ${kilobytes(budget.bytes ?? 0)}.`;
  const advice = "Ask for fewer series, days or paths, raise VOLGRAPH_FUNCTION_BYTES where the host allows it,";
  return new DomainError("FUNCTION_TOO_LARGE", `${found} It cannot be split further. ${advice} ${POOLED}`);
}

function overBudget({ name }: Errand, status: number): DomainError {
  const message =
    `The function host stopped \`${name}\` (${status}) ${SHARES.length + 1} times: even one step of it takes more time or ` +
    `memory than the host allows. Ask for fewer series or days, ${POOLED}`;
  return new DomainError("FUNCTION_OVER_BUDGET", message);
}

export function isBeyondHost(error: unknown): boolean {
  return (
    error instanceof DomainError && (error.reason === "FUNCTION_TOO_LARGE" || error.reason === "FUNCTION_OVER_BUDGET")
  );
}

/** Calls again for as long as the host pauses the work. */
async function runToEnd(errand: Errand, input: Uint8Array): Promise<unknown> {
  const { name, courier, budget, log } = errand;
  let state: Uint8Array = new Uint8Array();
  for (let stops = 0; ; ) {
    const body = state.length > 0 ? Buffer.concat([input, state]) : input;
    if (body.length > (budget.bytes ?? Infinity)) throw tooLarge(errand, body.length);
    const cpuMs =
      stops > 0 ? SHARES[stops - 1] * Math.min(budget.cpuMs ?? Infinity, SERVERLESS_BUDGET.cpuMs) : budget.cpuMs;
    const headers = {
      ...errand.headers,
      ...(cpuMs !== undefined && { [CPU_HEADER]: cpuMs }),
      ...(budget.bytes !== undefined && { [BYTES_HEADER]: budget.bytes }),
      ...(state.length > 0 && { [STATE_HEADER]: state.length }),
    };
    const delivery = await courier.deliver({ ...errand, headers, body });
    if ("tooLarge" in delivery) {
      metrics.functionSetbacks.inc({ cause: "too large" });
      throw tooLarge(errand, body.length, delivery.tooLarge);
    }
    if ("stopped" in delivery) {
      metrics.functionSetbacks.inc({ cause: "stopped" });
      const advice = "If that is frequent, lower VOLGRAPH_FUNCTION_CPU_MS or VOLGRAPH_WORKERS.";
      log.warn({ function: name, status: delivery.stopped, cpuMs }, `The host stopped a call. ${advice}`);
      if (++stops > SHARES.length) throw overBudget(errand, delivery.stopped);
      continue;
    }
    const reply = decode<Reply<unknown>>(delivery.reply);
    if ("output" in reply) return reply.output;
    if ("failure" in reply) {
      if (reply.stack) log.error({ function: name, stack: reply.stack }, "A function failed");
      throw DomainError.from(reply.failure);
    }
    state = reply.paused;
    // One long step is no reason to go on in the very shortest calls.
    stops = Math.min(stops, 1);
  }
}

/** A function's output, from as many calls as the budget and the host's own limits make necessary. */
export async function runWithinBudget(errand: Errand, input: unknown): Promise<unknown> {
  try {
    return await runToEnd(errand, encode(input));
  } catch (error) {
    const division = isBeyondHost(error) && divisionOf(errand.name, input);
    if (!division) throw error;
    const { count, part, join } = division;
    const half = Math.ceil(count / 2);
    return join(await runWithinBudget(errand, part(0, half)), await runWithinBudget(errand, part(half, count)));
  }
}
