import { type Frequency, PERIODS } from "../../../domain/calendar/frequency.ts";
import type { CsvCell } from "../../../domain/csv.ts";
import { graphql } from "../../generated/gql.ts";
import type { NetworkFragment, RollingFragment } from "../../generated/graphql.ts";
import { distinct, fieldRows, noticesAbout, percent, type Report, table } from "../../output.ts";

graphql(`fragment Network on Network {
  id method frequency firstDate lastDate totalConnectedness totalUnderIndependence correctedTotalConnectedness adjacency
  totalInterval @include(if: $hasBootstrap) { lower upper }
  nodes { symbol toOthers fromOthers net netInterval @include(if: $hasBootstrap) { lower upper } }
  edges @skip(if: $hasBootstrap) {
    weight source target
    ... @include(if: $isNar) { lag sameDay sign tailCorrelation tailPValue coefficient coefficientPValue }
  }
  significantEdges(falseDiscoveryRate: $rate) @include(if: $hasBootstrap) {
    weight source target interval { lower upper } pValue qValue
  }
  pairwiseIndex @include(if: $hasPairwise)
  bands(cycles: $cycles) @include(if: $hasBands) {
    shortestCycle longestCycle totalConnectedness totalUnderIndependence withinConnectedness adjacency
    nodes { symbol toOthers fromOthers net } notices { code message }
  }
  grouped(groups: $groups, portfolio: $portfolio, tag: $tag) @include(if: $hasGroups) {
    totalConnectedness totalUnderIndependence adjacency nodes { symbol: name symbols toOthers fromOthers net }
  }
  forecasts @include(if: $isNar) { symbol date opensAt expectedReturn volatility notices { code message } }
  notices { code message }
}`);
graphql(`fragment Rolling on RollingNetwork {
  id method frequency dates totalConnectedness totalUnderIndependence nodes { symbol toOthers fromOthers net }
  bands(cycles: $cycles) @include(if: $hasBands) {
    shortestCycle longestCycle totalConnectedness totalUnderIndependence notices { code message }
  }
  grouped(groups: $groups, portfolio: $portfolio, tag: $tag) @include(if: $hasGroups) {
    totalConnectedness totalUnderIndependence nodes { symbol: name toOthers fromOthers net }
  }
  change(from: $since) @include(if: $hasChange) {
    before { lastDate } after { lastDate } totalConnectedness
    nodes { symbol toOthers fromOthers net } edges { source target lag before after change }
  }
  notices { code message }
}`);

const NAR_COLUMNS = [
  "source",
  "target",
  "lag",
  "sameDay",
  "sign",
  "tailCorrelation",
  "tailPValue",
  "coefficient",
  "coefficientPValue",
] as const;

type Ends = { readonly lower: number; readonly upper: number } | null;

interface Totals {
  readonly totalConnectedness: number;
  readonly totalUnderIndependence?: number | null;
  readonly totalInterval?: Ends;
}

interface Shares {
  readonly adjacency: readonly (readonly number[])[];
  readonly nodes: readonly { symbol: string; toOthers: number; fromOthers: number; net: number; netInterval?: Ends }[];
}

/** A wider matrix is no use on a terminal. */
const WIDEST_MATRIX = 30;
const EDGES_SHOWN = 30;

export function totalText({ totalConnectedness, totalUnderIndependence, totalInterval }: Totals): string {
  const interval = totalInterval ? `, interval ${percent(totalInterval.lower)} to ${percent(totalInterval.upper)}` : "";
  const chance = totalUnderIndependence == null ? "" : ` (${percent(totalUnderIndependence)} under independence)`;
  return `total connectedness ${percent(totalConnectedness)}${interval}${chance}`;
}

const cells = (shares: readonly number[]) => shares.map((share) => percent(share).padStart(7));

/** Diebold and Yilmaz's layout, in percent: rows receive and columns give. */
function spilloverTable({ nodes, adjacency }: Shares): string {
  const ends = nodes[0].netInterval ? (["lower", "upper"] as const) : [];
  const margins = [
    ["to others", ...cells(nodes.map(({ toOthers }) => toOthers))],
    ["net", ...cells(nodes.map(({ net }) => net))],
    ...ends.map((end) => [`net, ${end}`, ...cells(nodes.map(({ netInterval }) => netInterval?.[end] ?? NaN))]),
  ];
  if (nodes.length > WIDEST_MATRIX) {
    return table([
      ["", "from others", ...margins.map(([name]) => name)],
      ...nodes.map(({ symbol, fromOthers }, i) => [
        symbol,
        ...cells([fromOthers]),
        ...margins.map((row) => row[i + 1]),
      ]),
    ]);
  }
  return table([
    ["", ...[...nodes.map(({ symbol }) => symbol), "from others"].map((name) => name.padStart(7))],
    ...nodes.map(({ symbol, fromOthers }, i) => [symbol, ...cells([...adjacency[i], fromOthers])]),
    ...margins,
  ]);
}

