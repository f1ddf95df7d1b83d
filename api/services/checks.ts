import { checkLimit, checkSize } from "../../domain/checks.ts";
import { DomainError } from "../../domain/errors.ts";
import type { Context } from "../context.ts";

export function checkHorizon({ config }: Context, horizon: number, name = "horizon"): number {
  return checkSize(name, horizon, 1, config.limits.horizon);
}

const MAX_NAME_LENGTH = 200;

/** A name for people, where one is given. */
export function checkName<Name extends string | null | undefined>(name: Name, what = "A name"): Name {
  if (name == null || (name.length <= MAX_NAME_LENGTH && !/[\p{Cc}\p{Cs}]/u.test(name))) return name;
  throw new DomainError("BAD_NAME", `${what} is one line of at most ${MAX_NAME_LENGTH} characters.`);
}

export function checkWait(seconds: number, limit: number): number {
  if (seconds >= 0) return checkLimit("wait", seconds, limit);
  throw new DomainError("OUT_OF_RANGE", `wait cannot be negative; got ${seconds}.`);
}
