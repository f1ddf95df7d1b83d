import { useRef } from "react";
import { useQuery } from "../../api/use-query.ts";
import { Chart } from "../../charts/chart.tsx";
import { plotChart } from "../../charts/plot.ts";
import { fixed, type Money, NONE, percent, shortPercent, signedPercent } from "../../format.ts";
import {
  type MoveInput,
  NamedReplaysDocument,
  ReplayDocument,
  ShockDocument,
  type StressedFragment,
  type StressOutcomeFragment,
  WorstPeriodsDocument,
} from "../../generated/graphql.ts";
import { Badge, HoldingName } from "../../parts/badges.tsx";
import { Card, Tiles } from "../../parts/card.tsx";
import { listIn, listText, ParamDate } from "../../parts/controls.tsx";
import { Check, type Entries, Field, Form, SymbolField } from "../../parts/fields.tsx";
import { Notices } from "../../parts/notices.tsx";
import { Failure, Loaded } from "../../parts/states.tsx";
import { Choose, Table } from "../../parts/table.tsx";
import { adjust } from "../../state/place.ts";
import { heldSymbols, type TabProps } from "./book.ts";
import { MoveFields, moveText, useMove } from "./moves.tsx";

const ESTIMATED = <Badge tone="warn">Estimated</Badge>;

function Outcome({ result, money, title }: { result: StressOutcomeFragment; money: Money; title: string }) {
  const { profit, profitShare, path, worstPoint, holdings, explainedShare } = result;
  const plot = { name: "Profit", x: path.map(({ date }) => date), y: path.map((point) => point.profit) };
  return (
    <>
      <Tiles
        tiles={[
          [
            "Profit",
            money.signed(profit),
            profitShare == null ? "At the end" : `${signedPercent(profitShare, 1)} of value`,
          ],
          worstPoint && ["At its worst", money.signed(worstPoint.profit), `On ${worstPoint.date}`],
          result.estimated &&
            explainedShare != null && ["Explained by data", percent(explainedShare, 0), "Of the positions' risk"],
        ]}
      />
      {path.length > 2 && (
        <Chart
          label={`Profit by date: ${title}`}
          height={180}
          figure={plotChart({
            plots: [{ ...plot, shape: "area" }],
            formats: [money.signed, money.short],
            fromZero: true,
          })}
        />
      )}
      <Table
        rows={holdings.filter((holding) => holding.symbol || holding.profit).sort((a, b) => a.profit - b.profit)}
        first={8}
        file={title}
        columns={[
          {
            name: "Position",
            value: ({ symbol, currency }) => symbol ?? `${currency} cash`,
            show: ({ symbol, currency, estimated }) => (
              <>
                <HoldingName symbol={symbol} currency={currency} /> {estimated && ESTIMATED}
              </>
            ),
          },
          { name: "Move", format: fixed, show: moveText },
          { name: "Profit", value: (holding) => holding.profit, format: money.signed, bars: true },
        ]}
      />
      <Notices notices={result.notices} />
    </>
  );
}

function Shock({ book, measure: { name, asOf }, money, params }: TabProps) {
  const moves = listIn<MoveInput>(params.moves);
  const spread = params.alone === undefined;
  const query = useQuery(ShockDocument, { name, asOf, moves, spread }, { skip: moves.length === 0, keep: true });
  const moveOf = useMove();
  const without = (symbol: string) => moves.filter((move) => move.symbol !== symbol);
  function add(entries: Entries) {
    const move = moveOf(entries);
    adjust({ moves: listText([...without(move.symbol), move]) });
  }
  return (
    <Card title="Shock" note="Moves of your own choosing, all at once" queries={moves.length > 0 ? [query] : undefined}>
      <Form inline action="Apply the move" submit={add}>
        <MoveFields move={{ symbol: heldSymbols(book)[0], change: -0.1 }} />
      </Form>
      <div className="tools">
        <Check
          label="Other holdings follow, as they usually do"
          checked={spread}
          onChange={() => adjust({ alone: spread ? "1" : undefined })}
        />
        {moves.map((move) => (
          <button
            key={move.symbol}
            type="button"
            title="Remove this move"
            onClick={() => adjust({ moves: listText(without(move.symbol)) })}
          >
            {move.symbol} {moveText(move)} ×
          </button>
        ))}
      </div>
      {moves.length > 0 && (
        <Loaded query={query} pick={({ portfolio }) => portfolio?.shock}>
          {(result) => <Outcome result={result} money={money} title="Shock" />}
        </Loaded>
      )}
    </Card>
  );
}

