import type { ModelSpec } from "../forecasting/forecaster.ts";
import { isPretrained } from "../neural/pretrained.ts";
import type { DatedBook } from "./assess.ts";
import { isSimulated, type MethodSettings } from "./methods.ts";
import { materiality } from "./origin.ts";

// Work is counted in multiplications, of which a worker does some 600 million a second.

/** Awaited between the pieces of work that the API does itself, so that other requests get their turns. */
export type Pause = () => Promise<void>;

export const WORK_PER_CALL = 3e8;
/** For one factor: a row of its history in a fit, as a network's input and made ready for drawing, a scenario, and a day of a path. */
export const WORK = { fittedRow: 1_000, correctedRow: 12_000, drawnRow: 30, scenario: 6, step: 15 };

type Method = Pick<MethodSettings, "method" | "horizon">;

export function workPerPath(factors: number, { method, horizon }: Method): number {
  return horizon * (WORK.step * factors + (method === "DCC" ? factors ** 3 / 6 + 3 * factors ** 2 + 30 * factors : 0));
}

export const rowsOf = ({ quotes }: DatedBook): number => quotes.reduce((total, { rows }) => total + rows, 0);

/** Of a fit of every factor. A checkpoint's network reads a window of days for each row. */
export function workPerFit(dated: DatedBook, spec: ModelSpec): number {
  const network = isPretrained(spec) ? spec.facts?.spec : undefined;
  if (!network) return rowsOf(dated) * WORK.fittedRow;
  const layers = network.kind === "informer" ? 2 * network.encoderLayers : network.layers * network.seeds;
  return rowsOf(dated) * (WORK.fittedRow + WORK.correctedRow + layers * network.window * network.hiddenSize ** 2);
}

/** In steps, so that a trade seldom changes the number of paths, and with it the sampling error. */
const PATH_COUNTS = [50_000, 20_000, 10_000, 5_000, 2_000, 1_000];
const USUAL_WORK = 2e9;
const USUAL_OUTCOMES = 2e6;
/** Paths times factors, which are all kept. */
export const MOST_OUTCOMES = 1e7;

/** As many paths as take some seconds. Positions of zero and tiny ones do not count, unless memory would run short. */
export function usualPaths({ shares }: DatedBook, method: Method): number {
  if (!isSimulated(method)) return 0;
  const material = materiality(shares).filter((weight) => weight > 0).length;
  const isAffordable = (paths: number) =>
    paths * workPerPath(material, method) <= USUAL_WORK &&
    paths * material <= USUAL_OUTCOMES &&
    paths * shares.length <= MOST_OUTCOMES;
  const fewest = method.method === "DCC" ? 1_000 : 2_000;
  return Math.max(PATH_COUNTS.find(isAffordable) ?? 0, fewest);
}
