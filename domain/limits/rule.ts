import { formatLevel } from "../backtest/coverage/summary.ts";
import { type Day, formatDay } from "../calendar/day.ts";
import { checkBetween, checkConfidence, checkInteger, checkLimit } from "../checks.ts";
import { DomainError } from "../errors.ts";
import { type BookPart, partName } from "../portfolio/part.ts";
import type { MoveInput } from "../portfolio/stress/moves.ts";
import { NAMED_SPANS, type Span, type SpanName } from "../portfolio/stress/named-spans.ts";
import type { Currency } from "../series/currency.ts";

// What a limit says. It is stored as JSON, so later releases must be able to read it.

export type LimitScenario =
  (Span & { readonly span: SpanName | null }) | { readonly moves: readonly MoveInput[]; readonly spread: boolean };

/** Money, or a share of the whole portfolio's value. */
export type Ceiling = { readonly amount: number; readonly currency: Currency } | { readonly share: number };

export type LimitRule = {
  /** Null for a whole portfolio, and for a series alone. */
  readonly part: BookPart | null;
  /** A series is stale once it lacks the closes of so many past trading days. */
  readonly staleAfterDays: number;
} & (
  | {
      readonly measure: "VALUE_AT_RISK" | "EXPECTED_SHORTFALL";
      readonly ceiling: Ceiling;
      readonly confidence: number;
      readonly horizon: number;
    }
  | { readonly measure: "STRESS_LOSS"; readonly ceiling: Ceiling; readonly scenario: LimitScenario }
  | { readonly measure: "LOSS_BEYOND_VAR"; readonly confidence: number }
);

export type LimitMeasure = LimitRule["measure"];

/** A rule as a user gives it. Null counts as left out. */
export interface RuleInput {
  readonly measure: LimitMeasure;
  readonly amount?: number | null;
  readonly share?: number | null;
  readonly confidence?: number | null;
  readonly horizon?: number | null;
  readonly span?: SpanName | null;
  readonly from?: Day | null;
  readonly to?: Day | null;
  readonly moves?: readonly MoveInput[] | null;
  readonly spread?: boolean | null;
  readonly staleAfterDays?: number | null;
}

const OF_RISK = ["amount", "share", "confidence", "horizon"] as const;
const OF_STRESS = ["amount", "share", "span", "from", "to", "moves", "spread"] as const;
const SETTINGS: Record<LimitMeasure, readonly (keyof RuleInput)[]> = {
  VALUE_AT_RISK: OF_RISK,
  EXPECTED_SHORTFALL: OF_RISK,
  STRESS_LOSS: OF_STRESS,
  LOSS_BEYOND_VAR: ["confidence"],
};

/** One trading day without a close may be a holiday that the exchange's calendar lacks. */
export const USUAL_STALE_DAYS = 2;
const MOST_STALE_DAYS = 100;
const MOST_MOVES = 20;

export const badLimit = (message: string) => new DomainError("BAD_LIMIT", message);

function ceilingOf({ amount, share }: RuleInput, currency: Currency | null): Ceiling {
  if (share != null && amount == null) {
    if (share > 0 && share <= 1) return { share };
    throw new DomainError("OUT_OF_RANGE", `share must be above 0 and at most 1; got ${share}. For 2% give 0.02.`);
  }
  if (currency === null) throw badLimit("A series alone holds no money. Give `share` alone: 0.02 is 2% of its price.");
  if (amount == null || share != null) throw badLimit("Give one of `amount`, in money, and `share`, of the value.");
  return { amount: checkBetween("amount", amount, 0, Infinity), currency };
}

function scenarioOf({ span, from, to, moves, spread }: RuleInput): LimitScenario {
  if ([span, from ?? to, moves].filter((given) => given != null).length !== 1 || (from == null) !== (to == null)) {
    throw badLimit("A stress loss needs one scenario: a `span`, both `from` and `to`, or `moves`.");
  }
  if (moves) {
    checkLimit("The number of moves in a limit", moves.length, MOST_MOVES);
    const plain = moves.map(({ symbol, change = null, basisPoints = null }) => ({ symbol, change, basisPoints }));
    return { moves: plain, spread: spread ?? true };
  }
  if (spread != null) throw badLimit("`spread` goes with `moves`. Leave it out of a replay.");
  const dates = span ? NAMED_SPANS[span] : ({ from, to } as Span);
  if (dates.from < dates.to) return { span: span ?? null, from: dates.from, to: dates.to };
  throw new DomainError("EMPTY_RANGE", `\`to\` must be after ${formatDay(dates.from)}; got ${formatDay(dates.to)}.`);
}

/** Fills in the defaults. `currency` is the portfolio's, and null for a series alone. */
export function checkRule(input: RuleInput, part: BookPart | null, currency: Currency | null): LimitRule {
  const { measure } = input;
  const misplaced = [...OF_RISK, ...OF_STRESS].find((name) => input[name] != null && !SETTINGS[measure].includes(name));
  if (misplaced) throw badLimit(`A limit on ${measure} has no \`${misplaced}\`. Leave it out.`);
  const staleAfterDays = checkInteger("staleAfterDays", input.staleAfterDays ?? USUAL_STALE_DAYS, 1, MOST_STALE_DAYS);
  const confidence = checkConfidence(input.confidence ?? 0.99);
  if (measure === "LOSS_BEYOND_VAR") return { part, staleAfterDays, measure, confidence };
  const common = { part, staleAfterDays, ceiling: ceilingOf(input, currency) };
  if (measure === "STRESS_LOSS") return { ...common, measure, scenario: scenarioOf(input) };
  return { ...common, measure, confidence, horizon: checkInteger("horizon", input.horizon ?? 1, 1) };
}

function moveName({ symbol, change, basisPoints }: MoveInput): string {
  const size = change == null ? `${basisPoints} bp` : formatLevel(change);
  return `${symbol} ${size.startsWith("-") ? "" : "+"}${size}`;
}

function scenarioName(scenario: LimitScenario): string {
  if ("moves" in scenario) return `${scenario.moves.map(moveName).join(", ")}${scenario.spread ? "" : " alone"}`;
  const { span, from, to } = scenario;
  return span ? NAMED_SPANS[span].title : `${formatDay(from)} to ${formatDay(to)}`;
}

function measureName(rule: LimitRule): string {
  if (rule.measure === "STRESS_LOSS") return `Stress loss (${scenarioName(rule.scenario)})`;
  if (rule.measure === "LOSS_BEYOND_VAR") return `Day's loss against the ${formatLevel(rule.confidence)} VaR`;
  return `${rule.horizon}-day ${formatLevel(rule.confidence)} ${rule.measure === "VALUE_AT_RISK" ? "VaR" : "ES"}`;
}

/** What is limited, as in "1-day 99% VaR of sector=Energy". `symbol` is that of a series alone. */
export function describeRule(rule: LimitRule, symbol: string | null): string {
  const subject = symbol ?? (rule.part && partName(rule.part));
  return subject ? `${measureName(rule)} of ${subject}` : measureName(rule);
}