interface Span {
  readonly title: string;
  readonly from: string;
  readonly to: string;
  readonly result: StressedFragment;
}

export function StressTab(props: TabProps) {
  const { measure, money, params } = props;
  const shared = { name: measure.name, asOf: measure.asOf, proxies: params.proxy ? [params.proxy] : undefined };
  const named = useQuery(NamedReplaysDocument, shared);
  const searched = useQuery(WorstPeriodsDocument, shared);
  const replays = named.data?.portfolio?.namedReplays ?? [];
  const worst = searched.data?.portfolio?.worstPeriods;
  const found = [
    ["Worst day", worst?.day],
    ["Worst 10 days", worst?.tenDays],
    ["Worst year", worst?.year],
  ] as const;
  const spans: Span[] = [
    ...replays
      .flatMap(({ result, ...span }) => (result ? [{ ...span, result }] : []))
      .sort((a, b) => a.result.profit - b.result.profit),
    ...found.flatMap(([title, result]) =>
      result?.from && result.to ? [{ title, from: result.from, to: result.to, result }] : [],
    ),
  ];
  const uncovered = replays.filter(({ result }) => !result).map(({ title }) => title);
  const { from = "", to = "" } = params.from && params.to ? params : named.loading ? {} : (spans[0] ?? {});
  const isChosen = (span: Span) => span.from === from && span.to === to;
  const title = spans.find(isChosen)?.title ?? `${from} to ${to}`;
  const replay = useQuery(ReplayDocument, { ...shared, from, to }, { skip: !from });
  const detail = useRef<HTMLDivElement>(null);
  function show({ from, to }: Span) {
    adjust({ from, to });
    detail.current?.scrollIntoView({ block: "nearest" });
  }
  const stressed = worst?.inWildestYear;

  return (
    <div className="pair top">
      <div className="stack">
        <Card
          title="Past crises"
          note="What today's positions would have made, held through each"
          queries={[named, searched]}
        >
          <Loaded query={named} pick={() => spans}>
            {(rows) => (
              <Table
                rows={rows}
                first={20}
                file="Past crises"
                isChosen={isChosen}
                columns={[
                  {
                    name: "Span",
                    value: (span) => span.title,
                    show: (span) => (
                      <>
                        <Choose chosen={isChosen(span)} choose={() => show(span)}>
                          {span.title}
                        </Choose>
                        <small>
                          {span.from} to {span.to} {span.result.estimated && ESTIMATED}
                        </small>
                      </>
                    ),
                  },
                  { name: "Profit", value: ({ result }) => result.profit, format: money.signed, bars: true },
                  {
                    name: "Of value",
                    value: ({ result }) => result.profitShare,
                    format: (part) => (part == null ? NONE : signedPercent(part, 1)),
                  },
                ]}
              />
            )}
          </Loaded>
          <Failure error={named.error ? undefined : searched.error} retry={searched.reload} />
          {stressed && (
            <p className="remark">
              In the wildest year, {stressed.from} to {stressed.to}, the one-day {shortPercent(worst.confidence)} VaR of
              these positions is {money.plain(stressed.valueAtRisk)} and their ES{" "}
              {money.plain(stressed.expectedShortfall)}. {stressed.estimated && ESTIMATED}
            </p>
          )}
          <Notices notices={worst?.notices ?? []} />
          {uncovered.length > 0 && <p className="remark">The data do not cover: {uncovered.join("; ")}.</p>}
          <Form key={params.proxy} inline action="Use it" submit={({ text }) => adjust({ proxy: text("proxy") })}>
            <SymbolField label="Stand-ins: a longer series" name="proxy" defaultValue={params.proxy} />
            <ParamDate label="Positions valued as of" name="asOf" />
          </Form>
        </Card>
      </div>
      <div className="stack">
        <Shock {...props} />
        <div ref={detail}>
          {" "}
          <Card
            title={from ? `Replay: ${title}` : "Replay"}
            note="From the close of the first date"
            queries={from ? [replay] : undefined}
          >
            <Form
              key={from + to}
              inline
              action="Replay"
              submit={({ text }) => adjust({ from: text("from"), to: text("to") })}
            >
              <Field label="From" name="from" type="date" required defaultValue={from} />
              <Field label="To" name="to" type="date" required defaultValue={to} />
            </Form>
            {from && (
              <Loaded query={replay} pick={({ portfolio }) => portfolio?.replay}>
                {(result) => <Outcome result={result} money={money} title={title} />}
              </Loaded>
            )}
          </Card>
        </div>
      </div>
    </div>
  );
}
