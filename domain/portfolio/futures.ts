import type { TailLoss } from "../risk/tail-loss.ts";
import type { BookModel, BookOutlook } from "./book-model.ts";
import type { Dcc } from "./dcc.ts";
import { ellipticalOf } from "./dependence.ts";
import { type Elliptical, ellipticalLine } from "./elliptical.ts";
import { lawPoints } from "./laws.ts";
import type { BookLayout, Exposures } from "./layout.ts";
import { type BookMeasures, bookLosses, lossAlong, measureAlong, measureScenarios } from "./measures.ts";
import { filteredDays, hasRisk, historicalDays, isSimulated, type MethodSettings, noScenarios } from "./methods.ts";
import { type PathsRequest, pathScenarios, pathsRequest } from "./paths.ts";
import type { Scenarios } from "./scenarios.ts";

/** What may happen to a book's factors: scenarios, but for one day of a DCC, which has a closed form. */
export type BookFutures = Scenarios | Elliptical;

export const isElliptical = (futures: BookFutures): futures is Elliptical => "correlation" in futures;

/** Every method, from one close. `dcc` has seen the days up to it, and `simulate` runs `simulateFactors` somewhere. */
export async function futuresOf(
  model: BookModel,
  outlook: BookOutlook,
  settings: MethodSettings,
  dcc: Dcc | null,
  simulate: (request: PathsRequest) => Float64Array[] | Promise<Float64Array[]>,
): Promise<BookFutures> {
  if (!hasRisk(model)) return noScenarios(model);
  if (settings.method === "HISTORICAL") return historicalDays(model, outlook, settings);
  if (!isSimulated(settings)) return dcc ? ellipticalOf(model, outlook, dcc) : filteredDays(model, outlook, settings);
  const request = pathsRequest(model, outlook, settings, dcc);
  return pathScenarios(model, outlook, settings, request, await simulate(request));
}

/** VaR and ES at each confidence. */
export function lossesUnder(
  futures: BookFutures,
  layout: BookLayout,
  exposures: Exposures,
  confidences: readonly number[],
): TailLoss[] {
  if (!isElliptical(futures)) return bookLosses(futures, layout, exposures, confidences);
  const line = ellipticalLine(futures, exposures.byFactor);
  return confidences.map((confidence) => lossAlong(line, lawPoints(futures.law, confidence), layout, exposures));
}

/** The same at one confidence, with each holding's part. */
export function measureUnder(
  futures: BookFutures,
  layout: BookLayout,
  exposures: Exposures,
  confidence: number,
): BookMeasures {
  if (!isElliptical(futures)) return measureScenarios(futures, layout, exposures, confidence);
  return measureAlong(
    ellipticalLine(futures, exposures.byFactor),
    lawPoints(futures.law, confidence),
    layout,
    exposures,
  );
}
