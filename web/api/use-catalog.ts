import { useEffect } from "react";
import { type SeriesFragment, SeriesPageDocument } from "../generated/graphql.ts";
import { place } from "../state/place.ts";
import { createStore } from "../state/store.ts";
import { type Answer, type ApiError, request } from "./client.ts";
import { generation, reloadAll } from "./session.ts";

export type Series = SeriesFragment;

export const hasReturns = ({ kind }: Series) => kind !== "LEVEL";

/** Where to begin when the link names no series: a real one with a long history. */
export function firstChoice(catalog: readonly Series[]): Series {
  const usable = catalog.filter((series) => hasReturns(series) && series.observations > 500);
  return usable.find(({ simulated }) => !simulated) ?? usable[0] ?? catalog[0];
}

/** Real markets if there are enough, and else the simulated ones: a link between the two kinds would mean nothing. */
export function firstMarkets(catalog: readonly Series[]): string[] {
  const long = catalog.filter(
    (series) => hasReturns(series) && series.frequency === "DAILY" && series.observations > 500,
  );
  const real = long.filter(({ simulated }) => !simulated);
  const simulated = long.filter(({ simulated }) => simulated);
  return (real.length > 2 || simulated.length < 2 ? real : simulated).slice(0, 6).map(({ symbol }) => symbol);
}

async function readCatalog(after?: string | null): Promise<Series[]> {
  const { nodes, pageInfo } = (await request(SeriesPageDocument, { after })).indices;
  return pageInfo.hasNextPage ? [...nodes, ...(await readCatalog(pageInfo.endCursor))] : nodes;
}

const catalog = createStore<Answer<Series[]>>({});
let readIn: string | undefined;

/** Every series, for the forms to choose from. It is read once for each view that is opened. */
export function useCatalog() {
  const round = `${generation.useValue()} ${place.useValue().view}`;
  useEffect(() => {
    if (readIn === round) return;
    readIn = round;
    const settle = (next: Answer<Series[]>) => readIn === round && catalog.set(next);
    readCatalog().then(
      (data) => settle({ data }),
      (error: ApiError) => settle({ error }),
    );
  }, [round]);
  return { ...catalog.useValue(), reload: reloadAll };
}
