import type { ReactNode } from "react";
import type { Query } from "../../api/use-query.ts";
import { breachChart, type Outcomes } from "../../charts/breaches.ts";
import { Chart } from "../../charts/chart.tsx";
import { count, counted, type Format, fixed, NONE, pValue, shortPercent } from "../../format.ts";
import type { CoveredFragment, Frequency, JudgedFragment, ModelNoticeFragment } from "../../generated/graphql.ts";
import { Badge, Light } from "../../parts/badges.tsx";
import { Card, QueryCard } from "../../parts/card.tsx";
import { Overlay, overlaidOf, ParamSwitch } from "../../parts/controls.tsx";
import { Notices } from "../../parts/notices.tsx";
import { Empty, Loaded } from "../../parts/states.tsx";
import { Choose, Table, TestTable } from "../../parts/table.tsx";
import { periods } from "../../periods.ts";
import { asSentence } from "../../sentence.ts";
import { adjust, type Params } from "../../state/place.ts";

const TESTS = [
  ["kupiec", "KUPIEC", "Kupiec", "Breaches are as frequent as promised"],
  ["independence", "INDEPENDENCE", "Independence", "A breach does not make the next one likelier"],
  ["conditionalCoverage", "CONDITIONAL_COVERAGE", "Conditional coverage", "Both of those together"],
  ["dynamicQuantile", "DYNAMIC_QUANTILE", "Dynamic quantile", "Breaches cannot be foretold"],
  ["duration", "DURATION", "Duration", "Breaches do not cluster"],
  ["mcNeilFrey", "MCNEIL_FREY", "McNeil-Frey", "Losses beyond VaR do not exceed ES on average"],
  ["acerbiSzekely", "ACERBI_SZEKELY", "Acerbi-Szekely", "ES covers both their number and their size"],
] as const;

/** Where the findings of one series, of a study's series or of a portfolio are read. */
export interface Source {
  useVerdict(variables: { id: string; symbol?: string; horizon: number }): Query<{ found?: JudgedFragment }>;
  useCoverages(
    each: readonly { id: string; symbol?: string; horizon: number; confidence: number; label: string }[],
  ): Query<{ found?: CoveredFragment | null }>[];
}

interface Choices {
  readonly horizons: readonly number[];
  readonly confidences: readonly number[];
}

/** The horizon and the confidence that the address asks for, among those that were tested. */
export function chosenOf({ horizons, confidences }: Choices, params: Params) {
  return {
    horizon: horizons.find((each) => String(each) === params.horizon) ?? horizons[0],
    confidence: confidences.find((each) => String(each) === params.confidence) ?? confidences.at(-1),
  };
}

export function ChoiceSwitches({
  tested,
  frequency,
  params,
}: {
  tested: Choices;
  frequency: Frequency;
  params: Params;
}) {
  const { horizon, confidence = "" } = chosenOf(tested, params);
  const horizons = tested.horizons.map((each) => [String(each), periods(each, frequency)] as const);
  const confidences = tested.confidences.map((each) => [String(each), shortPercent(each)] as const);
  return (
    <>
      <ParamSwitch label="Horizon" name="horizon" options={horizons} value={horizon} />
      <ParamSwitch label="Confidence" name="confidence" options={confidences} value={confidence} />
    </>
  );
}

/** What several models have in common is said once. */
export function byModel(notices: readonly ModelNoticeFragment[]) {
  return notices.map(({ code, message }) => {
    const alike = notices.filter((notice) => notice.message === message);
    const models = alike.map(({ label, count }) => (count > 1 ? `${label} (${count} times)` : label));
    return { code, message: `${models.join(", ")}: ${message}` };
  });
}

