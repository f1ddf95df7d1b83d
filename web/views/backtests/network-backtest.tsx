import { request } from "../../api/client.ts";
import { firstMarkets, hasReturns, type Series } from "../../api/use-catalog.ts";
import { useQuery } from "../../api/use-query.ts";
import { Chart } from "../../charts/chart.tsx";
import { colourAt } from "../../charts/palette.ts";
import { type Plot, plotChart } from "../../charts/plot.ts";
import {
  count,
  counted,
  daysBefore,
  fixed,
  percent,
  pValue,
  share,
  shortNumber,
  shortPercent,
  signedPercent,
} from "../../format.ts";
import {
  NetworkBacktestForecastsDocument,
  NetworkBacktestScoresDocument,
  NetworkBacktestTradingDocument,
  type ReturnModel,
  RunNetworkBacktestDocument,
  type RunNetworkBacktestInput,
} from "../../generated/graphql.ts";
import { QueryCard } from "../../parts/card.tsx";
import { ParamMenu } from "../../parts/controls.tsx";
import { Checks, type Entries, Field, seriesOptions } from "../../parts/fields.tsx";
import { Notices } from "../../parts/notices.tsx";
import { Empty } from "../../parts/states.tsx";
import { Choose, type Column, Table } from "../../parts/table.tsx";
import { follow, SettingsForm, Workbench } from "../../parts/workbench.tsx";
import { adjust, type Params } from "../../state/place.ts";
import { BacktestHeading, modelCount } from "./walk.tsx";

const MODELS: Record<ReturnModel, string> = {
  NAR_GARCH: "NAR-GARCH",
  VAR_GARCH: "VAR-GARCH",
  ARMA_GARCH: "ARMA-GARCH",
  AR: "AR",
};
const ORDER = Object.keys(MODELS) as ReturnModel[];

const plotOf = (model: ReturnModel) => ({ name: MODELS[model], colour: colourAt(ORDER.indexOf(model)) });

function NetworkBacktestForm({
  catalog,
  input = {},
}: {
  catalog: readonly Series[];
  input?: Partial<RunNetworkBacktestInput>;
}) {
  // Forecasts are made before each open, so a market needs its hours.
  const markets = catalog.filter((series) => hasReturns(series) && series.exchange);
  const { symbols = firstMarkets(markets), models, testFrom, to, window = 250, refitEvery = 20, ...others } = input;
  const [end] = catalog.flatMap(({ symbol, lastDate }) => (symbols.includes(symbol) ? lastDate : [])).sort();
  async function submit({ list, text, number }: Entries, kept: Partial<typeof others>) {
    const input = {
      ...kept,
      symbols: list("symbols"),
      models: ORDER.filter((model) => list("models").includes(model)),
      testFrom: text("testFrom") ?? "",
      to: text("to"),
      window: number("window"),
      refitEvery: number("refitEvery"),
    };
    follow("network-backtest", await request(RunNetworkBacktestDocument, { input }));
  }
  return (
    <SettingsForm action="Run backtest" others={others} submit={submit}>
      <Checks
        label="Markets, of those with an exchange"
        name="symbols"
        options={seriesOptions(markets, symbols)}
        checked={symbols}
      />
      <Checks label="Models" name="models" options={Object.entries(MODELS)} checked={models ?? ORDER} />
      <Field
        label="Test from"
        name="testFrom"
        type="date"
        required
        defaultValue={testFrom ?? (end && daysBefore(end, 365))}
      />
      <Field label="To (optional)" name="to" type="date" defaultValue={to} />
      <div className="halves">
        <Field label="Window, days" name="window" type="number" min={1} defaultValue={window} />
        <Field label="Refit every, days" name="refitEvery" type="number" min={1} defaultValue={refitEvery} />
      </div>
    </SettingsForm>
  );
}

function Forecasts({ id, symbol }: { id: string; symbol: string }) {
  return (
    <QueryCard
      title={`Forecasts of ${symbol}`}
      note="Each made before that day's open, as shares of value"
      query={useQuery(NetworkBacktestForecastsDocument, { id, symbol })}
      pick={({ networkBacktest }) => networkBacktest?.results}
    >
      {(results) => {
        const plots: Plot[] = [
          {
            name: "Return",
            x: results[0].targetDates,
            y: results[0].actual.map(Math.expm1),
            shape: "bars",
            colour: "faint",
          },
          ...results.map(({ model, targetDates, forecast }) => ({
            ...plotOf(model),
            x: targetDates,
            y: forecast.map(Math.expm1),
          })),
        ];
        return (
          <Chart
            label={`Forecast returns of ${symbol}`}
            figure={plotChart({ plots, formats: [signedPercent, shortPercent] })}
            height={300}
          />
        );
      }}
    </QueryCard>
  );
}

