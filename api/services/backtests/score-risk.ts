import { type OutsideRisk, outsideRecord } from "../../../domain/backtest/coverage/outside.ts";
import type { DatedCoverage } from "../../../domain/backtest/results.ts";
import { frequencyOf } from "../../../domain/calendar/frequency.ts";
import { checkLimit } from "../../../domain/checks.ts";
import type { Context } from "../../context.ts";
import { checkHorizon } from "../checks.ts";

/** Tests risk figures that were made elsewhere. Nothing is stored. */
export async function scoreRisk(context: Context, input: OutsideRisk): Promise<DatedCoverage> {
  checkLimit("The number of returns", input.returns.length, context.config.limits.days);
  checkHorizon(context, input.horizon ?? 1);
  const { days, ...record } = outsideRecord(input);
  const scores = await context.functions.call("scoreCoverage", record, { signal: context.signal });
  return { ...record, days, scores, frequency: days ? frequencyOf(days) : undefined };
}
