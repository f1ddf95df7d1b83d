import { checkSize } from "../../domain/checks.ts";
import type { Context } from "../context.ts";

export function checkHorizon({ config }: Context, horizon: number, name = "horizon"): number {
  return checkSize(name, horizon, 1, config.limits.horizon);
}
