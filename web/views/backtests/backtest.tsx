import { useState } from "react";
import { request } from "../../api/client.ts";
import { firstChoice, hasReturns, type Series } from "../../api/use-catalog.ts";
import { narrowed, useQueries, useQuery } from "../../api/use-query.ts";
import { RETURNS } from "../../charts/breaches.ts";
import { significant } from "../../format.ts";
import {
  BacktestCoverageDocument,
  BacktestSummaryDocument,
  BacktestVerdictDocument,
  RunBacktestDocument,
  type RunBacktestInput,
} from "../../generated/graphql.ts";
import { SeriesName } from "../../parts/badges.tsx";
import { Field, Menu, seriesOptions } from "../../parts/fields.tsx";
import { Empty, Loaded } from "../../parts/states.tsx";
import { follow, Workbench } from "../../parts/workbench.tsx";
import type { Params } from "../../state/place.ts";
import { byModel, Findings, type Source } from "./findings.tsx";
import { BacktestHeading, modelCount, usualStart, WalkForm } from "./walk.tsx";

const SOURCE: Source = {
  useVerdict: (variables) =>
    narrowed(useQuery(BacktestVerdictDocument, variables), ({ backtest }) => backtest?.verdict),
  useCoverages: (each) =>
    useQueries(BacktestCoverageDocument, each).map((query) =>
      narrowed(query, ({ backtest }) => backtest?.results[0]?.coverage),
    ),
};

function BacktestForm({ catalog, input = {} }: { catalog: readonly Series[]; input?: Partial<RunBacktestInput> }) {
  const { symbol: tested, testFrom, ...walk } = input;
  const [symbol, setSymbol] = useState(tested ?? firstChoice(catalog).symbol);
  const series = catalog.find((each) => each.symbol === symbol);
  const start = symbol === tested ? testFrom : series && usualStart(series);
  return (
    <WalkForm
      action="Run backtest"
      input={walk}
      submit={async ({ text }, walk) =>
        follow(
          "backtest",
          await request(RunBacktestDocument, { input: { ...walk, symbol, testFrom: text("testFrom") ?? "" } }),
        )
      }
    >
      <Menu
        label="Series"
        options={seriesOptions(catalog.filter(hasReturns), [symbol])}
        value={symbol}
        onChange={({ target }) => setSymbol(target.value)}
      />
      <Field key={symbol} label="Test from" name="testFrom" type="date" required defaultValue={start} />
    </WalkForm>
  );
}

function BacktestResult({ id, params }: { id: string; params: Params }) {
  return (
    <Loaded query={useQuery(BacktestSummaryDocument, { id })} pick={({ backtest }) => backtest}>
      {(backtest) => (
        <Findings
          id={id}
          source={SOURCE}
          subject={<SeriesName series={backtest.index} linked />}
          tested={backtest}
          outcomes={RETURNS}
          loss={significant}
          notices={byModel(backtest.notices)}
          params={params}
        />
      )}
    </Loaded>
  );
}

export function BacktestView({ params }: { params: Params }) {
  return (
    <>
      <BacktestHeading current="backtest" />
      <Workbench<RunBacktestInput>
        view="backtest"
        params={params}
        types={["Backtest"]}
        detail={modelCount}
        form={(catalog, input) => <BacktestForm catalog={catalog} input={input} />}
        result={(id) => <BacktestResult id={id} params={params} />}
        empty={<Empty title="No backtest yet">Press “Run backtest” to see which model to trust.</Empty>}
      />
    </>
  );
}
