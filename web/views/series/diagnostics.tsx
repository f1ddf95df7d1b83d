import { type Query, useQuery } from "../../api/use-query.ts";
import { Chart } from "../../charts/chart.tsx";
import { qqChart } from "../../charts/fit.ts";
import { fixed, pValue, significant } from "../../format.ts";
import {
  type Distribution,
  FitDiagnosticsDocument,
  type FitDiagnosticsQuery,
  type FitSummaryQuery,
} from "../../generated/graphql.ts";
import { Card } from "../../parts/card.tsx";
import { Notices } from "../../parts/notices.tsx";
import { Empty, Loaded, unlessEmpty } from "../../parts/states.tsx";
import { Table, type TestRow, TestTable } from "../../parts/table.tsx";

type Report = NonNullable<FitDiagnosticsQuery["fittedModel"]>["diagnostics"];

const LAWS: Record<Distribution, string> = {
  NORMAL: "normal distribution",
  STUDENT_T: "Student-t",
  SKEW_T: "skew-t",
  GED: "generalised error distribution",
};

/** Of each test over lags, the longest. */
function testsOf(report: Report): TestRow[] {
  const row = (name: string, question: string, test?: Pick<TestRow, "statistic" | "pValue">) =>
    test ? [{ name, question, ...test, fails: (test.pValue ?? 1) < 0.05 }] : [];
  const lagged = (name: string, question: string, tests: Report["weightedArchLm"]) =>
    row(`${name}, ${tests.at(-1)?.lag} lags`, question, tests.at(-1));
  const [pearson] = report.adjustedPearson;
  return [
    ...lagged("Ljung-Box", "No autocorrelation is left", report.weightedLjungBox),
    ...lagged("Ljung-Box on squares", "No clustering is left", report.weightedLjungBoxSquared),
    ...lagged("ARCH LM", "No further lags are needed", report.weightedArchLm),
    ...row("Sign bias", "No asymmetry is missed", report.signBias?.joint),
    ...row(`Pearson, ${pearson?.groups} groups`, "The distribution fits", pearson),
  ];
}

export function Diagnostics({ id, summary }: { id: string; summary: Query<FitSummaryQuery> }) {
  const query = useQuery(FitDiagnosticsDocument, { id });
  const pick = ({ fittedModel }: FitDiagnosticsQuery) => fittedModel?.diagnostics;
  const { informationCriteria: criteria, distribution = "NORMAL" } = (query.data && pick(query.data)) ?? {};
  const likelihood =
    criteria &&
    `Log-likelihood ${fixed(criteria.logLikelihood, 1)} · AIC ${fixed(criteria.akaike, 3)} · BIC ${fixed(criteria.bayes, 3)}`;
  return (
    <div className="trio">
      <Card title="Parameters" note={likelihood} queries={[summary]}>
        <Loaded
          query={summary}
          pick={({ fittedModel }) => unlessEmpty(fittedModel?.parameters ?? [])}
          missing={<Empty title="This model estimates none" />}
        >
          {(parameters) => (
            <Table
              rows={parameters}
              columns={[
                { name: "Name", value: ({ name }) => name },
                { name: "Estimate", value: ({ estimate }) => estimate, format: significant },
                { name: "Robust error", value: ({ robustStandardError }) => robustStandardError, format: significant },
                { name: "p-value", value: ({ robustPValue }) => robustPValue, format: pValue },
              ]}
            />
          )}
        </Loaded>
      </Card>
      <Card title="Diagnostics" note="Tests of the standardised residuals" queries={[query]}>
        <Loaded query={query} pick={pick}>
          {(report) => (
            <>
              {testsOf(report).length > 0 && <TestTable tests={testsOf(report)} />}
              <Notices notices={report.notices} />
            </>
          )}
        </Loaded>
      </Card>
      <Card title="Residual quantiles" note={`Against the ${LAWS[distribution]}`} queries={[query]}>
        <Loaded
          query={query}
          pick={(data) => (pick(data)?.qqPlot.sample.length ? pick(data)?.qqPlot : null)}
          missing={<Empty title="This model has no residuals" />}
        >
          {(points) => <Chart label="Quantile-quantile plot" figure={qqChart(points)} height={300} />}
        </Loaded>
      </Card>
    </div>
  );
}
