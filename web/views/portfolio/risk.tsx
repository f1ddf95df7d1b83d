import { type Query, useQuery } from "../../api/use-query.ts";
import { counted, fixed, type Money, moneyIn, percent, share, sharesOf, shortPercent } from "../../format.ts";
import {
  BenchmarkDocument,
  MarginalShortfallDocument,
  type PartsFragment,
  PortfolioRiskDocument,
  RiskChangeDocument,
  StoredPortfolioRiskDocument,
  type TotalsFragment,
} from "../../generated/graphql.ts";
import { HoldingName } from "../../parts/badges.tsx";
import { Card, Heading, QueryCard, type Tile, Tiles } from "../../parts/card.tsx";
import { ParamSwitch } from "../../parts/controls.tsx";
import { Form, SymbolField } from "../../parts/fields.tsx";
import { Notices } from "../../parts/notices.tsx";
import { Empty, Loaded } from "../../parts/states.tsx";
import { Table } from "../../parts/table.tsx";
import { adjust, linkTo, type Params } from "../../state/place.ts";
import { METHODS, type TabProps } from "./book.ts";
import { Limits } from "./limits.tsx";
import { MeasureControls } from "./measure.tsx";

const TAG = "tag:";

/** These say how a book is always measured, and not that something is wrong today, so they need not come first. */
const STANDING = ["ASYNCHRONOUS_CLOSES", "HISTORY_FILLED", "SIMULATED_DATA"];

/** The parameter `by` is "currency", a tag's key after its prefix, or nothing for each series. */
function tagVariables({ by = "" }: Params) {
  return { byTag: by.startsWith(TAG), tag: by.slice(TAG.length) };
}

export const howMeasured = ({ horizon, originDate, method }: TotalsFragment) =>
  `Over ${counted(horizon, "day")} from the close of ${originDate} · Method: ${METHODS[method]}`;

function totalTiles(risk: TotalsFragment, money: Money): (Tile | false)[] {
  const level = shortPercent(risk.confidence);
  const inMoney = Boolean(risk.currency);
  const ofValue = (part: number | null | undefined, otherwise: string) =>
    inMoney && part != null ? `${percent(part)} of value` : otherwise;
  return [
    inMoney && ["Value", money.plain(risk.value), "Futures and DV01s have none"],
    [`VaR ${level}`, money.plain(risk.valueAtRisk), ofValue(risk.valueAtRiskShare, "A loss")],
    [`ES ${level}`, money.plain(risk.expectedShortfall), ofValue(risk.expectedShortfallShare, "Mean loss beyond VaR")],
    ["Volatility", money.plain(risk.volatility), "Of the profit over the horizon"],
  ];
}

function Contributions(props: { risk: PartsFragment; query: Query<unknown>; money: Money; params: Params }) {
  const { risk, money } = props;
  const by = props.params.by ?? "";
  const groups = by.startsWith(TAG) ? (risk.byTag ?? []) : by === "currency" ? risk.byCurrency : risk.bySymbol;
  const options = [
    ["", "Series"],
    ["currency", "Currency"],
    ...risk.tagKeys.map((key) => [TAG + key, key] as const),
  ] as const;
  return (
    <Card
      title="Contributions"
      note="Each part's expected loss when the portfolio loses its VaR, or more for ES. They add up; a hedge's is negative."
      queries={[props.query]}
      tools={<ParamSwitch label="Group by" name="by" options={options} value={by} />}
    >
      <Table
        rows={groups}
        file="Contributions"
        columns={[
          {
            name: options.find(([value]) => value === by)?.[1] ?? "Group",
            value: ({ name }) => name,
            show: ({ name }) => (by ? (name ?? "Untagged") : <HoldingName symbol={name} />),
          },
          { name: "Value", value: (group) => group.value, format: money.plain },
          { name: "Part of VaR", value: (group) => group.valueAtRiskContribution, format: money.plain, bars: true },
          { name: "Share of VaR", value: (group) => group.shareOfValueAtRisk, format: share },
          { name: "Part of ES", value: (group) => group.expectedShortfallContribution, format: money.plain },
        ]}
      />
    </Card>
  );
}

function Change({ measure: { name, asOf, confidence }, money }: TabProps) {
  const query = useQuery(RiskChangeDocument, { name, asOf, confidence }, { keep: true });
  return (
    <QueryCard
      title="Since the day before"
      note={`Why the one-day ${shortPercent(confidence)} VaR of the default method and model moved`}
      query={query}
      pick={({ portfolio }) =>
        portfolio?.riskChange?.now.change && { ...portfolio.riskChange.now.change, ...portfolio.riskChange }
      }
      missing={<Empty title="There is no day before to compare with" />}
    >
      {({ before, now, ...change }) => (
        <>
          <Table
            rows={[
              [`VaR on ${before.originDate}`, money.plain(change.previous)],
              ["Trades", money.signed(change.positions)],
              ["Volatility", money.signed(change.volatility)],
              ["Prices, correlations and the rest", money.signed(change.rest)],
              ["VaR now", money.plain(now.valueAtRisk)],
            ]}
            columns={[
              { name: "Cause", value: ([cause]) => cause },
              { name: "VaR", format: money.plain, show: ([, amount]) => amount },
            ]}
          />
          <p className={now.exceeded ? "failure" : "muted"}>
            The day's profit was {money.signed(now.profit)}
            {now.exceeded ? ", a loss beyond the VaR." : "."}
          </p>
        </>
      )}
    </QueryCard>
  );
}

