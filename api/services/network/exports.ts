import {
  type ExportOptions,
  type GraphTable,
  type GraphText,
  graphCsv,
  graphMl,
} from "../../../domain/network/export.ts";
import type { Context } from "../../context.ts";
import { indexOf } from "../members.ts";
import { proceed } from "../spending.ts";
import { longText } from "../text.ts";
import { totalUnderIndependence } from "./independence.ts";
import { checkLag, type GraphView } from "./views.ts";

export function csvOf({ graph, members }: GraphView, table: GraphTable, options: ExportOptions): GraphText {
  const symbols = members.map(({ symbol }) => symbol);
  return graphCsv(graph, symbols, table, { ...options, lag: checkLag(graph, options.lag ?? 1) });
}

export async function graphMlOf(context: Context, view: GraphView, options: ExportOptions): Promise<GraphText> {
  const named = view.members.map(async (member) => ({ ...member, name: (await indexOf(context, member)).series.name }));
  const [nodes, chance] = await Promise.all([Promise.all(named), totalUnderIndependence(context, view)]);
  await proceed(context);
  return graphMl(view.graph, nodes, { ...options, totalUnderIndependence: chance });
}

/** For a field. */
export const wholeText = (context: Context, { bytes, lines }: GraphText): Promise<string> =>
  longText(context, bytes, async () => lines);
