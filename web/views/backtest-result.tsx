import { useQuery } from "../api/use-query.ts";
import { breachChart, RETURNS } from "../charts/breaches.ts";
import { Chart } from "../charts/chart.tsx";
import { counted, fixed, NONE, pValue, shortPercent, significant } from "../format.ts";
import {
  BacktestCoverageDocument,
  type BacktestCoverageQuery,
  BacktestSummaryDocument,
  type BacktestSummaryQuery,
  BacktestVerdictDocument,
  type BacktestVerdictQuery,
} from "../generated/graphql.ts";
import { Badge, Light, SeriesName } from "../parts/badges.tsx";
import { Card } from "../parts/card.tsx";
import { Switch } from "../parts/fields.tsx";
import { Notices } from "../parts/notices.tsx";
import { Empty, Loaded } from "../parts/states.tsx";
import { TableFrame, TestTable } from "../parts/table.tsx";
import { adjust, type Params } from "../state/place.ts";

type Backtest = NonNullable<BacktestSummaryQuery["backtest"]>;
type Verdict = NonNullable<BacktestVerdictQuery["backtest"]>["verdict"];

const TESTS = [
  ["kupiec", "KUPIEC", "Kupiec", "Breaches are as frequent as promised"],
  ["independence", "INDEPENDENCE", "Independence", "A breach does not make the next day's likelier"],
  ["conditionalCoverage", "CONDITIONAL_COVERAGE", "Conditional coverage", "Both of those together"],
  ["dynamicQuantile", "DYNAMIC_QUANTILE", "Dynamic quantile", "Breaches cannot be foretold"],
  ["duration", "DURATION", "Duration", "Breaches do not cluster"],
  ["mcNeilFrey", "MCNEIL_FREY", "McNeil-Frey", "Losses beyond VaR do not exceed ES on average"],
  ["acerbiSzekely", "ACERBI_SZEKELY", "Acerbi-Szekely", "ES covers both their number and their size"],
] as const;

function Leaderboard({ verdict, label, confidence }: { verdict: Verdict; label: string; confidence?: number }) {
  const columns = [
    "#Rank",
    "Model",
    `#${verdict.loss}`,
    "Confidence set",
    "#Breaches",
    "Traffic light",
    `#Fails at ${shortPercent(confidence)}`,
  ];
  return (
    <TableFrame headers={columns.map((name) => ({ name: name.replace("#", ""), isNumber: name[0] === "#" }))}>
      {verdict.leaderboard.map((standing) => {
        const coverage = standing.result.coverages.find((each) => each.confidence === confidence);
        const failed = standing.failedTests.filter((each) => each.confidence === confidence);
        return (
          <tr key={standing.label} className={standing.label === label ? "chosen" : undefined}>
            <td className="number">{standing.rank}</td>
            <th scope="row">
              <button
                type="button"
                className="link"
                aria-pressed={standing.label === label}
                onClick={() => adjust({ model: standing.label })}
              >
                {standing.label}
              </button>{" "}
              {standing.label === verdict.recommended?.label && <Badge tone="accent">Recommended</Badge>}
            </th>
            <td className="number">{significant(standing.loss)}</td>
            <td>
              {standing.inConfidenceSet ? "In" : "Out"}{" "}
              <span className="muted">(p {pValue(standing.confidenceSetPValue)})</span>
            </td>
            <td className="number">
              {coverage?.violations ?? NONE}
              {coverage && <span className="muted"> / {fixed(coverage.expectedViolations, 1)}</span>}
            </td>
            <td>{coverage ? <Light light={coverage.trafficLight} /> : NONE}</td>
            <td className="number">{coverage ? counted(failed.length, "test") : NONE}</td>
          </tr>
        );
      })}
    </TableFrame>
  );
}

