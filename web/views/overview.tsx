import type { ReactNode } from "react";
import { useState } from "react";
import { hasReturns, type Series } from "../api/use-catalog.ts";
import { useQuery, useSettled } from "../api/use-query.ts";
import {
  counted,
  daysBefore,
  daysBetween,
  NONE,
  percent,
  price,
  share,
  signedPercent,
  significant,
} from "../format.ts";
import {
  type IndexOrder,
  NewestSeriesDocument,
  OverviewPageDocument,
  OverviewRowDocument,
  type OverviewRowQuery,
  type SortDirection,
  TrafficLightDocument,
} from "../generated/graphql.ts";
import { Badge, Light, SeriesName } from "../parts/badges.tsx";
import { Card, Heading } from "../parts/card.tsx";
import { Menu } from "../parts/fields.tsx";
import { Empty, Loaded } from "../parts/states.tsx";
import { type Header, Pager, TableFrame } from "../parts/table.tsx";
import { NO_SERIES } from "../parts/workbench.tsx";
import { annualised, PERIODS } from "../periods.ts";
import { asSentence } from "../sentence.ts";
import { adjust, linkTo, type Params } from "../state/place.ts";

type Risk = NonNullable<OverviewRowQuery["tomorrow"]>["risk"];

const PAGE = 12;
const POLL_MS = 1_000;

const ORDERS: readonly { order: IndexOrder; direction: SortDirection; text: string }[] = [
  { order: "RISK", direction: "DESC", text: "Highest risk first" },
  { order: "RISK", direction: "ASC", text: "Lowest risk first" },
  { order: "RISK_CHANGE", direction: "DESC", text: "Largest rise in risk first" },
  { order: "RISK_CHANGE", direction: "ASC", text: "Largest fall in risk first" },
  { order: "LAST_DATE", direction: "ASC", text: "Stalest first" },
  { order: "LAST_DATE", direction: "DESC", text: "Freshest first" },
  { order: "SYMBOL", direction: "ASC", text: "By symbol" },
  { order: "SYMBOL", direction: "DESC", text: "By symbol, backwards" },
];
type Order = (typeof ORDERS)[number];

const keyOf = ({ order, direction }: Order) => `${order}-${direction}`.toLowerCase();
const sortBy = (sort: string) => adjust({ sort, after: undefined, simulatedAfter: undefined });

function headersFor(current: Order): Header[] {
  const sorting = (order: IndexOrder): Partial<Header> => ({
    sort: () => sortBy(keyOf(ORDERS.find((each) => each.order === order && each !== current) ?? current)),
    sorted: current.order === order ? (current.direction === "ASC" ? "ascending" : "descending") : undefined,
  });
  return [
    { name: "Series", ...sorting("SYMBOL") },
    { name: "Last year" },
    { name: "Last", isNumber: true, ...sorting("LAST_DATE") },
    { name: "Return", isNumber: true },
    { name: "Volatility", isNumber: true },
    { name: "VaR 99%", isNumber: true, ...sorting("RISK") },
    { name: "Its change", isNumber: true, ...sorting("RISK_CHANGE") },
    { name: "ES 99%", isNumber: true },
    { name: "Traffic light" },
  ];
}

const rowVariables = ({ symbol, lastDate }: Series) => ({ symbol, from: daysBefore(lastDate, 365) });

/** By how many days a series falls short of a date, if weekends and holidays do not explain it. */
function daysBehind({ lastDate, frequency }: Pick<Series, "lastDate" | "frequency">, date = lastDate) {
  const days = daysBetween(lastDate, date);
  return days > PERIODS[frequency].staleAfter ? days : undefined;
}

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

function RiskCells({ series, risk, change }: { series: Series; risk: Risk; change?: number | null }) {
  const { symbol, frequency } = series;
  const isLevel = !hasReturns(series);
  const tested = useQuery(TrafficLightDocument, { symbol }, { skip: isLevel });
  const light = tested.data?.index?.trafficLight;
  // The card already says that a series is simulated.
  const notice = risk.notices.find(({ code }) => code !== "SIMULATED_DATA");
  const volatility = annualised(risk.volatility, frequency);
  const remark = [isLevel && "points", frequency !== "DAILY" && `in a ${PERIODS[frequency].noun}`]
    .filter(Boolean)
    .join(" ");
  return (
    <>
      <td className="number">{isLevel ? significant(volatility) : share(volatility)}</td>
      <td className="number strong">
        {isLevel ? significant(risk.valueAtRisk) : percent(risk.valueAtRiskShare)}
        {remark && <small>{remark}</small>}
      </td>
      <td className="number">{signedPercent(change, 1)}</td>
      <td className="number">{isLevel ? significant(risk.expectedShortfall) : percent(risk.expectedShortfallShare)}</td>
      <td>
        {light ? <Light light={light} /> : tested.loading ? <span className="muted loading">Testing…</span> : NONE}
        {notice && (
          <a className="flag" href={linkTo("index", { symbol })} title={asSentence(notice.message)}>
            <Badge tone="warn">Notice</Badge>
          </a>
        )}
        {tested.error && <small className="remark">{asSentence(tested.error.message)}</small>}
      </td>
    </>
  );
}

