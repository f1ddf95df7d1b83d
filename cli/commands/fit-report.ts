import { PERIODS, periods } from "../../domain/calendar/frequency.ts";
import type { CsvCell } from "../../domain/csv.ts";
import { graphql } from "../generated/gql.ts";
import type { CriticalFragment, FitReportFragment, LagFragment, TestFragment } from "../generated/graphql.ts";
import { formatNumber, percent, table } from "../output.ts";

export const PARAMETER_FIELDS = [
  "name",
  "estimate",
  "standardError",
  "tValue",
  "pValue",
  "robustStandardError",
  "robustTValue",
  "robustPValue",
] as const;

graphql(`fragment Test on TestResult { statistic pValue }`);
graphql(`fragment Lag on LagTest { lag statistic pValue }`);
graphql(`fragment Critical on CriticalValues { tenPercent fivePercent onePercent }`);
graphql(`fragment FitReport on FittedModel {
  id name spec target index { symbol } firstDate lastDate observations frequency converged logLikelihood
  persistence halfLife longRunVariance notices { code message }
  parameters { name estimate standardError tValue pValue robustStandardError robustTValue robustPValue }
  realizedFit { rSquared adjustedRSquared }
  selection { criterion candidates { name converged parameterCount logLikelihood value } }
  diagnostics {
    informationCriteria { akaike bayes shibata hannanQuinn }
    weightedLjungBox { ...Lag } weightedLjungBoxSquared { ...Lag } weightedArchLm { ...Lag }
    signBias { sign { ...Test } negativeSize { ...Test } positiveSize { ...Test } joint { ...Test } }
    adjustedPearson { groups statistic pValue }
    nyblom { joint jointCritical { ...Critical } individual { name statistic } individualCritical { ...Critical } }
  }
}`);

type Figure = number | null;

function pText(pValue: Figure): string | null {
  return pValue === null ? null : pValue < 1e-4 ? "<0.0001" : pValue.toFixed(4).padStart(7);
}

/** A row of a table of tests, with what a rejection at the 5% level means. */
export function testRow(name: string, { statistic, pValue }: TestFragment, rejection: string): CsvCell[] {
  return [name, statistic, pText(pValue), pValue !== null && pValue < 0.05 ? rejection : ""];
}

export const TEST_HEADER = ["Test", "Statistic", "p-value", "At the 5% level"];

function figures(fit: FitReportFragment): CsvCell[][] {
  const { halfLife, longRunVariance, realizedFit, diagnostics } = fit;
  const { noun } = PERIODS[fit.frequency];
  const criteria = diagnostics.informationCriteria;
  const rows: [string, Figure | undefined, ((value: number) => string)?][] = [
    ["Log-likelihood of the returns", fit.logLikelihood, (value) => value.toFixed(2)],
    ["R-squared", realizedFit?.rSquared],
    ["Adjusted R-squared", realizedFit?.adjustedRSquared],
    [`Akaike, per ${noun}`, criteria?.akaike],
    [`Bayes, per ${noun}`, criteria?.bayes],
    [`Shibata, per ${noun}`, criteria?.shibata],
    [`Hannan-Quinn, per ${noun}`, criteria?.hannanQuinn],
    ["Persistence", fit.persistence],
    ["Half-life", halfLife, (rows) => `${rows.toFixed(1)} ${noun}s`],
    ["Long-run volatility", longRunVariance, (variance) => `${percent(Math.sqrt(variance))} a ${noun}`],
  ];
  return rows.flatMap(([name, value, format = formatNumber]) => (value == null ? [] : [[name, format(value)]]));
}

function residualTests({ diagnostics }: FitReportFragment): CsvCell[][] {
  const byLag = (name: string, tests: LagFragment[], rejection: string) =>
    tests.map((test) => testRow(`${name}, lag ${test.lag}`, test, rejection));
  const bias = diagnostics.signBias;
  const biases = bias && {
    "Sign bias": bias.sign,
    "Negative size bias": bias.negativeSize,
    "Positive size bias": bias.positiveSize,
    "Sign bias, joint": bias.joint,
  };
  return [
    ...byLag("Weighted Ljung-Box", diagnostics.weightedLjungBox, "autocorrelation is left"),
    ...byLag("Weighted Ljung-Box on squares", diagnostics.weightedLjungBoxSquared, "clustering is left"),
    ...byLag("Weighted ARCH LM", diagnostics.weightedArchLm, "clustering is left"),
    ...Object.entries(biases ?? {}).map(([name, test]) => testRow(name, test, "asymmetry is left")),
    ...diagnostics.adjustedPearson.map((test) =>
      testRow(`Adjusted Pearson, ${test.groups} groups`, test, "the distribution does not fit"),
    ),
  ];
}

function stability({ diagnostics: { nyblom } }: FitReportFragment): CsvCell[][] {
  const row = (name: string, statistic: Figure, critical: CriticalFragment | null) => [
    name,
    statistic,
    critical?.fivePercent ?? null,
    statistic !== null && critical && statistic > critical.fivePercent ? "not constant" : "",
  ];
  if (!nyblom) return [];
  return [
    row("joint", nyblom.joint, nyblom.jointCritical),
    ...nyblom.individual.map(({ name, statistic }) => row(name, statistic, nyblom.individualCritical)),
  ];
}

/** A table, or nothing where it has no rows. */
export function section(header: CsvCell[] | null, rows: CsvCell[][]): string[] {
  return rows.length === 0 ? [] : [table(header ? [header, ...rows] : rows)];
}

export function reportSections(fit: FitReportFragment): string[] {
  const { selection } = fit;
  const name = selection ? `${selection.candidates[0].name}, chosen by ${selection.criterion},` : fit.name;
  return [
    `${name} for ${fit.index.symbol}: ${periods(fit.observations, fit.frequency)}, ${fit.firstDate} to ${fit.lastDate}` +
      `${fit.converged ? "" : " (NOT CONVERGED)"}\nFitted model ${fit.id}`,
    ...section(
      ["Parameter", "Estimate", "Std. error", "t", "p-value", "Robust error", "Robust t", "Robust p"],
      fit.parameters.map((parameter) =>
        PARAMETER_FIELDS.map((field) =>
          field === "pValue" || field === "robustPValue" ? pText(parameter[field]) : parameter[field],
        ),
      ),
    ),
    ...section(null, figures(fit)),
    ...section(
      ["Candidate", "Parameters", "Log-likelihood", `${selection?.criterion} per ${PERIODS[fit.frequency].noun}`, ""],
      (selection?.candidates ?? []).map((each) => [
        each.name,
        each.parameterCount,
        each.logLikelihood,
        each.value,
        each.converged ? "" : "not converged",
      ]),
    ),
    ...section(TEST_HEADER, residualTests(fit)),
    ...section(["Nyblom stability", "Statistic", "Critical", "At the 5% level"], stability(fit)),
  ];
}
