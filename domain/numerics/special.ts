import betainc from "@stdlib/math-base-special-betainc";
import betaincinv from "@stdlib/math-base-special-betaincinv";
import erfc from "@stdlib/math-base-special-erfc";
import erfcinv from "@stdlib/math-base-special-erfcinv";
import gammainc from "@stdlib/math-base-special-gammainc";

export function normalCdf(z: number): number {
  return 0.5 * erfc(-z / Math.SQRT2);
}

export function normalQuantile(probability: number): number {
  return -Math.SQRT2 * erfcinv(2 * probability);
}

/** Of the textbook Student-t, whose variance is `degrees / (degrees - 2)`. */
export function studentCdf(t: number, degrees: number): number {
  const square = t * t;
  const bothTails =
    square < degrees
      ? betainc(square / (degrees + square), 0.5, degrees / 2, true, true)
      : betainc(degrees / (degrees + square), degrees / 2, 0.5);
  return t < 0 ? bothTails / 2 : 1 - bothTails / 2;
}

export function studentQuantile(probability: number, degrees: number): number {
  const x = betaincinv(2 * Math.min(probability, 1 - probability), degrees / 2, 0.5);
  return Math.sign(probability - 0.5) * Math.sqrt((degrees * (1 - x)) / x);
}

/** P(X > x) for a gamma law. */
export function gammaUpperTail(x: number, shape: number, scale = 1): number {
  return x <= 0 ? 1 : gammainc(x / scale, shape, true, true);
}

export function chiSquareUpperTail(x: number, degrees: number): number {
  return gammaUpperTail(x, degrees / 2, 2);
}

/** P(F > f) for the F law. */
export function fUpperTail(f: number, numeratorDegrees: number, denominatorDegrees: number): number {
  if (f <= 0) return 1;
  const x = denominatorDegrees / (denominatorDegrees + numeratorDegrees * f);
  return betainc(x, denominatorDegrees / 2, numeratorDegrees / 2);
}