function Trading({ id, symbol, cost }: { id: string; symbol: string; cost: number }) {
  const costs = { buyRate: cost / 10_000, sellRate: cost / 10_000 };
  const options = [0, 1, 5, 10].map((each) => [String(each), each ? `${each} bp each way` : "No costs"] as const);
  return (
    <QueryCard
      title={`Trading ${symbol} on them`}
      note="One unit from the open to the close, on days with a forecast in the tails. The profit is in index points."
      query={useQuery(NetworkBacktestTradingDocument, { id, symbol, costs })}
      pick={({ networkBacktest }) => networkBacktest?.results}
      tools={<ParamMenu label="Costs" name="cost" options={options} value={cost} />}
    >
      {(results) => {
        const plots = results
          .filter(({ trading }) => trading.trades > 0)
          .map(({ model, trading }): Plot => {
            let total = 0;
            return {
              ...plotOf(model),
              shape: "steps",
              x: trading.dates,
              y: trading.profits.map((profit) => (total += profit)),
            };
          });
        return (
          <>
            {plots.length > 0 && (
              <Chart
                label={`Profit so far from trading ${symbol}`}
                figure={plotChart({ plots, formats: [fixed, shortNumber] })}
              />
            )}
            <Table
              rows={results}
              columns={[
                { name: "Model", value: ({ model }) => MODELS[model] },
                { name: "Trades", value: ({ trading }) => trading.trades, format: count },
                { name: "Won", value: ({ trading }) => trading.winRate, format: share },
                {
                  name: "Mean return",
                  value: ({ trading }) => trading.meanReturn,
                  format: (value) => signedPercent(value, 3),
                },
              ]}
            />
            <Notices notices={results.flatMap(({ trading }) => trading.notices)} />
          </>
        );
      }}
    </QueryCard>
  );
}

function NetworkBacktestResult({ id, params }: { id: string; params: Params }) {
  const query = useQuery(NetworkBacktestScoresDocument, { id });
  const results = query.data?.networkBacktest?.results ?? [];
  const symbols = [...new Set(results.map(({ symbol }) => symbol))];
  const chosen = symbols.find((symbol) => symbol === params.series) ?? symbols[0];
  const scoreOf = (symbol: string, model: ReturnModel) =>
    results.find((each) => each.symbol === symbol && each.model === model);
  const column = (model: ReturnModel): Column<string> => ({
    name: MODELS[model],
    value: (symbol) => Math.sqrt(scoreOf(symbol, model)?.mse ?? Number.NaN),
    format: percent,
    show(symbol) {
      const { mse = Number.NaN, relativeMse, dieboldMariano } = scoreOf(symbol, model) ?? {};
      const isCompared = model !== "ARMA_GARCH" && relativeMse != null;
      return (
        <>
          {percent(Math.sqrt(mse), 3)}
          <small>{isCompared ? `× ${fixed(relativeMse, 3)}, p ${pValue(dieboldMariano?.pValue)}` : "\u00a0"}</small>
        </>
      );
    },
  });
  return (
    <>
      <QueryCard
        title="Forecast errors"
        note="The root mean squared error. Below it, the squared error over ARMA-GARCH's, and Diebold-Mariano's p-value: under 1 is better."
        query={query}
        pick={({ networkBacktest }) => networkBacktest}
      >
        {({ notices }) => (
          <>
            <Table
              rows={symbols}
              isChosen={(symbol) => symbol === chosen}
              file="Forecast errors"
              columns={[
                {
                  name: "Market",
                  value: (symbol) => symbol,
                  show: (symbol) => (
                    <>
                      <Choose chosen={symbol === chosen} choose={() => adjust({ series: symbol })}>
                        {symbol}
                      </Choose>
                      <small>{counted(results.find((each) => each.symbol === symbol)?.observations ?? 0, "day")}</small>
                    </>
                  ),
                },
                ...ORDER.filter((model) => scoreOf(chosen, model)).map(column),
              ]}
            />
            <Notices notices={notices} />
          </>
        )}
      </QueryCard>
      {chosen && <Forecasts id={id} symbol={chosen} />}
      {chosen && <Trading id={id} symbol={chosen} cost={Number(params.cost ?? 0)} />}
    </>
  );
}

export function NetworkBacktestView({ params }: { params: Params }) {
  return (
    <>
      <BacktestHeading current="network-backtest" />
      <Workbench<RunNetworkBacktestInput>
        view="network-backtest"
        params={params}
        types={["NetworkBacktest"]}
        detail={modelCount}
        form={(catalog, input) => <NetworkBacktestForm catalog={catalog} input={input} />}
        result={(id) => <NetworkBacktestResult id={id} params={params} />}
        empty={
          <Empty title="No backtest of a network yet">
            Press “Run backtest” to set NAR-GARCH against simpler models.
          </Empty>
        }
      />
    </>
  );
}
