import { hasReturns, type Series } from "../api/use-catalog.ts";
import { useQuery } from "../api/use-query.ts";
import { annualised, daysBefore, NONE, percent, price, signedPercent } from "../format.ts";
import { OverviewRowDocument, SeriesPageDocument, TrafficLightDocument } from "../generated/graphql.ts";
import { Badge, Light, SeriesName } from "../parts/badges.tsx";
import { Card, Heading } from "../parts/card.tsx";
import { Empty, Loaded } from "../parts/states.tsx";
import { Pager, TableFrame } from "../parts/table.tsx";
import { NO_SERIES } from "../parts/workbench.tsx";
import { adjust, linkTo, type Params } from "../state/place.ts";

const PAGE = 12;
const COLUMNS = ["Series", "Last year", "#Last", "#Return", "#Volatility", "#VaR 99%", "#ES 99%", "Traffic light"];

const rowVariables = (series: Series) => ({
  symbol: series.symbol,
  from: daysBefore(series.lastDate, 365),
  hasReturns: hasReturns(series),
});

function Sparkline({ values }: { values: readonly number[] }) {
  if (values.length < 2) return null;
  const low = Math.min(...values);
  const range = Math.max(...values) - low || 1;
  const points = values.map((value, t) => `${(160 * t) / (values.length - 1)},${33 - (32 * (value - low)) / range}`);
  return (
    <svg className="sparkline" viewBox="0 0 160 34" role="img" aria-label="The last year">
      <polyline points={points.join(" ")} />
    </svg>
  );
}

/** The closes, or for a series of returns their running sum. */
function pathOf(history?: { close?: (number | null)[] | null; logReturn?: (number | null)[] | null }): number[] {
  let total = 0;
  const path = history?.close ?? history?.logReturn?.map((value) => (total += value ?? 0));
  return path?.filter((value) => value !== null) ?? [];
}

/** Each row asks for itself, so a series that cannot be fitted costs the page only its own figures. */
function Row({ series }: { series: Series }) {
  const row = useQuery(OverviewRowDocument, rowVariables(series));
  const history = row.data?.recent?.history;
  const risk = row.data?.tomorrow?.risk;
  // The row's name already says that a series is simulated.
  const notice = risk?.notices.find(({ code }) => code !== "SIMULATED_DATA");
  const tested = useQuery(TrafficLightDocument, { symbol: series.symbol }, { skip: !risk });
  const light = tested.data?.index?.trafficLight;
  return (
    <tr>
      <th scope="row">
        <SeriesName series={series} linked />
        <small>{series.name}</small>
      </th>
      <td>
        <Sparkline values={pathOf(history)} />
      </td>
      <td className="number">
        {price(history?.close?.at(-1))}
        <small>{series.lastDate}</small>
      </td>
      <td className="number">{signedPercent(history?.logReturn?.at(-1))}</td>
      {risk ? (
        <>
          <td className="number">{percent(annualised(risk.volatility), 1)}</td>
          <td className="number strong">{percent(risk.valueAtRiskShare)}</td>
          <td className="number">{percent(risk.expectedShortfallShare)}</td>
          <td>
            {light ? <Light light={light} /> : tested.loading ? <span className="muted loading">Testing…</span> : NONE}
            {tested.error && <small className="remark">{tested.error.message}</small>}
            {notice && (
              <a className="flag" href={linkTo("index", { symbol: series.symbol })} title={notice.message}>
                <Badge tone="warn">Notice</Badge>
              </a>
            )}
          </td>
        </>
      ) : (
        <td colSpan={4} className="remark">
          {row.loading ? (
            <span className="loading">Fitting…</span>
          ) : (
            (row.error?.message ?? "A level has no returns, and so no risk figures.")
          )}
        </td>
      )}
    </tr>
  );
}

export function Overview({ params: { search, after } }: { params: Params }) {
  const page = useQuery(SeriesPageDocument, { first: PAGE, search, after }, { keep: true });
  const first = page.data?.indices.nodes[0];
  const ofFirstRow = first
    ? [
        { sent: { query: OverviewRowDocument.toString().trim(), variables: rowVariables(first) } },
        { sent: { query: TrafficLightDocument.toString().trim(), variables: { symbol: first.symbol } } },
      ]
    : [];
  return (
    <>
      <Heading title="Overview" note="The next trading day's risk for each series, under the default model.">
        <input
          type="search"
          aria-label="Search"
          placeholder="Search by symbol or name"
          value={search ?? ""}
          onChange={({ target }) => adjust({ search: target.value, after: undefined })}
        />
      </Heading>
      <Card
        title="Series"
        note="Volatility is annualised. Returns are log returns, and VaR and ES are one-day losses as shares of value."
        queries={[page, ...ofFirstRow]}
      >
        <Loaded
          query={page}
          pick={({ indices }) => (indices.nodes.length > 0 || after ? indices : null)}
          missing={search ? <Empty title="No series matches this search" /> : NO_SERIES}
        >
          {({ nodes, pageInfo }) => (
            <>
              <TableFrame headers={COLUMNS.map((name) => ({ name: name.replace("#", ""), isNumber: name[0] === "#" }))}>
                {nodes.map((series) => (
                  <Row key={series.symbol} series={series} />
                ))}
              </TableFrame>
              <Pager after={after} pageInfo={pageInfo} />
            </>
          )}
        </Loaded>
      </Card>
      <p className="footnote">
        The Basel traffic light counts the breaches of the 99% VaR over the last 250 days, each forecast from the days
        before it: green up to 4, yellow up to 9, and red from 10. Drop a file anywhere to add a series.
      </p>
    </>
  );
}