function Benchmark({ measure: { name, asOf, method, model }, money, params: { benchmark: symbol = "" } }: TabProps) {
  const query = useQuery(BenchmarkDocument, { name, asOf, method, model, symbol }, { skip: !symbol });
  const tail = useQuery(MarginalShortfallDocument, { name, asOf, symbol }, { skip: !query.data?.portfolio });
  return (
    <Card title="Against a benchmark" note="As forecast for the next day" queries={symbol ? [query, tail] : undefined}>
      <Form key={symbol} inline action="Compare" submit={({ text }) => adjust({ benchmark: text("benchmark") })}>
        <SymbolField label="Benchmark" name="benchmark" defaultValue={symbol} />
      </Form>
      {symbol && (
        <Loaded query={query} pick={({ portfolio }) => portfolio?.benchmark}>
          {({ beta, correlation, equivalentValue, trackingError, notices }) => (
            <>
              <Tiles
                tiles={[
                  ["Beta", fixed(beta), `Like ${money.plain(equivalentValue)} of ${symbol}`],
                  ["Correlation", fixed(correlation), "Of the two profits"],
                  ["Tracking error", share(trackingError), "A year"],
                  [
                    "Marginal shortfall",
                    money.plain(tail.data?.portfolio?.marginalExpectedShortfall.loss),
                    tail.error?.message ?? "Mean loss on its worst 5% of days",
                  ],
                ]}
              />
              <Notices notices={notices} />
            </>
          )}
        </Loaded>
      )}
    </Card>
  );
}

export function RiskTab(props: TabProps) {
  const { book, measure, money, params } = props;
  const query = useQuery(PortfolioRiskDocument, { ...measure, ...tagVariables(params) }, { keep: true });
  const risk = query.error ? undefined : query.data?.portfolio?.risk;
  const standing = risk?.notices.filter(({ code }) => STANDING.includes(code)) ?? [];
  // The account of how a file was read is with the positions.
  const ofBook = book.notices.filter(({ code }) => ["CURRENCY_ASSUMED", "VALUE_MISMATCH"].includes(code));
  return (
    <>
      <QueryCard
        title="Risk"
        note={risk && howMeasured(risk)}
        query={query}
        pick={() => risk}
        tools={<MeasureControls measure={measure} />}
      >
        {(found) => (
          <>
            <Tiles tiles={totalTiles(found, money)} />
            <Notices notices={[...found.notices.filter((notice) => !standing.includes(notice)), ...ofBook]} />
          </>
        )}
      </QueryCard>
      <Limits {...props} />
      {risk && (
        <>
          <Contributions risk={risk} query={query} money={money} params={params} />
          {standing.length > 0 && (
            <Card title="What these figures rest on">
              <Notices notices={standing} />
            </Card>
          )}
          <div className="trio even">
            <Change {...props} />
            <QueryCard
              title="Worst scenarios"
              note="Behind the VaR. Filtered ones are past days at today's volatilities."
              query={query}
              pick={() => risk.worstScenarios}
              missing={<Empty title="One day of a DCC has no scenarios" />}
            >
              {(scenarios) => (
                <Table
                  rows={scenarios}
                  columns={[
                    { name: "Made from", value: ({ date }) => date ?? "A simulated path" },
                    { name: "Profit", value: ({ profit }) => profit, format: money.signed },
                  ]}
                />
              )}
            </QueryCard>
            <Benchmark {...props} />
          </div>
        </>
      )}
    </>
  );
}

/** Weights without a currency are shown as shares: of their sum, or of their sizes where they sum to nothing. */
function moneyOf({ currency, value, bySymbol }: TotalsFragment & PartsFragment): [Money, string] {
  if (currency) return [moneyIn(currency), `In ${currency}`];
  const sizes = bySymbol.reduce((sum, group) => sum + Math.abs(group.value), 0);
  if (value > 1e-9 * sizes) return [sharesOf(value), "As shares of the portfolio's value"];
  return sizes > 0
    ? [sharesOf(sizes), "As shares of the weights' sizes, long plus short"]
    : [moneyIn("XXX"), "In the units of the DV01s"];
}

/** What a job of `measurePortfolioRisk` made. */
export function StoredRisk({ id, params }: { id: string; params: Params }) {
  const query = useQuery(StoredPortfolioRiskDocument, { id, ...tagVariables(params) }, { keep: true });
  return (
    <Loaded query={query} pick={({ portfolioRisk }) => portfolioRisk}>
      {(risk) => {
        const [money, units] = moneyOf(risk);
        const name = risk.portfolioName;
        return (
          <>
            <Heading title={name ?? "A portfolio of weights"} note={`A stored result · ${units}`}>
              {name && <a href={linkTo("portfolio", { name })}>The portfolio as it is now</a>}
            </Heading>
            <div className="stack">
              <Card title="Risk" note={howMeasured(risk)} queries={[query]}>
                <Tiles tiles={totalTiles(risk, money)} />
                <Notices notices={risk.notices} />
              </Card>
              <Contributions risk={risk} query={query} money={money} params={params} />
            </div>
          </>
        );
      }}
    </Loaded>
  );
}
