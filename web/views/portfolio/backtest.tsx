import { request } from "../../api/client.ts";
import { narrowed, useQuery } from "../../api/use-query.ts";
import { inMoney } from "../../charts/breaches.ts";
import { daysBefore, moneyIn } from "../../format.ts";
import {
  PortfolioBacktestSummaryDocument,
  PortfolioCoverageDocument,
  type PortfolioMethod,
  PortfolioVerdictDocument,
  RunPortfolioBacktestDocument,
  type RunPortfolioBacktestInput,
} from "../../generated/graphql.ts";
import { pretrained } from "../../models.ts";
import { Checks, type Entries, Field, Menu } from "../../parts/fields.tsx";
import { Empty, Loaded } from "../../parts/states.tsx";
import { follow, SettingsForm, Workbench } from "../../parts/workbench.tsx";
import type { Params } from "../../state/place.ts";
import { Findings, type Source } from "../backtests/findings.tsx";
import { ConfidencesField, confidencesOf } from "../backtests/walk.tsx";
import { type Book, latestClose, METHODS, type TabProps } from "./book.ts";
import { useHoldingModels } from "./measure.tsx";

const SOURCE: Source = {
  useVerdict: ({ id }) =>
    narrowed(useQuery(PortfolioVerdictDocument, { id }), (data) => data.portfolioBacktest?.verdict),
  useCoverages(each) {
    const { id = "", confidence = 0 } = each.at(0) ?? {};
    const query = useQuery(PortfolioCoverageDocument, { id, confidence }, { skip: !id });
    return each.map(({ label }) =>
      narrowed(query, (data) => data.portfolioBacktest?.results.find((result) => result.label === label)?.coverage),
    );
  },
};

function BacktestForm({ book, input }: { book: Book; input?: Partial<RunPortfolioBacktestInput> }) {
  const first: Partial<RunPortfolioBacktestInput> = { methods: ["FILTERED_HISTORICAL", "HISTORICAL"] };
  const { portfolio: _, testFrom, to, horizon = 1, refitEvery, confidences, methods, ...others } = input ?? first;
  const end = latestClose(book);
  const models = useHoldingModels();
  async function submit(entries: Entries, kept: Partial<typeof others>) {
    const input = {
      ...kept,
      ...(entries.has("checkpoint") && { model: pretrained(entries.text("checkpoint")) }),
      portfolio: book.name,
      methods: entries.list("methods") as PortfolioMethod[],
      testFrom: entries.text("testFrom") ?? "",
      to: entries.text("to"),
      horizon: entries.number("horizon"),
      refitEvery: entries.number("refitEvery"),
      confidences: confidencesOf(entries),
    };
    follow("portfolio", await request(RunPortfolioBacktestDocument, { input }), { name: book.name, tab: "backtest" });
  }
  return (
    <SettingsForm action="Run backtest" others={others} submit={submit}>
      <Checks
        label="Methods"
        name="methods"
        options={Object.entries(METHODS)}
        checked={methods ?? Object.keys(METHODS)}
      />
      {models.length > 1 && !others.model && <Menu label="Model" name="checkpoint" options={models} />}
      <Field
        label="Test from"
        name="testFrom"
        type="date"
        required
        defaultValue={testFrom ?? (end && daysBefore(end, 730))}
      />
      <Field label="To (optional)" name="to" type="date" defaultValue={to} />
      <div className="halves">
        <Field label="Horizon, days" name="horizon" type="number" min={1} defaultValue={horizon} />
        <Field
          label="Refit every, days"
          name="refitEvery"
          type="number"
          min={1}
          placeholder="250"
          defaultValue={refitEvery}
        />
      </div>
      <ConfidencesField confidences={confidences} />
    </SettingsForm>
  );
}

export function PortfolioBacktestResult({ id, params }: { id: string; params: Params }) {
  return (
    <Loaded
      query={useQuery(PortfolioBacktestSummaryDocument, { id })}
      pick={({ portfolioBacktest }) => portfolioBacktest}
    >
      {({ portfolioName, currency, horizon, results, notices, ...tested }) => (
        <Findings
          id={id}
          source={SOURCE}
          subject={`The positions of ${portfolioName} when it was run`}
          tested={{ ...tested, frequency: "DAILY", horizons: [horizon], labels: results.map(({ label }) => label) }}
          outcomes={inMoney(moneyIn(currency))}
          loss={moneyIn(currency).plain}
          notices={notices}
          params={params}
        />
      )}
    </Loaded>
  );
}

export function BacktestTab({ book, params }: TabProps) {
  return (
    <Workbench<RunPortfolioBacktestInput>
      view="portfolio"
      params={params}
      base={{ name: book.name, tab: "backtest" }}
      types={["PortfolioBacktest"]}
      lists={({ portfolio }) => portfolio === book.name}
      detail={({ testFrom }) => `From ${testFrom}`}
      form={(_, input) => <BacktestForm book={book} input={input} />}
      result={(id) => <PortfolioBacktestResult id={id} params={params} />}
      empty={
        <Empty title="No backtest yet">
          Press “Run backtest” to hold today's positions through the past, and check their VaR.
        </Empty>
      }
    />
  );
}
