import { formatDay } from "../../domain/calendar/day.ts";
import { type CsvCell, csvLines } from "../../domain/csv.ts";
import type { Context } from "../context.ts";
import { CSV, downloadText, type Route } from "../http/route.ts";
import { requireResult } from "../services/results.ts";
import { allPricePaths, datesOf, type Simulation, simulationJob } from "../services/scenarios.ts";

/** A row for each path, numbered from 1, and a column for each date. */
async function* pathLines(context: Context, simulation: Simulation): AsyncGenerator<Iterable<string>> {
  const dates = await datesOf(context, simulation);
  yield csvLines([["path", ...Array.from(dates, formatDay)]]);
  let number = 0;
  function* numbered(paths: Iterable<number[]>): Generator<CsvCell[]> {
    for (const prices of paths) yield [++number, ...prices];
  }
  for await (const paths of allPricePaths(context, simulation)) yield csvLines(numbered(paths));
}

export const simulationRoutes: Route[] = [
  {
    method: "GET",
    path: /^\/simulations\/([^/]+)\.csv$/,
    access: "read",
    handle: async (_request, context, [id]) =>
      downloadText(context, pathLines(context, await requireResult(context, simulationJob, id)), CSV, "paths.csv"),
  },
];
