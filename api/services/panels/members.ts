import type { Day } from "../../../domain/calendar/day.ts";
import type { Exchange } from "../../../domain/calendar/exchanges.ts";
import { DomainError, type Failure, isLasting, toFailure } from "../../../domain/errors.ts";
import { checkPanelMember, type PanelPlan, type PanelRequest } from "../../../domain/neural/panel.ts";
import type { History } from "../../../domain/series/history.ts";
import type { Context } from "../../context.ts";
import type { Member } from "../members.ts";
import { indexAtRevision } from "../series.ts";
import { loadHistory, type Source } from "../sources.ts";

export interface PanelMember extends Omit<Source, "others"> {
  readonly symbol: string;
  /** The code of its exchange, where other markets are read. */
  readonly exchange?: string;
}

/** It names its series, and holds none of their data. */
export interface PanelJobRequest extends PanelPlan {
  readonly seed: number;
  readonly from: Day | null;
  readonly to: Day | null;
  /** By symbol. */
  readonly members: readonly PanelMember[];
  readonly markets: readonly Member[];
  /** Those of the members, each once. */
  readonly exchanges: readonly Exchange[];
}

/** What a runner is given: the members that can be learned from. */
export interface PanelTask extends Omit<PanelJobRequest, "members">, PanelRequest {
  readonly members: readonly (PanelMember & { readonly days: number })[];
}

type Shared = Pick<PanelJobRequest, "from" | "to" | "markets" | "exchanges">;

export function loadPanelMember(context: Context, panel: Shared, member: PanelMember): Promise<History> {
  const { from, to, markets, exchanges } = panel;
  const exchange = exchanges.find(({ code }) => code === member.exchange) ?? null;
  const others = markets.length > 0 ? { exchange, markets } : undefined;
  return loadHistory(context, { ...member, others }, { from, to, needs: ["returns"] });
}

/** The number of a member's returns, or why it cannot be learned from. */
export async function surveyMember(context: Context, panel: Shared, member: PanelMember): Promise<number | Failure> {
  const { series } = await indexAtRevision(context, member.revisionId);
  try {
    if (!series.dated) {
      throw new DomainError(
        "UNDATED_MIX",
        `${member.symbol} has no dates, by which a panel chooses its validation days.`,
      );
    }
    const history = await loadPanelMember(context, panel, member);
    checkPanelMember(history);
    return history.days.length;
  } catch (error) {
    if (isLasting(error)) return toFailure(error);
    throw error;
  }
}
