import type { ReactNode } from "react";
import { firstChoice, hasReturns, useCatalog } from "../api/use-catalog.ts";
import { useQuery } from "../api/use-query.ts";
import { columnChart } from "../charts/axes.ts";
import { Chart } from "../charts/chart.tsx";
import { counted, daysBefore, price, shortNumber, shortPercent, signedPercent } from "../format.ts";
import { IndexHistoryDocument, IndexSummaryDocument, type IndexSummaryQuery } from "../generated/graphql.ts";
import { SeriesName } from "../parts/badges.tsx";
import { Card, Heading } from "../parts/card.tsx";
import { Menu, Switch, seriesOptions } from "../parts/fields.tsx";
import { Empty, Loaded, Notices, unlessEmpty } from "../parts/states.tsx";
import { NO_SERIES } from "../parts/workbench.tsx";
import { adjust, go, linkTo, type Params } from "../state/place.ts";
import { Model } from "./model.tsx";

export type Index = NonNullable<IndexSummaryQuery["index"]>;

const RANGES = [
  ["1", "1 year"],
  ["5", "5 years"],
  ["all", "All"],
] as const;

function History({ index, from }: { index: Index; from?: string }) {
  const query = useQuery(IndexHistoryDocument, { symbol: index.symbol, from }, { keep: true });
  const name = index.kind === "LEVEL" ? "Level" : "Price";
  const priceCard = (
    <Card title={name} note={index.kind === "LEVEL" ? "As imported" : "Daily close"} queries={[query]}>
      <Loaded
        query={query}
        pick={(data) => (data.index?.history.close ? data.index.history : null)}
        missing={<Empty title="This series has no prices" />}
      >
        {({ dates, close }) => (
          <Chart
            label={`${name} by date`}
            draw={columnChart({ name, dates, values: close ?? [], formats: [price, shortNumber] })}
          />
        )}
      </Loaded>
    </Card>
  );
  if (!hasReturns(index)) return priceCard;
  return (
    <div className="pair">
      {priceCard}
      <Card title="Returns" note="Daily log return" queries={[query]}>
        <Loaded
          query={query}
          pick={(data) => (data.index?.history.logReturn ? data.index.history : null)}
          missing={<Empty title="This series has no returns" />}
        >
          {({ dates, logReturn }) => (
            <Chart
              label="Log return by date"
              draw={columnChart({
                name: "Return",
                dates,
                values: logReturn ?? [],
                formats: [signedPercent, shortPercent],
                shape: "bars",
              })}
            />
          )}
        </Loaded>
      </Card>
    </div>
  );
}

function OneIndex({ symbol, params, menu }: { symbol: string; params: Params; menu: ReactNode }) {
  const summary = useQuery(IndexSummaryDocument, { symbol });
  const found = summary.data?.index;
  const [range] = RANGES.find(([value]) => value === params.years) ?? RANGES[1];
  const facts = found && [
    found.name,
    found.exchange?.code,
    `${found.firstDate} to ${found.lastDate}`,
    counted(found.observations, "day"),
  ];
  return (
    <>
      <Heading
        title={found ? <SeriesName series={found} /> : symbol}
        note={facts?.filter(Boolean).join(" · ") ?? "\u00a0"}
      >
        {menu}
        <Switch label="Range" options={RANGES} value={range} choose={(years) => adjust({ years })} />
      </Heading>
      <Loaded
        query={summary}
        pick={({ index }) => index}
        missing={<Empty title="There is no such series">Choose another, or drop its file on this page.</Empty>}
      >
        {(index) => {
          const from = range === "all" ? undefined : daysBefore(index.lastDate, 365.25 * Number(range));
          return (
            <div className="stack" key={`${index.symbol} ${index.revision.number}`}>
              <History index={index} from={from} />
              {hasReturns(index) && <Model index={index} from={from} params={params} />}
              <Card title="Data quality" note="What in the data could mislead a model" queries={[summary]}>
                {index.notices.length > 0 ? <Notices notices={index.notices} /> : <p>Nothing was found.</p>}
              </Card>
            </div>
          );
        }}
      </Loaded>
    </>
  );
}

export function IndexView({ params }: { params: Params }) {
  return (
    <Loaded query={useCatalog()} pick={(all) => unlessEmpty(all)} missing={NO_SERIES}>
      {(catalog) => {
        const symbol = params.symbol ?? firstChoice(catalog).symbol;
        const menu = (
          <Menu
            label="Series"
            options={seriesOptions(catalog)}
            value={symbol}
            onChange={({ target }) => go(linkTo("index", { symbol: target.value, years: params.years }))}
          />
        );
        return <OneIndex symbol={symbol} params={params} menu={menu} />;
      }}
    </Loaded>
  );
}
