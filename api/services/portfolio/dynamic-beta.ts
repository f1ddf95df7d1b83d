import type { Day } from "../../../domain/calendar/day.ts";
import type { Notice } from "../../../domain/errors.ts";
import type { JointDistribution } from "../../../domain/portfolio/dcc.ts";
import type { DynamicBeta } from "../../../domain/portfolio/dynamic-beta.ts";
import { hoursApart } from "../../../domain/portfolio/notices.ts";
import { droppedDaysNotices } from "../../../domain/series/common-days.ts";
import { commonReturns } from "../../../domain/series/common-returns.ts";
import { type DayRange, lastDay } from "../../../domain/series/history.ts";
import type { Context } from "../../context.ts";
import { cautionsOf } from "../cautions.ts";
import { allSeriesOf, resolveMembers } from "../members.ts";
import { once } from "../once.ts";
import { exchangesOf } from "./request.ts";

export interface BetaArguments extends DayRange {
  readonly benchmark: string;
  readonly fitTo?: Day | null;
  readonly distribution?: JointDistribution | null;
}

export async function betaThroughTime(context: Context, symbol: string, given: BetaArguments): Promise<DynamicBeta> {
  const members = await resolveMembers(context, [symbol, given.benchmark], { least: 2, exchanges: "optional" });
  const symbols = members.map((member) => member.symbol);
  const { from = null, to = null, fitTo = null } = given;
  const distribution = given.distribution ?? "STUDENT_T";
  const found = await once(context, ["dynamic beta", members, from, to, fitTo, distribution], async () => {
    const series = await allSeriesOf(context, members);
    const request = { ...commonReturns(series, { from, to }), symbols, fitTo, distribution };
    const beta = await context.functions.call("dynamicBeta", request, { signal: context.signal });
    return { ...beta, notices: [...beta.notices, ...droppedDaysNotices(series, beta.days, "the correlation")] };
  });
  const read = { from: found.days[0], to: lastDay(found), asOf: to };
  const cautions = await cautionsOf(
    context,
    members.map(({ revisionId }) => ({ ...read, revisionId })),
  );
  const apart = hoursApart(symbols, exchangesOf({ members }), read.to);
  const message = `${apart} Late news reaches the early market the day after, so daily correlation and beta understate their tie.`;
  const ofHours: Notice[] = apart ? [{ code: "ASYNCHRONOUS_CLOSES", message }] : [];
  return { ...found, notices: [...cautions, ...found.notices, ...ofHours] };
}
