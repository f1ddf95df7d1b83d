import type { Day } from "../calendar/day.ts";
import { failureText, isBreach, type LimitCheck, readingText, staleText } from "./check.ts";
import type { LimitMeasure } from "./rule.ts";

// From a check to alerts. The same check again raises none, so checks can be repeated freely.

export const ALERT_KINDS = ["BREACH", "STALE", "UNCHECKED"] as const;
export type AlertKind = (typeof ALERT_KINDS)[number];

export interface Finding {
  readonly kind: AlertKind;
  readonly message: string;
  /** These three are of a breach. */
  readonly day: Day | null;
  readonly figure: number | null;
  readonly threshold: number | null;
  /** The stale symbols, or the reason of the failure. */
  readonly causes: readonly string[];
}

/** A breach that grows by this factor within its day is news again. */
const WORSE = 1.25;

const NO_READING = { day: null, figure: null, threshold: null };

function findingsOf(measure: LimitMeasure, { readings, currency, stale, failure }: LimitCheck) {
  const found = readings.map((reading, i) => {
    const message = readingText(measure, reading, currency);
    const finding: Finding = { kind: "BREACH", message, ...reading, causes: [] };
    return isBreach(reading) ? [{ ...finding, holds: i === readings.length - 1 }] : [];
  });
  const lapse = (kind: AlertKind, message: string, causes: string[]) => [
    { kind, message, ...NO_READING, causes, holds: true },
  ];
  if (stale.length > 0) {
    const symbols = stale.map(({ symbol }) => symbol);
    found.push(lapse("STALE", staleText(stale), symbols));
  }
  if (failure) found.push(lapse("UNCHECKED", failureText(failure), [failure.reason]));
  return found.flat();
}

function isToldBy(finding: Finding, alert: Finding): boolean {
  if (finding.kind !== alert.kind) return false;
  if (finding.kind !== "BREACH") return finding.causes.every((cause) => alert.causes.includes(cause));
  return finding.day === alert.day && (finding.figure as number) <= WORSE * (alert.figure as number);
}

export interface AlertChanges<Open> {
  /** One that no longer `holds` is of an earlier day, which was found only now. */
  readonly raised: readonly (Finding & { readonly holds: boolean })[];
  /** What is over, or is replaced by a new alert. */
  readonly ended: readonly Open[];
  /** What goes on for fewer causes. If one of the others comes back, that is news. */
  readonly narrowed: readonly { readonly alert: Open; readonly causes: readonly string[] }[];
}

/** `open` are the limit's alerts that have not ended. */
export function alertChanges<Open extends Finding>(
  measure: LimitMeasure,
  check: LimitCheck,
  open: readonly Open[],
): AlertChanges<Open> {
  const found = findingsOf(measure, check);
  const told = open.map((alert) => ({ alert, now: found.find((each) => each.holds && isToldBy(each, alert)) }));
  // A check without a figure cannot say that a breach or a gap in the data is over.
  const isUnknown = ({ kind }: Finding) => check.readings.length === 0 && kind !== "UNCHECKED";
  return {
    raised: found.filter((finding) => !open.some((alert) => isToldBy(finding, alert))),
    ended: told.flatMap(({ alert, now }) => (now || isUnknown(alert) ? [] : [alert])),
    narrowed: told.flatMap(({ alert, now }) =>
      now && now.causes.length < alert.causes.length ? [{ alert, causes: now.causes }] : [],
    ),
  };
}
