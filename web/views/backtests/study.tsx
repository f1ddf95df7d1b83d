import { request } from "../../api/client.ts";
import { firstMarkets, hasReturns, type Series } from "../../api/use-catalog.ts";
import { narrowed, useQueries, useQuery } from "../../api/use-query.ts";
import { RETURNS } from "../../charts/breaches.ts";
import { count, fixed, NONE, percent, shortPercent, significant } from "../../format.ts";
import {
  type RunBacktestStudyInput,
  RunStudyDocument,
  StudyCoverageDocument,
  StudyStandingsDocument,
  type StudyStandingsQuery,
  StudySummaryDocument,
  type StudySummaryQuery,
  StudyVerdictDocument,
} from "../../generated/graphql.ts";
import { SeriesName } from "../../parts/badges.tsx";
import { QueryCard } from "../../parts/card.tsx";
import { Checks, type Entries, Field, seriesOptions } from "../../parts/fields.tsx";
import { Notices } from "../../parts/notices.tsx";
import { Empty, Loaded } from "../../parts/states.tsx";
import { Choose, type Column, Table } from "../../parts/table.tsx";
import { follow, Workbench } from "../../parts/workbench.tsx";
import { adjust, type Params } from "../../state/place.ts";
import { byModel, ChoiceSwitches, chosenOf, Findings, type Source } from "./findings.tsx";
import { BacktestHeading, modelCount, WalkForm } from "./walk.tsx";

type Study = NonNullable<StudySummaryQuery["backtestStudy"]>;
type Standings = NonNullable<StudyStandingsQuery["backtestStudy"]>;

const SOURCE: Source = {
  useVerdict: (variables) =>
    narrowed(useQuery(StudyVerdictDocument, variables), (data) => data.backtestStudy?.series[0]?.verdict),
  useCoverages: (each) =>
    useQueries(StudyCoverageDocument, each).map((query) =>
      narrowed(query, (data) => data.backtestStudy?.series[0]?.results[0]?.coverage),
    ),
};

function StudyForm({ catalog, input }: { catalog: readonly Series[]; input?: Partial<RunBacktestStudyInput> }) {
  const { symbols = firstMarkets(catalog), testFrom, testDays, testFraction, ...walk } = input ?? { testDays: 500 };
  const testOf = ({ list, text, number }: Entries) => ({
    symbols: list("symbols"),
    testFrom: text("testFrom"),
    testDays: number("testDays"),
    testFraction: number("testFraction"),
  });
  return (
    <WalkForm
      action="Run study"
      input={walk}
      submit={async (entries, walk) =>
        follow("study", await request(RunStudyDocument, { input: { ...walk, ...testOf(entries) } }))
      }
    >
      <Checks
        label="Series"
        name="symbols"
        options={seriesOptions(catalog.filter(hasReturns), symbols)}
        checked={symbols}
      />
      <div className="halves">
        <Field label="Test the last days" name="testDays" type="number" min={1} defaultValue={testDays} />
        <Field
          label="Or this share"
          name="testFraction"
          type="number"
          step="any"
          min={0}
          max={1}
          defaultValue={testFraction}
        />
      </div>
      <Field label="Or test from" name="testFrom" type="date" defaultValue={testFrom} />
    </WalkForm>
  );
}

