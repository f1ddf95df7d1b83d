import { countBefore, type Day, formatDay } from "../../../domain/calendar/day.ts";
import { checkInteger, checkLimit } from "../../../domain/checks.ts";
import { DomainError, type Notice } from "../../../domain/errors.ts";
import type { Given } from "../../../domain/forecasting/settings.ts";
import {
  firstDayRead,
  joinWalks,
  type MarketRecord,
  type NetworkTest,
  planWalks,
} from "../../../domain/network/backtest.ts";
import type { WindowSpan } from "../../../domain/network/fit-table.ts";
import { checkTailDays } from "../../../domain/network/links.ts";
import { MIN_WINDOW } from "../../../domain/network/marginal.ts";
import { RETURN_MODELS } from "../../../domain/network/return-models.ts";
import { type NarGarchSpec, narGarchSpec } from "../../../domain/network/spec.ts";
import { marketInForce } from "../../../domain/network/windows.ts";
import type { Context } from "../../context.ts";
import { defineJobKind } from "../jobs/kind.ts";
import { allSeriesOf, type Member, resolveMembers, revisionsOf } from "../members.ts";
import type { ResultOf } from "../results.ts";
import { fitMarkets } from "./marginals.ts";

export interface NetworkBacktestInput extends Given<Omit<NetworkTest, "spec">> {
  readonly symbols: readonly string[];
  readonly testFrom: Day;
  readonly narGarch?: Given<NarGarchSpec> | null;
}

export interface NetworkBacktestRequest extends NetworkTest {
  readonly members: readonly Member[];
}

export interface NetworkBacktestPayload {
  readonly markets: readonly MarketRecord[];
  readonly reusedFits: readonly string[];
  readonly notices: readonly Notice[];
}

export const networkBacktestJob = defineJobKind<NetworkBacktestRequest, NetworkBacktestPayload>({
  name: "network-backtest",
  lane: () => "heavy",
  revisionIds: revisionsOf,
  daysRead: (request, _payload, { days }) => ({ from: firstDayRead(days, request), to: request.to, asOf: request.to }),
  async run({ members, ...test }, run) {
    const { planned, runs, fitShare, notices } = planWalks(test, await allSeriesOf(run.context, members));
    const fitted = await fitMarkets(run, members, planned, fitShare);
    const walk = (span: WindowSpan, target: number) => {
      // From two closes before the span, the oldest that another market may still be waiting behind.
      const markets = fitted.markets.map((market) =>
        marketInForce(market, market.days[countBefore(market.days, span[0]) - 2], span[1]),
      );
      return run.call("walkMarket", { ...test, markets, target, span });
    };
    const walks = await run.mapGroups(runs, walk, { share: 1 - fitShare });
    const joined = planned.map((market, i) => joinWalks(test, market, walks[i], fitted.failedDays[i]));
    return {
      markets: joined.map(({ record }) => record),
      reusedFits: fitted.reusedFits,
      notices: [...notices, ...fitted.notices, ...joined.flatMap((each) => each.notices)],
    };
  },
});

export type NetworkBacktest = ResultOf<typeof networkBacktestJob>;

export async function planNetworkBacktest(
  context: Context,
  input: NetworkBacktestInput,
): Promise<NetworkBacktestRequest> {
  const { testFrom, to = null } = input;
  const models = [...new Set(input.models ?? RETURN_MODELS)];
  if (models.length === 0)
    throw new DomainError("NO_MODELS", "Give at least one model, or leave `models` out for all.");
  if (input.narGarch && !models.includes("NAR_GARCH")) {
    throw new DomainError("UNSUPPORTED_OPTION", "`narGarch` is set, but NAR_GARCH is not among the `models`.");
  }
  if (to !== null && to < testFrom) {
    throw new DomainError(
      "EMPTY_RANGE",
      `The test starts on ${formatDay(testFrom)}, after its end on ${formatDay(to)}.`,
    );
  }
  const window = checkLimit(
    "window",
    checkInteger("window", input.window ?? 250, MIN_WINDOW),
    context.config.limits.days,
  );
  const refitEvery = checkInteger("refitEvery", input.refitEvery ?? 1, 0);
  const spec = narGarchSpec(input.narGarch ?? {});
  checkTailDays(spec, window);
  const least = models.includes("VAR_GARCH") || models.includes("NAR_GARCH") ? 2 : 1;
  const members = await resolveMembers(context, input.symbols, { least, exchanges: "required" });
  if (models.includes("VAR_GARCH") && window < 1.25 * members.length) {
    throw new DomainError(
      "SERIES_TOO_SHORT",
      `A VAR of ${members.length} markets needs a window of at least ${Math.ceil(1.25 * members.length)}; got ` +
        `${window}. Choose a longer one, or leave VAR_GARCH out of \`models\`.`,
    );
  }
  const request = { members, testFrom, to, window, refitEvery, models, spec };
  planWalks(request, await allSeriesOf(context, members));
  return request;
}
