import { useEffect, useState } from "react";
import { change, request } from "../../api/client.ts";
import { useQuery, useSettled } from "../../api/use-query.ts";
import { counted, type Money, percent, shortPercent, signedPercent } from "../../format.ts";
import {
  HedgeDocument,
  type RiskMeasure,
  SavePortfolioDocument,
  TradedRiskDocument,
  type TradedRiskQuery,
} from "../../generated/graphql.ts";
import { Ask } from "../../parts/action.tsx";
import { HoldingName } from "../../parts/badges.tsx";
import { Card, QueryCard } from "../../parts/card.tsx";
import { listIn, listText } from "../../parts/controls.tsx";
import { type Entries, Field, Form, Menu, SymbolField } from "../../parts/fields.tsx";
import { Notices } from "../../parts/notices.tsx";
import { Table } from "../../parts/table.tsx";
import { adjust, go, linkTo } from "../../state/place.ts";
import type { TabProps } from "./book.ts";
import { DraftTable } from "./draft-table.tsx";
import { BLANK, type Draft, draftOf, isBlank, isWhole, positionOf } from "./drafts.ts";
import { TradedLimits } from "./limits.tsx";
import { MeasureControls } from "./measure.tsx";
import { howMeasured } from "./risk.tsx";

type Risk = NonNullable<TradedRiskQuery["portfolio"]>["risk"];

function Totals({ before, after, money }: { before: Risk; after: Risk; money: Money }) {
  const level = shortPercent(after.confidence);
  const figures = [
    [`VaR ${level}`, "valueAtRisk"],
    [`ES ${level}`, "expectedShortfall"],
    ["Volatility", "volatility"],
    ["Value", "value"],
  ] as const;
  return (
    <Table
      rows={figures.map(([name, field]) => ({ name, was: before[field], is: after[field] }))}
      columns={[
        { name: "Figure", value: ({ name }) => name },
        { name: "Now", format: money.plain, show: ({ was }) => money.plain(was) },
        { name: "After", format: money.plain, show: ({ is }) => <strong>{money.plain(is)}</strong> },
        {
          name: "Change",
          format: money.signed,
          show: ({ was, is }) => (
            <>
              {money.signed(is - was)}
              <small>{was > 0 ? signedPercent(is / was - 1, 1) : "\u00a0"}</small>
            </>
          ),
        },
      ]}
    />
  );
}

function Parts({ before, after, money }: { before: Risk; after: Risk; money: Money }) {
  const was = new Map(before.bySymbol.map((group) => [group.name, group.valueAtRiskContribution]));
  const rows = after.bySymbol
    .map(({ name, valueAtRiskContribution: is }) => ({ name, is, moved: is - (was.get(name) ?? 0) }))
    .sort((a, b) => Math.abs(b.moved) - Math.abs(a.moved));
  return (
    <Table
      rows={rows}
      first={5}
      columns={[
        { name: "Series", show: ({ name }) => <HoldingName symbol={name} /> },
        { name: "After", value: ({ is }) => is, format: money.plain },
        { name: "Change", value: ({ moved }) => moved, format: money.signed, bars: true },
      ]}
    />
  );
}

export function TradeTab(props: TabProps) {
  const { book, measure, money, params } = props;
  const [drafts, setDrafts] = useState(() => {
    const linked = listIn<Draft>(params.trades);
    return linked.length > 0 ? linked : [BLANK];
  });
  const whole = drafts.filter(isWhole);
  const settled = useSettled(whole);
  const link = listText(settled);
  useEffect(() => adjust({ trades: link }), [link]);

  const trades = settled.map(positionOf);
  const now = useQuery(TradedRiskDocument, measure, { keep: true });
  const traded = useQuery(TradedRiskDocument, { ...measure, trades }, { keep: true });
  const [before, after] = [now, traded].map(({ data, error }) => (error ? undefined : data?.portfolio?.risk));
  const query = { ...traded, loading: traded.loading || now.loading || link !== listText(whole) };
  const both = () => before && after && { before, after, money };

  async function hedge({ text, number, choice }: Entries) {
    const { portfolio } = await request(HedgeDocument, {
      ...measure,
      trades: whole.map(positionOf),
      symbol: text("hedge") ?? "",
      minimise: choice<RiskMeasure>("minimise"),
      multiplier: number("multiplier"),
    });
    if (!portfolio) return;
    const { symbol: name, quantity, value, dv01, multiplier } = portfolio.hedge;
    const kind = quantity != null ? "QUANTITY" : dv01 != null ? "DV01" : "VALUE";
    const size = String(Number((quantity ?? dv01 ?? value ?? 0).toPrecision(5)));
    const found: Draft = { kind, name, size, multiplier: multiplier === 1 ? undefined : String(multiplier) };
    setDrafts([...drafts.filter((draft) => !isBlank(draft)), found]);
  }

  async function save() {
    const { name, currency } = book;
    const positions = [...book.positions.map(draftOf), ...whole].map(positionOf);
    await change(SavePortfolioDocument, { input: { name, currency, positions } });
    go(linkTo("portfolio", { name }));
  }

  return (
    <>
      <Card
        title="Trades"
        note="The risk follows as you type, and nothing is saved. A sale is negative. To pay for a trade, add one in cash."
        tools={
          whole.length > 0 && (
            <Ask
              label="Add to the positions"
              title={`Add ${counted(whole.length, "trade")} to ${book.name}?`}
              submit={save}
            >
              <p>They are saved as new rows, in a revision that is held from today.</p>
            </Ask>
          )
        }
      >
        <DraftTable noun="Trade" drafts={drafts} setDrafts={setDrafts} />
      </Card>
      <div className="pair">
        <QueryCard title="Before and after" note={after && howMeasured(after)} query={query} pick={both} missing={null}>
          {(risks) => (
            <>
              <Totals {...risks} />
              {risks.after.valueAtRiskShare != null && (
                <p className="muted">After the trades the VaR is {percent(risks.after.valueAtRiskShare)} of value.</p>
              )}
              {risks.before.originDate !== risks.after.originDate && (
                <p className="failure">
                  “Now” is from the close of {risks.before.originDate}, so part of the change is that of the date.
                </p>
              )}
              <Notices notices={risks.after.notices} />
            </>
          )}
        </QueryCard>
        {!query.error && (
          <QueryCard title="Parts of the VaR" note="The largest changes first" query={query} pick={both} missing={null}>
            {(risks) => <Parts {...risks} />}
          </QueryCard>
        )}
      </div>
      {!query.error && <TradedLimits {...props} trades={trades} />}
      <div className="pair">
        <Card title="Find a hedge" note="The trade in one series that leaves the least risk, on top of those above">
          <Form inline action="Add the hedge" submit={hedge}>
            <SymbolField label="Hedge with" name="hedge" required />
            <Field label="Contract multiplier" name="multiplier" type="number" step="any" placeholder="1" />
            <Menu
              label="Least"
              name="minimise"
              options={[
                ["VOLATILITY", "Volatility"],
                ["VALUE_AT_RISK", "VaR"],
                ["EXPECTED_SHORTFALL", "ES"],
              ]}
            />
          </Form>
        </Card>
        <Card title="How it is measured" note="The same as on the tab Risk">
          <MeasureControls measure={measure} />
        </Card>
      </div>
    </>
  );
}
