import { checkInteger, checkLimit } from "../../domain/checks.ts";
import type { Context } from "../context.ts";

export function checkHorizon({ config }: Context, horizon: number, name = "horizon"): number {
  return checkLimit(name, checkInteger(name, horizon, 1), config.limits.horizon);
}