/** What several models have in common is said once. */
function noticesOf({ notices }: Backtest) {
  return notices.map(({ code, message }) => {
    const alike = notices.filter((notice) => notice.message === message);
    const models = alike.map(({ label, count }) => (count > 1 ? `${label} (${count} times)` : label));
    return { code, message: `${models.join(", ")}: ${message}` };
  });
}

function Findings({ id, backtest, params }: { id: string; backtest: Backtest; params: Params }) {
  const { horizons, confidences, labels } = backtest;
  const horizon = horizons.find((each) => String(each) === params.horizon) ?? horizons[0];
  const confidence = confidences.find((each) => String(each) === params.confidence) ?? confidences.at(-1);
  const judged = useQuery(BacktestVerdictDocument, { id, horizon });
  const verdict = judged.data?.backtest?.verdict;
  const label = labels.find((each) => each === params.model) ?? verdict?.recommended?.label ?? labels[0];
  const covered = useQuery(
    BacktestCoverageDocument,
    { id, label, horizon, confidence: confidence ?? 0 },
    { skip: !confidence || judged.loading },
  );
  const pick = (data: BacktestCoverageQuery) => {
    const [result] = data.backtest?.results ?? [];
    return result?.coverage && { ...result.coverage, dates: result.targetDates };
  };
  const noRisk = <Empty title="No risk was measured">The series has no returns.</Empty>;
  const level = shortPercent(confidence);
  const notices = noticesOf(backtest);

  return (
    <>
      <Card
        title="Leaderboard"
        note={
          <>
            <SeriesName series={backtest.index} linked /> · {backtest.testFrom} to {backtest.testTo} ·{" "}
            {counted(horizon, "day")} ahead · breaches are observed / expected
          </>
        }
        queries={[judged]}
        tools={
          <>
            <Switch
              label="Horizon"
              options={horizons.map((each) => [String(each), `${each} d`])}
              value={String(horizon)}
              choose={(value) => adjust({ horizon: value })}
            />
            <Switch
              label="Confidence"
              options={confidences.map((each) => [String(each), shortPercent(each)])}
              value={String(confidence)}
              choose={(value) => adjust({ confidence: value })}
            />
          </>
        }
      >
        <Loaded query={judged} pick={() => verdict}>
          {(found) => (
            <>
              <p className="verdict">{found.summary}</p>
              <Leaderboard verdict={found} label={label} confidence={confidence} />
              <Notices notices={found.notices} />
            </>
          )}
        </Loaded>
      </Card>
      {confidence && (
        <>
          <Card
            title={`${level} VaR and its breaches: ${label}`}
            note={covered.data && pick(covered.data)?.summary}
            queries={[covered]}
          >
            <Loaded query={covered} pick={pick} missing={noRisk}>
              {(coverage) => (
                <Chart
                  label={`Returns against VaR. ${coverage.summary}`}
                  figure={breachChart(coverage, RETURNS)}
                  height={330}
                />
              )}
            </Loaded>
          </Card>
          <Card
            title={`Tests at ${level}: ${label}`}
            note={verdict?.leaderboard.find((standing) => standing.label === label)?.summary}
            queries={[covered]}
          >
            <Loaded query={covered} pick={pick} missing={noRisk}>
              {(coverage) => (
                <>
                  <TestTable
                    tests={TESTS.map(([field, code, name, question]) => ({
                      ...coverage[field],
                      name,
                      question,
                      fails: coverage.failedTests.includes(code),
                    }))}
                  />
                  <Notices notices={coverage.notices} />
                </>
              )}
            </Loaded>
          </Card>
        </>
      )}
      {notices.length > 0 && (
        <Card title="Notices of the fits and forecasts">
          <Notices notices={notices} />
        </Card>
      )}
    </>
  );
}

export function BacktestResult({ id, params }: { id: string; params: Params }) {
  return (
    <Loaded query={useQuery(BacktestSummaryDocument, { id })} pick={({ backtest }) => backtest}>
      {(backtest) => <Findings id={id} backtest={backtest} params={params} />}
    </Loaded>
  );
}
