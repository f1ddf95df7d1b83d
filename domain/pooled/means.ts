export const clamp = (value: number, low: number, high: number) => Math.max(low, Math.min(value, high));

/** The weight of the newest day in a mean with this half-life in days. */
export const rateOf = (halfLife: number) => 1 - 0.5 ** (1 / halfLife);

/** Exponentially weighted means of one quantity. Each is a plain mean until it has seen enough days. */
export class Means {
  readonly values: Float64Array;
  readonly #rates: Float64Array;
  #days: number;

  /** `start` counts for `days` days. */
  constructor(halfLives: readonly number[], start = 0, days = 0) {
    this.values = new Float64Array(halfLives.length).fill(start);
    this.#rates = Float64Array.from(halfLives, rateOf);
    this.#days = days;
  }

  restart(start: number, days: number): void {
    this.values.fill(start);
    this.#days = days;
  }

  add(value: number): void {
    const { values } = this;
    const rates = this.#rates;
    const even = 1 / ++this.#days;
    for (let i = 0; i < values.length; i++) values[i] += (value - values[i]) * Math.max(rates[i], even);
  }
}