function Overall({ standings, confidence }: { standings: Standings; confidence?: number }) {
  const { leaderboard, comparisons } = standings;
  const best = leaderboard[0].label;
  const passes = (name: string, test: string): Column<Standings["leaderboard"][number]> => ({
    name: `${name} at ${shortPercent(confidence)}`,
    value({ passRates }) {
      const rate = passRates.find((each) => each.test === test && each.confidence === confidence);
      return rate && `${rate.passed} of ${rate.tested} pass`;
    },
  });
  function againstBest(label: string) {
    const ours = comparisons.find((each) => each.label === label && each.against === best);
    const theirs = comparisons.find((each) => each.label === best && each.against === label);
    const [better, worse] = ours ? [ours.better, ours.worse] : [theirs?.worse, theirs?.better];
    return better === undefined ? NONE : `${better} better, ${worse} worse`;
  }
  return (
    <Table
      rows={leaderboard}
      file="Study"
      columns={[
        { name: "Model", value: ({ label }) => label },
        { name: "Mean rank", value: ({ meanRank }) => meanRank, format: fixed },
        { name: "Wins", value: ({ wins }) => wins, format: count },
        { name: "In the set", value: ({ inclusionRate }) => inclusionRate, format: (rate) => percent(rate, 0) },
        { name: "Against the first", value: ({ label }) => againstBest(label) },
        confidence !== undefined && passes("Kupiec", "KUPIEC"),
        confidence !== undefined && passes("ES test", "ACERBI_SZEKELY"),
      ]}
    />
  );
}

function StudyFindings({ id, study, params }: { id: string; study: Study; params: Params }) {
  const { horizon, confidence } = chosenOf(study, params);
  const query = useQuery(StudyStandingsDocument, { id, horizon });
  const chosen = study.series.find(({ index }) => index.symbol === params.series) ?? study.series[0];
  const isChosen = ({ symbol }: { symbol: string }) => symbol === chosen.index.symbol;
  return (
    <>
      <QueryCard
        title={`Over ${count(study.series.length)} series`}
        note="“In the set” is the share of series on which a model cannot be told from the best. Better and worse are by Diebold-Mariano, at 5%."
        query={query}
        pick={({ backtestStudy }) => backtestStudy}
        tools={<ChoiceSwitches tested={study} frequency={chosen.frequency} params={params} />}
      >
        {(standings) => (
          <>
            <Overall standings={standings} confidence={confidence} />
            <Notices notices={study.notices} />
          </>
        )}
      </QueryCard>
      <QueryCard
        title="Ranks by series"
        note="Choose a series for its own backtest, below"
        query={query}
        pick={({ backtestStudy }) => backtestStudy}
      >
        {({ series, leaderboard }) => (
          <Table
            rows={series}
            isChosen={isChosen}
            first={8}
            file="Ranks by series"
            columns={[
              {
                name: "Series",
                value: ({ symbol }) => symbol,
                show: (row) => (
                  <Choose chosen={isChosen(row)} choose={() => adjust({ series: row.symbol })}>
                    {row.symbol}
                  </Choose>
                ),
              },
              { name: "Recommended", value: ({ verdict }) => verdict.recommended?.label },
              ...leaderboard.map(
                ({ label }): Column<Standings["series"][number]> => ({
                  name: label,
                  value: ({ verdict }) => verdict.leaderboard.find((each) => each.label === label)?.rank,
                  format: count,
                }),
              ),
            ]}
          />
        )}
      </QueryCard>
      <Findings
        id={id}
        symbol={chosen.index.symbol}
        source={SOURCE}
        subject={<SeriesName series={chosen.index} linked />}
        tested={{ ...study, ...chosen }}
        outcomes={RETURNS}
        loss={significant}
        notices={byModel(chosen.notices)}
        params={params}
      />
    </>
  );
}

function StudyResult({ id, params }: { id: string; params: Params }) {
  return (
    <Loaded query={useQuery(StudySummaryDocument, { id })} pick={({ backtestStudy }) => backtestStudy}>
      {(study) => <StudyFindings id={id} study={study} params={params} />}
    </Loaded>
  );
}

export function StudyView({ params }: { params: Params }) {
  return (
    <>
      <BacktestHeading current="study" />
      <Workbench<RunBacktestStudyInput>
        view="study"
        params={params}
        types={["BacktestStudy"]}
        detail={modelCount}
        form={(catalog, input) => <StudyForm catalog={catalog} input={input} />}
        result={(id) => <StudyResult id={id} params={params} />}
        empty={<Empty title="No study yet">Press “Run study” to compare models over many series.</Empty>}
      />
    </>
  );
}
