import { mean } from "../../domain/numerics/statistics.ts";
import type { StudyContext } from "../harness.ts";
import { importCloses, readShares, type Shares } from "../us-shares.ts";

const DATES = [
  "2006-12-29",
  "2007-12-31",
  "2008-08-29",
  "2008-10-31",
  "2009-12-31",
  "2017-12-29",
  "2020-02-14",
  "2020-03-31",
  "2020-12-31",
];
const YEARS = [2006, 2008, 2017, 2020];

const percent = (share: number) => (100 * share).toFixed(1);

/** Equal weights, restored every day. */
function indexOf(shares: Shares["shares"]): number[] {
  let level = 100;
  return shares[0].closes.map(
    (_, t) => (level *= t === 0 ? 1 : mean(shares.map(({ closes }) => closes[t] / closes[t - 1]))),
  );
}

interface Totals<Figure> {
  readonly totalConnectedness: Figure;
  readonly totalUnderIndependence: Figure;
}

interface Rolled extends Totals<number[]> {
  readonly dates: string[];
  readonly nodes: { symbol: string; net: number[] }[];
}

interface Built extends Totals<number> {
  readonly grouped: { nodes: { name: string; within: number }[] };
}

const jobOf = (name: string, result: string) => ({
  mutation: `build${name}`,
  inputType: `Build${name}Input`,
  jobType: `${name}Job`,
  result,
});

export default async function sectors({ client, dataDir, printTable, quick }: StudyContext): Promise<void> {
  const { dates, shares } = readShares(dataDir);
  const groups = [...new Set(shares.map(({ sector }) => sector))].sort().map((name) => {
    const members = shares.filter(({ sector }) => sector === name);
    return { name, members, symbol: name.toUpperCase().replaceAll(" ", "-") };
  });
  for (const { symbol, members } of groups) await importCloses(client, symbol, dates, indexOf(members));

  const roll = (method: object) =>
    client.runJob<Rolled>(
      jobOf(
        "RollingNetwork",
        `rollingNetwork { dates totalConnectedness totalUnderIndependence nodes { symbol net } }`,
      ),
      { symbols: groups.map(({ symbol }) => symbol), to: "2020-12-31", step: 1, method },
    );
  const varying = await roll({ timeVarying: { of: "RETURNS" } });
  const moving = await roll({ dieboldYilmaz: { of: "RETURNS", lags: 1 } });
  printTable(`The returns of ${groups.length} sectors, in percent`, [
    [
      "Date",
      "Time-varying",
      "Under independence",
      "250-day window",
      "Under independence",
      "Largest net sender",
      "Largest net receiver",
    ],
    ...DATES.map((date) => {
      const totals = [varying, moving].flatMap((each) => {
        const at = each.dates.indexOf(date);
        return [each.totalConnectedness[at], each.totalUnderIndependence[at]].map(percent);
      });
      const at = varying.dates.indexOf(date);
      const ranked = varying.nodes
        .map(({ net }, g) => ({ net: net[at], name: groups[g].name }))
        .sort((a, b) => b.net - a.net);
      return [
        date,
        ...totals,
        ...[ranked[0], ranked[ranked.length - 1]].map(({ name, net }) => `${name} (${percent(net)})`),
      ];
    }),
  ]);
  if (quick) return;

  const [start, end] = [dates.indexOf("2005-12-30"), dates.indexOf("2020-12-31") + 1];
  for (const { symbol, closes } of shares)
    await importCloses(client, symbol, dates.slice(start, end), closes.slice(start, end));
  const sectorsOf = groups.map(
    ({ name, members }) => `{ name: "${name}", symbols: ${JSON.stringify(members.map(({ symbol }) => symbol))} }`,
  );
  const selection = `totalConnectedness totalUnderIndependence grouped(groups: [${sectorsOf}]) { nodes { name within } }`;
  const years: Built[] = [];
  for (const year of YEARS) {
    const method = { dieboldYilmaz: { of: "RETURNS", lags: 1, penalised: true } };
    const input = { symbols: shares.map(({ symbol }) => symbol), from: `${year}-01-01`, to: `${year}-12-31`, method };
    years.push(await client.runJob<Built>(jobOf("Network", `network { ${selection} }`), input));
  }
  printTable(
    `The returns of ${shares.length} shares: the percent of a share's variance that is due to its own sector`,
    [
      ["Sector", "Shares", ...YEARS],
      ...groups.map(({ name, members }, g) => [
        name,
        members.length,
        ...years.map(({ grouped }) => percent(grouped.nodes[g].within)),
      ]),
      ["Total connectedness", shares.length, ...years.map((year) => percent(year.totalConnectedness))],
      ["Under independence", shares.length, ...years.map((year) => percent(year.totalUnderIndependence))],
    ],
  );
}
