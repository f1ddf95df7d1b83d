// Ozon, "Corn Price Simulation: Integrating a Skewed Student-t GARCH(1,1) Model and a Hawkes Process".
import { parseDay } from "../../domain/calendar/day.ts";
import { chiSquareUpperTail } from "../../domain/numerics/special.ts";
import { sum } from "../../domain/numerics/statistics.ts";
import { hawkesLogLikelihood } from "../../domain/scenarios/hawkes.ts";
import { estimateHawkes } from "../../domain/scenarios/hawkes-fit.ts";
import type { StudyContext } from "../harness.ts";

const PUBLISHED_GARCH: Record<string, readonly [estimate: number, standardError: number]> = {
  mu: [0.000331, 0.00039],
  omega: [0.000021, 0.000007],
  alpha1: [0.101986, 0.026421],
  beta1: [0.817645, 0.044477],
  skew: [0.97518, 0.040538],
  shape: [6.022913, 0.881253],
};
const PUBLISHED = { observations: 1_394, logLikelihood: 3851.507, events: 67 };
/** Per calendar day. */
const PUBLISHED_HAWKES = { baseline: 0.03301488, excitation: 1e-6, decay: 17.945 };
const THRESHOLDS = [1.5, 1.75, 2, 2.25, 2.5];

type Rates = Record<"baseline" | "excitation" | "decay", number>;

interface Hawkes extends Rates {
  readonly threshold: number;
  readonly events: number;
  readonly branchingRatio: number;
  readonly standardErrors: { readonly branchingRatio: number } | null;
  readonly poissonTest: { readonly statistic: number; readonly pValue: number };
  readonly timeRescaling: { readonly pValue: number };
  readonly dates: readonly string[];
  readonly eventDates: readonly string[];
}

interface Fitted extends Record<`hawkes${number}`, Hawkes> {
  readonly id: string;
  readonly observations: number;
  readonly logLikelihood: number;
  readonly parameters: readonly { name: string; estimate: number; standardError: number }[];
  readonly forecast: { readonly variance: readonly number[] };
}

interface Simulated {
  readonly risk: Record<"volatility" | "valueAtRisk" | "valueAtRiskStandardError" | "expectedShortfall", number>;
  readonly low: readonly number[];
  readonly high: readonly number[];
}

const HAWKES = `threshold events baseline excitation decay branchingRatio standardErrors { branchingRatio }
  poissonTest { statistic pValue } timeRescaling { pValue } dates eventDates`;
const FIT_JOB = {
  mutation: "fitModel",
  inputType: "FitModelInput",
  jobType: "FitJob",
  result: `fittedModel {
    id observations logLikelihood parameters { name estimate standardError } forecast(horizon: 252) { variance }
    ${THRESHOLDS.map((threshold, k) => `hawkes${k}: hawkes(threshold: ${threshold}) { ${HAWKES} }`).join("\n")}
  }`,
};
const SIMULATE_JOB = {
  mutation: "simulate",
  inputType: "SimulateInput",
  jobType: "SimulationJob",
  result: `simulation {
    risk { volatility valueAtRisk valueAtRiskStandardError expectedShortfall }
    low: band(probability: 0.05) high: band(probability: 0.95)
  }`,
};

const short = (value: number, digits = 3) => Number(value.toPrecision(digits));

/** The API counts trading days alone, so the paper's calendar clock is fitted here. */
function hawkesRows(hawkes: Hawkes): (string | number)[][] {
  const [first, last] = [hawkes.dates[0], hawkes.dates[hawkes.dates.length - 1]].map(parseDay);
  const events = { times: hawkes.eventDates.map((date) => parseDay(date) - first), days: last - first };
  const calendar = estimateHawkes(events);
  const rates = ({ baseline, excitation, decay }: Rates) => [
    short(baseline),
    short(excitation),
    short(decay),
    (excitation / decay).toFixed(3),
  ];
  return [
    ["Fit", "Events", "Baseline", "Excitation", "Decay", "Branching ratio", "Log-likelihood on our events"],
    [
      "Published, calendar days",
      PUBLISHED.events,
      ...rates(PUBLISHED_HAWKES),
      hawkesLogLikelihood(PUBLISHED_HAWKES, events).toFixed(2),
    ],
    ["Ours, calendar days", hawkes.events, ...rates(calendar), calendar.logLikelihood.toFixed(2)],
    ["Ours, trading days", hawkes.events, ...rates(hawkes), "another clock"],
  ];
}

export default async function garchHawkes({ client, importFile, printTable, quick }: StudyContext): Promise<void> {
  await importFile("daily/corn.csv", "CORN");
  const model = { garch: { distribution: "SKEW_T" } };
  const fitted = await client.runJob<Fitted>(FIT_JOB, { symbol: "CORN", from: "2020-01-03", to: "2025-07-21", model });
  printTable("GARCH(1,1) skew-t", [
    ["", "Published (standard error)", "Ours (standard error)"],
    ...fitted.parameters.map(({ name, estimate, standardError }) => [
      name,
      `${short(PUBLISHED_GARCH[name][0], 4)} (${short(PUBLISHED_GARCH[name][1], 2)})`,
      `${short(estimate, 4)} (${short(standardError, 2)})`,
    ]),
    ["Returns", PUBLISHED.observations, fitted.observations],
    ["Log-likelihood", PUBLISHED.logLikelihood.toFixed(2), fitted.logLikelihood.toFixed(2)],
  ]);

  printTable("Hawkes process of the days beyond 2", hawkesRows(fitted[`hawkes${THRESHOLDS.indexOf(2)}`]));
  printTable("Evidence of self-excitation", [
    [
      "Threshold",
      "Events",
      "Branching ratio (standard error)",
      "Likelihood ratio",
      "p, chi-squared(2)",
      "p, shuffled",
      "p, time rescaling",
    ],
    ...THRESHOLDS.map((threshold, k) => {
      const { events, branchingRatio, standardErrors, poissonTest, timeRescaling } = fitted[`hawkes${k}`];
      const ratio = `${branchingRatio.toFixed(2)} (${standardErrors?.branchingRatio.toFixed(2) ?? "none"})`;
      const pValues = [chiSquareUpperTail(poissonTest.statistic, 2), poissonTest.pValue, timeRescaling.pValue];
      return [threshold, events, ratio, poissonTest.statistic.toFixed(2), ...pValues.map((p) => p.toFixed(3))];
    }),
  ]);

  const paths = quick ? 2_000 : 100_000;
  const rows = [["Analytic forecast", Math.sqrt(sum(fitted.forecast.variance)).toFixed(4), "", "", "", ""]];
  for (const jumps of ["NONE", "HAWKES", "HAWKES_ADDED"]) {
    const { risk, low, high } = await client.runJob<Simulated>(SIMULATE_JOB, { fittedModel: fitted.id, jumps, paths });
    const valueAtRisk = `${risk.valueAtRisk.toFixed(3)} (${risk.valueAtRiskStandardError.toFixed(3)})`;
    const prices = [low, high].map((band) => band[band.length - 1].toFixed(1));
    rows.push([jumps, risk.volatility.toFixed(4), valueAtRisk, risk.expectedShortfall.toFixed(3), ...prices]);
  }
  const header = ["Jumps", "Volatility", "99% VaR (Monte Carlo error)", "99% ES", "5% price", "95% price"];
  printTable(`252 days ahead, ${paths} paths`, [header, ...rows]);
}
