import type { TrafficLight } from "../../backtest/coverage/traffic-light.ts";
import type { Notice } from "../../errors.ts";
import type { CheckStatus } from "../../limits/check.ts";
import type { LimitMeasure } from "../../limits/rule.ts";
import type { RiskChange } from "../../portfolio/history.ts";
import type { Currency } from "../../series/currency.ts";

// All that a morning report shows, as JSON. Money is in the portfolio's currency; VaR and ES are positive losses.

/** A section that could not be made says why, and the rest of the report stands. */
export type OrLeftOut<Figures> = Figures | { readonly leftOut: string };

export interface ReportedLimit {
  readonly name: string;
  readonly description: string;
  readonly measure: LimitMeasure;
  readonly status: CheckStatus;
  readonly date: string | null;
  readonly figure: number | null;
  readonly threshold: number | null;
  readonly utilisation: number | null;
  readonly failure: string | null;
}

export interface ReportedGroup {
  readonly name: string;
  /** The name of a series. */
  readonly title?: string | null;
  readonly value: number;
  readonly valueAtRisk: number;
}

export interface ReportedChange extends RiskChange {
  readonly date: string;
  readonly previousDate: string;
  readonly profit: number;
  readonly exceeded: boolean;
  /** No positions were in effect the day before, so the present ones stand in. */
  readonly assumed: boolean;
  /** The largest gains and losses of the day, the worst first. */
  readonly movers: readonly { readonly name: string; readonly profit: number }[];
}

export interface ReportedStress {
  readonly title: string;
  readonly from: string;
  readonly to: string;
  readonly profit: number;
  readonly profitShare: number | null;
  /** Some holdings have stand-in moves; and those make up most of the risk. */
  readonly estimated: boolean;
  readonly unsure: boolean;
}

export interface ReportedRecord {
  readonly dates: readonly string[];
  readonly profits: readonly number[];
  readonly valueAtRisk: readonly number[];
  readonly violationIndices: readonly number[];
  readonly zone: TrafficLight["zone"];
}

export interface MorningReport {
  readonly portfolio: string;
  readonly currency: Currency;
  readonly revision: number;
  readonly effectiveFrom: string;
  readonly positionCount: number;
  readonly createdAt: string;
  readonly engineVersion: string;
  /** The date that was asked for, if any. */
  readonly asOf: string | null;
  /** The close that the figures are as of. */
  readonly date: string;
  readonly confidence: number;
  readonly value: number;
  readonly valueAtRisk: number;
  readonly expectedShortfall: number;
  readonly valueAtRiskShare: number | null;
  readonly limits: readonly ReportedLimit[];
  /** Those that nobody has acknowledged, and the gravest of them. */
  readonly alerts: { readonly count: number; readonly shown: readonly { createdAt: string; message: string }[] };
  readonly change: OrLeftOut<ReportedChange>;
  /** Each with the largest part of the VaR first. */
  readonly holdings: readonly ReportedGroup[];
  readonly groupings: readonly { readonly by: string; readonly groups: readonly ReportedGroup[] }[];
  readonly stress: OrLeftOut<{
    readonly named: readonly ReportedStress[];
    readonly worst: readonly ReportedStress[];
    /** The titles of the spans that the data do not cover. */
    readonly uncovered: readonly string[];
  }>;
  readonly backtest: OrLeftOut<ReportedRecord>;
  readonly notices: readonly Notice[];
}