/** Each row asks for itself, so a series that cannot be fitted costs the page only its own figures. */
function Row({ series, newest }: { series: Series; newest?: string }) {
  const row = useQuery(OverviewRowDocument, rowVariables(series));
  const history = row.data?.recent?.history;
  const tomorrow = row.data?.tomorrow;
  const behind = daysBehind(series, newest);
  const logReturn = history?.logReturn?.at(-1);
  return (
    <tr>
      <th scope="row">
        <SeriesName series={series} linked />
        {behind && (
          <span title={`${counted(behind, "day")} behind the newest series`}>
            <Badge tone="bad">Stale</Badge>
          </span>
        )}
        <small>{series.name}</small>
      </th>
      <td>
        <Sparkline values={pathOf(history)} />
      </td>
      <td className="number">
        {price(history?.close?.at(-1))}
        <small className={behind ? "danger" : undefined}>{series.lastDate}</small>
      </td>
      <td className="number">{signedPercent(logReturn && Math.expm1(logReturn))}</td>
      {tomorrow ? (
        <RiskCells series={series} risk={tomorrow.risk} change={tomorrow.latestRisk?.change} />
      ) : (
        <td colSpan={5} className="remark">
          {row.loading ? <span className="loading">Fitting…</span> : asSentence(row.error?.message ?? "")}
        </td>
      )}
    </tr>
  );
}

interface ListProps {
  readonly simulated: boolean;
  readonly order: Order;
  readonly search?: string;
  readonly after?: string;
  /** The last date of the series that ends latest. */
  readonly newest?: string;
  readonly missing: ReactNode;
}

function List({ simulated, order, search, after, newest, missing }: ListProps) {
  const [isMeasuring, setIsMeasuring] = useState(false);
  const variables = { first: PAGE, simulated, search, after, orderBy: order.order, direction: order.direction };
  const page = useQuery(OverviewPageDocument, variables, { keep: true, poll: isMeasuring ? POLL_MS : undefined });
  const { nodes: [first] = [], pendingRisks = 0, totalCount = 0 } = page.data?.indices ?? {};
  if (isMeasuring !== pendingRisks > 0) setIsMeasuring(pendingRisks > 0);
  if (simulated && !first && !after) return null;
  const ofFirstRow = first
    ? [
        { sent: { query: OverviewRowDocument.toString().trim(), variables: rowVariables(first) } },
        { sent: { query: TrafficLightDocument.toString().trim(), variables: { symbol: first.symbol } } },
      ]
    : [];
  return (
    <Card
      title={simulated ? "Simulated series" : "Markets"}
      note={
        simulated
          ? "Made by a model, to try things on. They say nothing of any real market."
          : `${totalCount} series. Volatility is annualised. VaR and ES are the next day's losses as shares of value, or a level's fall in its own points.`
      }
      queries={[page, ...ofFirstRow]}
    >
      {pendingRisks > 0 && (
        <p className="remark loading">Measuring {pendingRisks} more series, which are not yet in their places.</p>
      )}
      <Loaded query={page} pick={({ indices }) => (first || after ? indices : null)} missing={missing}>
        {({ nodes, pageInfo }) => (
          <>
            <TableFrame headers={headersFor(order)}>
              {nodes.map((series) => (
                <Row key={series.symbol} series={series} newest={newest} />
              ))}
            </TableFrame>
            <Pager name={simulated ? "simulatedAfter" : "after"} after={after} pageInfo={pageInfo} />
          </>
        )}
      </Loaded>
    </Card>
  );
}

export function Overview({ params }: { params: Params }) {
  const order = ORDERS.find((each) => keyOf(each) === params.sort) ?? ORDERS[0];
  const { search } = useSettled({ search: params.search }, 150);
  const newest = useQuery(NewestSeriesDocument, {}).data?.indices.nodes.at(0);
  const age = newest && daysBehind(newest, new Date().toISOString().slice(0, 10));
  const missing = search ? <Empty title="No market matches this search" /> : NO_SERIES;
  return (
    <>
      <Heading title="Overview" note="The next trading day's risk for each series, under the default model.">
        <Menu
          label="Order"
          options={ORDERS.map((each) => [keyOf(each), each.text])}
          value={keyOf(order)}
          onChange={({ target }) => sortBy(target.value)}
        />
        <input
          type="search"
          aria-label="Search"
          placeholder="Search by symbol or name"
          value={params.search ?? ""}
          onChange={({ target }) => adjust({ search: target.value, after: undefined, simulatedAfter: undefined })}
        />
      </Heading>
      <div className="stack">
        {age && (
          <p className="caution">
            Even the newest close, of {newest.lastDate}, is {counted(age, "day")} old. These figures are for the day
            after each series ends, and not for today.
          </p>
        )}
        <List
          simulated={false}
          order={order}
          search={search}
          after={params.after}
          newest={newest?.lastDate}
          missing={missing}
        />
        <List simulated order={order} search={search} after={params.simulatedAfter} missing={missing} />
      </div>
      <p className="footnote">
        “Its change” is that of the VaR since the close before. The Basel traffic light counts the breaches of the 99%
        VaR over the last 250 days, each forecast from the days before it: green up to 4, yellow up to 9, and red from
        10. Drop a file anywhere to add a series.
      </p>
    </>
  );
}
