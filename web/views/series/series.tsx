import type { ReactNode } from "react";
import { firstChoice, hasReturns, useCatalog } from "../../api/use-catalog.ts";
import { useQuery } from "../../api/use-query.ts";
import { daysBefore } from "../../format.ts";
import { IndexSummaryDocument, type IndexSummaryQuery } from "../../generated/graphql.ts";
import { SeriesName } from "../../parts/badges.tsx";
import { Card, Heading } from "../../parts/card.tsx";
import { Menu, Switch, seriesOptions } from "../../parts/fields.tsx";
import { Notices } from "../../parts/notices.tsx";
import { Empty, Loaded, unlessEmpty } from "../../parts/states.tsx";
import { NO_SERIES } from "../../parts/workbench.tsx";
import { periods } from "../../periods.ts";
import { editedSeries } from "../../state/dialogs.ts";
import { adjust, go, linkTo, type Params } from "../../state/place.ts";
import { Revisions } from "./edit.tsx";
import { Beta, History } from "./history.tsx";
import { Model } from "./model.tsx";
import { SeriesRisk } from "./risk.tsx";

export type Index = NonNullable<IndexSummaryQuery["index"]>;

const RANGES = [
  ["1", "1 year"],
  ["5", "5 years"],
  ["all", "All"],
] as const;

function OneIndex({ symbol, params, menu }: { symbol: string; params: Params; menu: ReactNode }) {
  const summary = useQuery(IndexSummaryDocument, { symbol });
  const found = summary.data?.index;
  const [range] = RANGES.find(([value]) => value === params.years) ?? RANGES[1];
  const facts = found && [
    found.name,
    found.exchange?.code,
    found.currency,
    `${found.firstDate} to ${found.lastDate}`,
    periods(found.observations, found.frequency),
  ];
  return (
    <>
      <Heading
        title={found ? <SeriesName series={found} /> : symbol}
        note={facts?.filter(Boolean).join(" · ") ?? "\u00a0"}
      >
        {menu}
        {!params.from && <Switch label="Range" options={RANGES} value={range} choose={(years) => adjust({ years })} />}
        <button type="button" onClick={() => editedSeries.set(symbol)}>
          Edit series
        </button>
      </Heading>
      <Loaded
        query={summary}
        pick={({ index }) => index}
        missing={<Empty title="There is no such series">Choose another, or drop its file on this page.</Empty>}
      >
        {(index) => {
          const to = params.asOf;
          const from =
            params.from ?? (range === "all" ? undefined : daysBefore(to ?? index.lastDate, 365.25 * Number(range)));
          return (
            <div className="stack" key={`${index.symbol} ${index.revision.number}`}>
              <SeriesRisk series={index} params={params} />
              <History series={index} from={from} to={to} />
              {hasReturns(index) && <Model index={index} relist={summary.reload} from={from} params={params} />}
              {hasReturns(index) && <Beta series={index} from={from} to={to} benchmark={params.benchmark} />}
              <div className="pair">
                <Card title="Data quality" note="What in the data could mislead a model" queries={[summary]}>
                  {index.notices.length > 0 ? <Notices notices={index.notices} /> : <p>Nothing was found.</p>}
                </Card>
                <Revisions symbol={index.symbol} />
              </div>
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
