import { DomainError } from "./errors.ts";

/** Returns `value` if it is a whole number in [minimum, maximum]. `name` is the user's word for it. */
export function checkInteger(name: string, value: number, minimum: number, maximum = Infinity): number {
  if (Number.isInteger(value) && value >= minimum && value <= maximum) return value;
  const range = maximum === Infinity ? `of at least ${minimum}` : `from ${minimum} to ${maximum}`;
  throw new DomainError("OUT_OF_RANGE", `${name} must be a whole number ${range}; got ${value}.`);
}

/** Returns `value` if it lies strictly between the two ends. */
export function checkBetween(name: string, value: number, above: number, below: number): number {
  if (value > above && value < below) return value;
  const range = below === Infinity ? `above ${above}` : `above ${above} and below ${below}`;
  throw new DomainError("OUT_OF_RANGE", `${name} must be ${range}; got ${value}.`);
}

export function checkConfidence(confidence: number): number {
  if (confidence >= 0.5 && confidence < 1) return confidence;
  throw new DomainError(
    "OUT_OF_RANGE",
    `confidence must be at least 0.5 and below 1; got ${confidence}. For a 99% VaR give 0.99.`,
  );
}

export function checkLimit(name: string, value: number, limit: number): number {
  if (value <= limit) return value;
  throw new DomainError("LIMIT_EXCEEDED", `${name} is ${value}; the limit is ${limit}.`);
}

/** A whole number from `minimum` up; one above `limit` is refused as too large. */
export function checkSize(name: string, value: number, minimum: number, limit: number): number {
  return checkLimit(name, checkInteger(name, value, minimum), limit);
}