function Leaderboard(props: { verdict: JudgedFragment; label: string; confidence?: number; loss: Format }) {
  const { verdict, label, confidence } = props;
  const rows = verdict.leaderboard.map((standing) => ({
    ...standing,
    coverage: standing.result.coverages.find((each) => each.confidence === confidence),
    failed: standing.failedTests.filter((each) => each.confidence === confidence).length,
  }));
  return (
    <Table
      rows={rows}
      isChosen={(row) => row.label === label}
      file="Leaderboard"
      columns={[
        {
          name: "Model",
          value: (row) => row.label,
          show: (row) => (
            <>
              <span className="muted">{row.rank}.</span>{" "}
              <Choose chosen={row.label === label} choose={() => adjust({ model: row.label })}>
                {row.label}
              </Choose>{" "}
              {row.label === verdict.recommended?.label && <Badge tone="accent">Recommended</Badge>}
            </>
          ),
        },
        { name: verdict.loss ?? "Quantile loss", value: (row) => row.loss, format: props.loss },
        {
          name: "Confidence set",
          value: (row) => row.inConfidenceSet,
          show: (row) => (
            <>
              {row.inConfidenceSet ? "In" : "Out"} <span className="muted">(p {pValue(row.confidenceSetPValue)})</span>
            </>
          ),
        },
        confidence !== undefined && {
          name: "Breaches",
          value: ({ coverage }) => coverage?.violations,
          format: count,
          show: ({ coverage }) => (
            <>
              {count(coverage?.violations)} <span className="muted">/ {fixed(coverage?.expectedViolations, 1)}</span>
            </>
          ),
        },
        confidence !== undefined && {
          name: "Traffic light",
          value: ({ coverage }) => coverage?.trafficLight.zone,
          show: ({ coverage }) => (coverage ? <Light light={coverage.trafficLight} /> : NONE),
        },
        confidence !== undefined && {
          name: `Fails at ${shortPercent(confidence)}`,
          value: ({ coverage, failed }) => coverage && failed,
          format: (failed) => counted(failed ?? 0, "test"),
        },
      ]}
    />
  );
}

interface Props {
  readonly id: string;
  readonly symbol?: string;
  readonly source: Source;
  readonly subject: ReactNode;
  readonly tested: Choices & { labels: readonly string[]; testFrom: string; testTo: string; frequency: Frequency };
  readonly outcomes: Outcomes;
  readonly loss: Format;
  readonly notices: readonly { code: string; message: string }[];
  readonly params: Params;
}

/** A backtest's leaderboard, and for the model that is chosen its breaches and its tests. */
export function Findings({ id, symbol, source, tested, notices, params, ...props }: Props) {
  const { labels, frequency } = tested;
  const { horizon, confidence } = chosenOf(tested, params);
  const judged = source.useVerdict({ id, symbol, horizon });
  const verdict = judged.data?.found;
  const label = labels.find((each) => each === params.model) ?? verdict?.recommended?.label ?? labels[0];
  const others = labels.filter((each) => each !== label);
  const overlaid = overlaidOf(others, params);
  const asked =
    confidence && (judged.data || judged.error) ? [label, ...overlaid].map((label) => ({ label, confidence })) : [];
  const coverages = source.useCoverages(asked.map((each) => ({ id, symbol, horizon, ...each })));
  const [covered] = coverages;
  const [shown, ...beside] = coverages.map(
    ({ data }, i) => data?.found && { ...data.found, dates: data.found.dates ?? [], label: asked[i].label },
  );
  const level = shortPercent(confidence);
  const noRisk = <Empty title="No risk was measured">The series has no returns.</Empty>;

  return (
    <>
      <QueryCard
        title="Leaderboard"
        note={
          <>
            {props.subject} · {tested.testFrom} to {tested.testTo} · {periods(horizon, frequency)} ahead · breaches are
            observed / expected
          </>
        }
        query={judged}
        pick={() => verdict}
        tools={<ChoiceSwitches tested={tested} frequency={frequency} params={params} />}
      >
        {(found) => (
          <>
            <p className="verdict">{asSentence(found.summary)}</p>
            <Leaderboard verdict={found} label={label} confidence={confidence} loss={props.loss} />
            <Notices notices={found.notices} />
          </>
        )}
      </QueryCard>
      {covered && (
        <>
          <Card title={`${level} VaR and its breaches: ${label}`} note={shown?.summary} queries={coverages}>
            <Overlay options={others.map((other) => [other, other])} ticked={overlaid} />
            <Loaded query={covered} pick={() => shown} missing={noRisk}>
              {(coverage) => (
                <Chart
                  label={`${level} VaR and its breaches: ${label}`}
                  figure={breachChart(
                    coverage,
                    props.outcomes,
                    beside.filter((each) => !!each),
                  )}
                  height={330}
                />
              )}
            </Loaded>
          </Card>
          <QueryCard
            title={`Tests at ${level}: ${label}`}
            note={asSentence(verdict?.leaderboard.find((standing) => standing.label === label)?.summary ?? "")}
            query={covered}
            pick={() => shown}
            missing={noRisk}
          >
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
          </QueryCard>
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
