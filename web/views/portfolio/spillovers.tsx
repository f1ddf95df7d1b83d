import { request } from "../../api/client.ts";
import type { Series } from "../../api/use-catalog.ts";
import { useQuery } from "../../api/use-query.ts";
import { counted, fixed, type Money, moneyIn, share } from "../../format.ts";
import {
  BuildPortfolioNetworkDocument,
  type BuildPortfolioNetworkInput,
  type MoveInput,
  PortfolioNetworkDocument,
  ShockCostDocument,
} from "../../generated/graphql.ts";
import { HoldingName } from "../../parts/badges.tsx";
import { Card, Tiles } from "../../parts/card.tsx";
import { listIn, listText } from "../../parts/controls.tsx";
import { Check, Checks, type Entries, Field, Form, Menu, seriesOptions } from "../../parts/fields.tsx";
import { Notices } from "../../parts/notices.tsx";
import { Empty, Loaded } from "../../parts/states.tsx";
import { Table } from "../../parts/table.tsx";
import { follow, Workbench } from "../../parts/workbench.tsx";
import { adjust, type Params } from "../../state/place.ts";
import { Bands } from "../networks/bands.tsx";
import { GraphCards, SignificantEdges, totalTiles } from "../networks/graph.tsx";
import { Groups } from "../networks/groups.tsx";
import { methodOf } from "../networks/method.tsx";
import { type Book, heldSymbols, type TabProps, tagKeys } from "./book.ts";
import { MoveFields, moveText, useMove } from "./moves.tsx";

type Input = Partial<BuildPortfolioNetworkInput>;

function NetworkForm({ book, catalog, input = {} }: { book: Book; catalog: readonly Series[]; input?: Input }) {
  const { bootstrap, penalised } = input;
  const watched = input.watch ?? [];
  const unheld = catalog.filter(({ symbol }) => !heldSymbols(book).includes(symbol));
  async function submit({ list, number, text, has }: Entries) {
    const input = {
      portfolio: book.name,
      watch: list("watch"),
      window: number("window"),
      horizon: number("horizon"),
      lags: number("lags"),
      asOf: text("asOf"),
      penalised: text("penalised") ? text("penalised") === "true" : undefined,
      bootstrap: has("bootstrap") ? (bootstrap ?? {}) : undefined,
    };
    follow("portfolio", await request(BuildPortfolioNetworkDocument, { input }), {
      name: book.name,
      tab: "spillovers",
    });
  }
  return (
    <Form action="Build network" submit={submit}>
      <Checks label="Also watch" name="watch" options={seriesOptions(unheld, watched)} checked={watched} />
      <div className="halves">
        <Field label="Window, days" name="window" type="number" min={1} placeholder="500" defaultValue={input.window} />
        <Field
          label="Horizon, days"
          name="horizon"
          type="number"
          min={1}
          placeholder="10"
          defaultValue={input.horizon}
        />
        <Field label="Lags" name="lags" type="number" min={1} placeholder="1" defaultValue={input.lags} />
        <Menu
          label="Penalised"
          name="penalised"
          options={[
            ["", "If needed"],
            ["true", "Yes"],
            ["false", "No"],
          ]}
          defaultValue={String(penalised ?? "")}
        />
      </div>
      <Field label="As of (optional)" name="asOf" type="date" defaultValue={input.asOf} />
      <Check label="Intervals, by bootstrap" name="bootstrap" defaultChecked={Boolean(bootstrap)} />
    </Form>
  );
}