function bandName(
  { shortestCycle, longestCycle }: { shortestCycle: number; longestCycle?: number | null },
  frequency: Frequency,
): string {
  const { noun } = PERIODS[frequency];
  return longestCycle == null ? `over ${shortestCycle} ${noun}s` : `${shortestCycle} to ${longestCycle} ${noun}s`;
}

function edgeRows({ nodes, adjacency }: Shares): CsvCell[][] {
  return nodes.flatMap((target, i) =>
    nodes.flatMap((source, j) => (i === j ? [] : [[source.symbol, target.symbol, adjacency[i][j]]])),
  );
}

/** The table of the last view that is printed is the one for `--csv`. */
function tableViews(network: NetworkFragment): { text: string; rows: Report["rows"] }[] {
  const { nodes, significantEdges, pairwiseIndex, bands, grouped } = network;
  const header = ["source", "target", "weight"];
  const views: ReturnType<typeof tableViews> = [
    { text: spilloverTable(network), rows: [header, ...edgeRows(network)] },
  ];
  if (significantEdges) {
    const edges = significantEdges.map((edge) => ({ ...edge, ...edge.interval }));
    const rows = fieldRows(["source", "target", "weight", "lower", "upper", "pValue", "qValue"], edges);
    const count = `${edges.length} of ${nodes.length * (nodes.length - 1)} edges stand out from noise`;
    const strongest = edges.length > 0 ? `. The strongest:\n${table(rows.slice(0, EDGES_SHOWN + 1))}` : ".";
    views.push({ text: count + strongest, rows });
  }
  if (pairwiseIndex) {
    const rows = [
      ["symbol", ...nodes.map(({ symbol }) => symbol)],
      ...nodes.map(({ symbol }, i) => [symbol, ...pairwiseIndex[i]]),
    ];
    views.push({ text: `Pairwise index\n${table(rows)}`, rows });
  }
  if (bands) {
    views.push({
      text: bands
        .map((band) => `Cycles of ${bandName(band, network.frequency)}: ${totalText(band)}\n${spilloverTable(band)}`)
        .join("\n\n"),
      rows: [
        [...header, "shortestCycle", "longestCycle"],
        ...bands.flatMap((band) => edgeRows(band).map((row) => [...row, band.shortestCycle, band.longestCycle])),
      ],
    });
  }
  if (grouped) {
    const text = `Between groups: ${totalText(grouped)}\n${spilloverTable(grouped)}`;
    views.push({ text, rows: [header, ...edgeRows(grouped)] });
  }
  return views;
}

export function networkReport(network: NetworkFragment): Report {
  const { forecasts, edges = [], bands = [], firstDate, lastDate } = network;
  const heading = `${firstDate} to ${lastDate}: ${totalText(network)}`;
  if (!forecasts) {
    const views = tableViews(network);
    const text = [heading, ...views.map((view) => view.text)].join("\n\n");
    const notices = [...network.notices, ...distinct(bands.flatMap((band) => band.notices))];
    return { json: network, rows: views[views.length - 1].rows, text, notices };
  }
  const rows = fieldRows(NAR_COLUMNS, edges);
  const opens = table([
    ["next open", "date", "expected return", "volatility"],
    ...forecasts.map((each) => [each.symbol, each.date, percent(each.expectedReturn), percent(each.volatility)]),
  ]);
  const text = [heading, edges.length > 0 ? table(rows) : "No link passes both tests.", opens].join("\n\n");
  const ofForecasts = forecasts.flatMap(({ symbol, notices }) => noticesAbout(symbol, notices));
  return { json: network, rows, text, notices: [...network.notices, ...ofForecasts] };
}

export function rollingReport(rolling: RollingFragment): Report {
  const { dates, bands = [], grouped, change } = rolling;
  const notices = [...rolling.notices, ...distinct(bands.flatMap((band) => band.notices))];
  if (change) {
    const rows = fieldRows(["symbol", "toOthers", "fromOthers", "net"], change.nodes);
    const heading = `${change.before.lastDate} to ${change.after.lastDate}: the total changed by ${percent(change.totalConnectedness)}`;
    const edges = table(fieldRows(["source", "target", "lag", "before", "after", "change"], change.edges));
    return { json: rolling, rows, text: [heading, table(rows), edges].join("\n\n"), notices };
  }
  const { totalConnectedness, totalUnderIndependence, nodes } = grouped ?? rolling;
  const columns: CsvCell[][] = [
    ["date", ...dates],
    ["totalConnectedness", ...totalConnectedness],
    ...nodes.map(({ symbol, net }) => [`net ${symbol}`, ...net]),
    ...bands.flatMap((band) => [
      [bandName(band, rolling.frequency), ...band.totalConnectedness],
      [`${bandName(band, rolling.frequency)} under independence`, ...band.totalUnderIndependence],
    ]),
  ];
  const asRows = (all: readonly CsvCell[][]) => all[0].map((_, row) => all.map((column) => column[row]));
  // Programs read the CSV by its columns, so the text alone has this one.
  const text = table(asRows(columns.toSpliced(2, 0, ["under independence", ...totalUnderIndependence])));
  return { json: rolling, rows: asRows(columns), text, notices };
}
