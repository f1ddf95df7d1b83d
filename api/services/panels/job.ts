import { DEFAULT_SEED } from "../../../domain/catalog/defaults.ts";
import { checkLimit } from "../../../domain/checks.ts";
import { DomainError, type Failure, type Notice } from "../../../domain/errors.ts";
import { noExchange } from "../../../domain/network/windows.ts";
import { type PanelCheckpoint, planPanel } from "../../../domain/neural/panel.ts";
import { heldSymbols } from "../../../domain/portfolio/positions.ts";
import { firstFew } from "../../../domain/series/findings.ts";
import { type DayRange, rowsIn } from "../../../domain/series/history.ts";
import type { Context } from "../../context.ts";
import { exchangeOf } from "../exchanges.ts";
import { defineJobKind } from "../jobs/kind.ts";
import { loadPositions, requirePortfolio } from "../portfolio/portfolios.ts";
import type { ResultOf } from "../results.ts";
import { aFewAtATime, requireIndex } from "../series.ts";
import { ownSourceOf, resolveMarkets, revisionIdsOf } from "../sources.ts";
import { type PanelJobRequest, type PanelTask, surveyMember } from "./members.ts";

export interface TrainPanelInput extends DayRange {
  readonly symbols?: readonly string[] | null;
  readonly portfolio?: string | null;
  readonly model?: object | null;
  readonly horizon?: number | null;
  readonly seed?: number | null;
}

export interface LeftOut {
  readonly symbol: string;
  readonly revisionId: number;
  readonly reason: Failure;
}

interface PanelPayload extends PanelCheckpoint {
  /** Those that it learned from. */
  readonly symbols: readonly string[];
  readonly leftOut: readonly LeftOut[];
}

/** The share of the job's progress that looking through the series is. */
const SURVEY_SHARE = 0.05;

function leftOutNotices(leftOut: readonly LeftOut[], count: number): Notice[] {
  if (leftOut.length === 0) return [];
  const message =
    `The panel leaves out ${leftOut.length} of its ${count} series: ${firstFew(leftOut, ({ symbol }) => symbol, 20)}. ` +
    `\`leftOut\` has each reason. The first: ${leftOut[0].reason.message}`;
  return [{ code: "SERIES_LEFT_OUT", message }];
}

export const panelJob = defineJobKind<PanelJobRequest, PanelPayload>({
  name: "panel-checkpoint",
  streamsSeries: true,
  lane: () => "runner",
  revisionIds: ({ members, markets }) => [...new Set([...members, ...markets].flatMap(revisionIdsOf))],
  daysRead: ({ from, to }, { cutOff, leftOut }, { revisionId }) =>
    leftOut.some((each) => each.revisionId === revisionId) ? null : { from, to: cutOff, asOf: to },
  async run(request, run) {
    const count = request.members.length;
    const surveyed = await aFewAtATime(run.context, request.members, (context, member, place) => {
      run.progress((SURVEY_SHARE * place) / count);
      return surveyMember(context, request, member);
    });
    const members: PanelTask["members"][number][] = [];
    const leftOut: LeftOut[] = [];
    for (const [place, member] of request.members.entries()) {
      const found = surveyed[place];
      if (typeof found === "number") members.push({ ...member, days: found });
      else leftOut.push({ symbol: member.symbol, revisionId: member.revisionId, reason: found });
    }
    const checkpoint = await run.train("trainPanel", { ...request, members }, 1 - SURVEY_SHARE);
    const notices = [...leftOutNotices(leftOut, count), ...checkpoint.notices];
    return { ...checkpoint, symbols: members.map(({ symbol }) => symbol), leftOut, notices };
  },
});

export type StoredCheckpoint = ResultOf<typeof panelJob>;

/** Sorted, so that the same series in any order are the same request. */
async function symbolsOf(context: Context, { symbols, portfolio }: TrainPanelInput): Promise<string[]> {
  const positions = portfolio == null ? [] : await loadPositions(context, await requirePortfolio(context, portfolio));
  const all = [...new Set([...(symbols ?? []), ...heldSymbols(positions)])];
  checkLimit("The number of series in a panel", all.length, context.config.limits.panelSeries);
  if (all.length > 0) return all.sort();
  throw new DomainError("TOO_FEW_SYMBOLS", "A panel needs series. Give `symbols`, or a `portfolio` that holds some.");
}

/** Looks only as far as the first series that can be learned from. The job looks at the rest. */
async function checkSomeUsable(context: Context, request: PanelJobRequest): Promise<void> {
  let isUsable = false;
  const [first] = await aFewAtATime(context, request.members, async (own, member) => {
    const found = isUsable ? 0 : await surveyMember(own, request, member);
    isUsable ||= typeof found === "number";
    return found;
  });
  if (isUsable || typeof first === "number") return;
  throw new DomainError(first.reason, `None of the panel's series can be learned from. ${first.message}`);
}

export async function planPanelJob(context: Context, input: TrainPanelInput): Promise<PanelJobRequest> {
  const plan = planPanel(input.model, input.horizon);
  const plans = [{ spec: plan.spec, target: "SQUARED_RETURN" } as const];
  const range = { from: input.from ?? null, to: input.to ?? null };
  // Refuses a range that ends before it starts.
  rowsIn(new Int32Array(), range);
  const symbols = await symbolsOf(context, input);
  const indices = await Promise.all(symbols.map((symbol) => requireIndex(context, symbol)));
  const markets = await resolveMarkets(context, plans);
  const exchanges = markets.length > 0 ? await Promise.all(indices.map((index) => exchangeOf(context, index))) : [];
  if (markets.length > 0 && !exchanges.some(Boolean)) throw noExchange(symbols);
  const members = indices.map(async (index, place) => ({
    symbol: symbols[place],
    ...(await ownSourceOf(context, index, plans)),
    exchange: exchanges[place]?.code,
  }));
  const request = {
    ...plan,
    ...range,
    seed: input.seed ?? DEFAULT_SEED,
    members: await Promise.all(members),
    markets,
    exchanges: [...new Map(exchanges.flatMap((each) => (each ? [[each.code, each] as const] : []))).values()],
  };
  await checkSomeUsable(context, request);
  return request;
}