function ShockCost({ id, first, money, params }: { id: string; first: string; money: Money; params: Params }) {
  const move = listIn<MoveInput>(params.moves).at(0);
  const query = useQuery(ShockCostDocument, { id, symbol: first, ...move });
  const moveOf = useMove();
  return (
    <Card
      title="What a shock would cost"
      note="The mean profit, with all that usually comes with and after it"
      queries={[query]}
    >
      <Form inline action="Apply the move" submit={(entries) => adjust({ moves: listText([moveOf(entries)]) })}>
        <MoveFields move={move ?? { symbol: first }} />
      </Form>
      <Loaded query={query} pick={({ portfolioNetwork }) => portfolioNetwork?.shockCost}>
        {({ size, profit, profits, holdings }) => (
          <>
            <Tiles
              tiles={[
                [
                  "On the day",
                  money.signed(profits[0]),
                  `${move ? `${move.symbol} ${moveText(move)}` : first}: ${fixed(size, 1)} sigmas`,
                ],
                [`After ${counted(profits.length, "day")}`, money.signed(profit), "In all"],
              ]}
            />
            <Table
              rows={holdings.filter((holding) => holding.profit).sort((a, b) => a.profit - b.profit)}
              first={5}
              columns={[
                { name: "Position", show: ({ symbol }) => <HoldingName symbol={symbol} /> },
                { name: "Profit", value: (holding) => holding.profit, format: money.signed, bars: true },
              ]}
            />
          </>
        )}
      </Loaded>
    </Card>
  );
}

export function PortfolioNetworkResult({ id, book, params }: { id: string; book?: Book; params: Params }) {
  const query = useQuery(PortfolioNetworkDocument, { id });
  return (
    <Loaded query={query} pick={({ portfolioNetwork }) => portfolioNetwork}>
      {(graph) => {
        const [method, money] = [methodOf(graph.method), moneyIn(graph.currency)];
        return (
          <>
            <Card
              title="Connectedness of the holdings"
              note={`${method.name}, on returns · ${graph.firstDate} to ${graph.lastDate}`}
              queries={[query]}
            >
              <Tiles
                tiles={[
                  ...totalTiles(graph),
                  ["Volatility", money.plain(graph.volatility), `Of the profit over ${counted(graph.horizon, "day")}`],
                ]}
              />
              <Notices notices={graph.notices} />
            </Card>
            <div className="pair">
              <Card
                title="Where the portfolio's risk comes from"
                note="The part of its variance that goes with each market's surprises"
                queries={[query]}
              >
                <Table
                  rows={graph.senders}
                  first={8}
                  file="Senders"
                  columns={[
                    {
                      name: "Market",
                      value: ({ symbol }) => symbol,
                      show: ({ symbol }) => <HoldingName symbol={symbol} />,
                    },
                    { name: "Share", value: (sender) => sender.share, format: share, bars: true },
                    { name: "Volatility", value: ({ volatility }) => volatility, format: money.plain },
                  ]}
                />
              </Card>
              <ShockCost id={id} first={graph.senders[0].symbol} money={money} params={params} />
            </div>
            <GraphCards graph={graph} method={method} query={query} lag={1} />
            {graph.bootstrap != null && <SignificantEdges id={id} />}
            <Groups
              id={id}
              symbols={graph.nodes.map(({ symbol }) => symbol)}
              usual={book && { portfolio: book.name, tag: tagKeys(book)[0] }}
              params={params}
            />
            <Bands id={id} graph={graph} frequency="DAILY" params={params} />
          </>
        );
      }}
    </Loaded>
  );
}

export function SpilloversTab({ book, params }: TabProps) {
  return (
    <Workbench<BuildPortfolioNetworkInput>
      view="portfolio"
      params={params}
      base={{ name: book.name, tab: "spillovers" }}
      types={["PortfolioNetwork"]}
      lists={({ portfolio }) => portfolio === book.name}
      detail={({ window }) => (window ? counted(window, "day") : undefined)}
      form={(catalog, input) => <NetworkForm book={book} catalog={catalog} input={input} />}
      result={(id) => <PortfolioNetworkResult id={id} book={book} params={params} />}
      empty={
        <Empty title="No network yet">Press “Build network” to see which markets send risk into this portfolio.</Empty>
      }
    />
  );
}
