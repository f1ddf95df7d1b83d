import type { ComponentType, ReactNode } from "react";
import { fetchFile } from "../../api/client.ts";
import { useQuery } from "../../api/use-query.ts";
import { download } from "../../download.ts";
import { counted } from "../../format.ts";
import { PortfolioDocument, PortfoliosDocument } from "../../generated/graphql.ts";
import { Action } from "../../parts/action.tsx";
import { Badge } from "../../parts/badges.tsx";
import { Heading } from "../../parts/card.tsx";
import { Tabs } from "../../parts/controls.tsx";
import { Menu } from "../../parts/fields.tsx";
import { Empty, Loaded } from "../../parts/states.tsx";
import { go, linkTo, type Params } from "../../state/place.ts";
import { AlertCount, AlertsTab } from "./alerts.tsx";
import { BacktestTab, PortfolioBacktestResult } from "./backtest.tsx";
import { type Book, type TabProps, tabProps } from "./book.ts";
import { HistoryTab } from "./history.tsx";
import { PositionsForm, PositionsTab } from "./positions.tsx";
import { RiskTab, StoredRisk } from "./risk.tsx";
import { PortfolioNetworkResult, SpilloversTab } from "./spillovers.tsx";
import { StressTab } from "./stress.tsx";
import { TradeTab } from "./trade.tsx";

const TABS: readonly { tab?: string; title: string; Page: ComponentType<TabProps> }[] = [
  { title: "Risk", Page: RiskTab },
  { tab: "trade", title: "Try a trade", Page: TradeTab },
  { tab: "stress", title: "Stress tests", Page: StressTab },
  { tab: "history", title: "History", Page: HistoryTab },
  { tab: "backtest", title: "Backtest", Page: BacktestTab },
  { tab: "spillovers", title: "Spillovers", Page: SpilloversTab },
  { tab: "alerts", title: "Alerts", Page: AlertsTab },
  { tab: "positions", title: "Positions", Page: PositionsTab },
];

const NEW = (
  <a className="button" href={linkTo("portfolio", { tab: "new" })}>
    New portfolio
  </a>
);

async function downloadReport(name: string, asOf?: string) {
  const query = new URLSearchParams({ name, ...(asOf && { asOf }) });
  download(`Risk of ${name} ${asOf ?? ""}`, "html", await fetchFile(`portfolios/report.html?${query}`));
}

function NoPortfolio() {
  return (
    <>
      <Heading title="Portfolio" note="Your positions' risk against its limits, and where it comes from.">
        {NEW}
      </Heading>
      <div className="card">
        <Empty title="No portfolio yet">
          Drop files of prices anywhere on this page, and then make one. The <a href={linkTo("overview")}>overview</a>{" "}
          has each series' own risk.
        </Empty>
      </div>
    </>
  );
}

function NewPortfolio() {
  return (
    <>
      <Heading
        title="New portfolio"
        note="Upload a broker's file or type the positions. Their symbols must be imported series."
      />
      <PositionsForm />
    </>
  );
}

function Opened({ book, params, menu }: { book: Book; params: Params; menu: ReactNode }) {
  const { name, currency, positions, revision } = book;
  const current = TABS.find(({ tab }) => tab === params.tab) ?? TABS[0];
  const { asOf, confidence, horizon, method } = params;
  const simulated = positions.filter(({ index }) => index?.simulated).length;
  return (
    <>
      <Heading
        title={
          <>
            <bdi>{name}</bdi> {simulated > 0 && <Badge>Holds simulated series</Badge>}
          </>
        }
        note={`${counted(positions.length, "position")} in ${currency}, held since ${revision.effectiveFrom}`}
      >
        {menu}
        {NEW}
        <Action look="primary" act={() => downloadReport(name, asOf)}>
          Morning report
        </Action>
      </Heading>
      <Tabs
        label="Portfolio"
        tabs={TABS.map(({ tab, title }) => ({
          title,
          badge: tab === "alerts" && <AlertCount name={name} />,
          view: "portfolio",
          params: { name, tab, asOf, confidence, horizon, method },
          isCurrent: tab === current.tab,
        }))}
      />
      <div className="stack">
        <current.Page key={name} {...tabProps(book, params)} />
      </div>
    </>
  );
}

function Named({ name, names, params }: { name: string; names: readonly string[]; params: Params }) {
  const menu = names.length > 1 && (
    <Menu
      label="Portfolio"
      options={[...new Set([...names, name])].sort().map((each) => [each, each])}
      value={name}
      onChange={({ target }) => go(linkTo("portfolio", { name: target.value, tab: params.tab }))}
    />
  );
  // A result outlives its portfolio's name.
  const Result = params.tab === "backtest" ? PortfolioBacktestResult : PortfolioNetworkResult;
  const missing = params.id ? (
    <div className="stack">
      <Heading title={name} note="A stored result of a portfolio that has since been renamed or deleted" />
      <Result id={params.id} params={params} />
    </div>
  ) : (
    <Empty title="There is no such portfolio">
      It may have been renamed or deleted. <a href={linkTo("portfolio")}>Open another</a>
    </Empty>
  );
  return (
    <Loaded query={useQuery(PortfolioDocument, { name })} pick={({ portfolio }) => portfolio} missing={missing}>
      {(book) => <Opened book={book} params={params} menu={menu} />}
    </Loaded>
  );
}

export function PortfolioView({ params }: { params: Params }) {
  const all = useQuery(PortfoliosDocument, {});
  if (params.risk) return <StoredRisk id={params.risk} params={params} />;
  if (params.tab === "new") return <NewPortfolio />;
  return (
    <Loaded query={all} pick={({ portfolios }) => portfolios.nodes.map(({ name }) => name)}>
      {(names) => {
        // The one that was saved last.
        const name = params.name ?? names[0];
        return name ? <Named name={name} names={names} params={params} /> : <NoPortfolio />;
      }}
    </Loaded>
  );
}
