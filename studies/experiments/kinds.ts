// The default model on data of kinds that it was not trained on: weekly and monthly returns, and changes of levels.
// `npm run study -- kinds --data DIR`; docs/studies/kinds.md has the method and the figures.

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { type Day, formatDay, parseDay } from "../../domain/calendar/day.ts";
import { DEFAULT_SEED } from "../../domain/catalog/defaults.ts";
import { planModel } from "../../domain/catalog/plan.ts";
import { createRegistry } from "../../domain/catalog/registry.ts";
import { checkedFit } from "../../domain/catalog/tasks.ts";
import { predictAll } from "../../domain/forecasting/predict-all.ts";
import { readMarketData } from "../../domain/ingest/read.ts";
import { mean, sum } from "../../domain/numerics/statistics.ts";
import { mirrored } from "../../domain/risk/level.ts";
import { tailOf } from "../../domain/risk/tail.ts";
import { RiskMeter } from "../../domain/risk/value-at-risk.ts";
import { returnsOn } from "../../domain/series/common-days.ts";
import { changesOf, column, type History, sliceHistory } from "../../domain/series/history.ts";
import type { Study } from "../harness.ts";
import { CUT_OFF, heldOutMarkets, LIMITS, type Market, trainingMarkets } from "../pooled-series.ts";
import { type Candidate, CONFIDENCES, FORMER_DEFAULT } from "../pooled-walk.ts";

const CANDIDATES: readonly Candidate[] = [
  { label: "Pooled" },
  FORMER_DEFAULT,
  { label: "GARCH Student-t", model: { garch: { distribution: "STUDENT_T" } } },
  { label: "EWMA, blended", model: { ewma: {} }, tail: "BLENDED" },
];
/** Each day's period, and the rows of the first fit and between refits. */
const PACES = {
  Weekly: { periodOf: (day: Day) => Math.floor((day + 3) / 7), least: 156, refitEvery: 52 },
  Monthly: { periodOf: (day: Day) => formatDay(day).slice(0, 7), least: 100, refitEvery: 12 },
};
const PATHS = 2_000;
/** The first is made on every file, and the others on the yields. */
const LEVEL_WALKS = {
  "1 day": { refitEvery: 250 },
  "10 days": { horizon: 10, step: 10, refitEvery: 25 },
  "10 days, from 130 changes": { horizon: 10, step: 40, refitEvery: 1, window: 130 },
};
const LEVEL_FILES = ["implied/vix", "implied/vxn", "implied/vxd", "yields"];

interface Walk {
  readonly from: Day;
  readonly to?: Day;
  readonly least: number;
  readonly refitEvery: number;
  readonly horizon?: number;
  /** Rows from one origin to the next. `refitEvery` counts origins. */
  readonly step?: number;
  /** The rows that a fit sees, in place of all; it is then fitted at every origin. */
  readonly window?: number;
}

/** What happened after each origin, the forecast variance of its first period, and its risk at each of CONFIDENCES. */
async function walk(candidate: Candidate, history: History, options: Walk) {
  const { from, to = Infinity, least, horizon = 1, step = 1, window } = options;
  const refitEvery = window ? 1 : options.refitEvery;
  const { spec, target, tail } = planModel(candidate.model);
  const forecaster = createRegistry()(spec);
  const settings = {
    horizons: [horizon],
    confidences: CONFIDENCES,
    riskBasis: "SUMMED",
    paths: PATHS,
    seed: DEFAULT_SEED,
  } as const;
  const { days } = history;
  const origins = [...days.keys()].filter(
    (t) => t >= least && t % step === 0 && days[t] >= from && days[t + horizon] < to,
  );
  const outcomes = [];
  for (let at = 0; at < origins.length; at += refitEvery) {
    const ends = origins.slice(at, at + refitEvery).map((origin) => origin + 1);
    const histories = ends.map((end) => sliceHistory(history, window ? end - window : 0, end));
    const fit = await checkedFit(forecaster, spec, histories[0], {
      target,
      horizon,
      seed: DEFAULT_SEED,
      inference: false,
    });
    const meter = new RiskMeter(tailOf(fit, candidate.tail ?? tail), settings);
    for (const [i, prediction] of (await predictAll(forecaster, spec, fit.state, histories, horizon)).entries()) {
      const simulate = forecaster.simulate?.bind(forecaster, spec, fit.state, histories[i]);
      const [risks] = meter.measure({ originDay: days[ends[i] - 1], prediction, simulate });
      const loss = -sum(column(history, "returns").subarray(ends[i], ends[i] + horizon));
      outcomes.push({ loss, variance: prediction.variance[0], risks });
    }
  }
  return outcomes;
}

type Outcomes = Awaited<ReturnType<typeof walk>>;

const HEADER = ["Periods", "Breaches of 95%", "Breaches of 99%", "Loss over ES at 99%"];

function coverage(outcomes: Outcomes): (string | number)[] {
  const breaches = CONFIDENCES.map((_, i) => outcomes.filter(({ loss, risks }) => loss > risks[i].valueAtRisk));
  const overShortfall = Float64Array.from(breaches[1], ({ loss, risks }) => loss / risks[1].expectedShortfall);
  const rates = breaches.map(({ length }) => `${((100 * length) / outcomes.length).toFixed(2)}%`);
  return [outcomes.length, ...rates, mean(overShortfall).toFixed(2)];
}

/** The last, unfinished period is left out. */
function resampled({ history }: Market, periodOf: (day: Day) => unknown): History {
  const { symbol, days } = history;
  const ends = days.filter((day, t) => t + 1 < days.length && periodOf(day) !== periodOf(days[t + 1]));
  const returns = returnsOn(ends.subarray(1), days, column(history, "returns"), ends[0]);
  return { symbol, days: ends.subarray(1), inputs: { returns } };
}

async function compare(markets: readonly Market[], dates: Pick<Walk, "from" | "to">) {
  const rows = [["Rows", "Model", ...HEADER, "QLIKE less pooled's", "Quantile loss over pooled's"]];
  for (const [name, pace] of Object.entries(PACES)) {
    const histories = markets
      .filter(({ group }) => group !== "With realized variance")
      .map((market) => resampled(market, pace.periodOf));
    let pooled: number[] | undefined;
    for (const candidate of CANDIDATES) {
      const outcomes: Outcomes = [];
      for (const history of histories) outcomes.push(...(await walk(candidate, history, { ...pace, ...dates })));
      const meanOf = (score: (outcome: Outcomes[number]) => number) => mean(Float64Array.from(outcomes, score));
      const qlike = meanOf(({ loss, variance }) => Math.log(variance) + loss ** 2 / variance);
      const pinball = meanOf(({ loss, risks: [, { valueAtRisk }] }) => {
        return (loss - valueAtRisk) * (Number(loss > valueAtRisk) - (1 - CONFIDENCES[1]));
      });
      pooled ??= [qlike, pinball];
      const losses = [(qlike - pooled[0]).toFixed(3), (pinball / pooled[1]).toFixed(3)];
      rows.push([name, candidate.label, ...coverage(outcomes).map(String), ...losses]);
    }
  }
  return rows;
}

async function levelRows(path: string, fileName: string) {
  const { series } = await readMarketData(readFileSync(path), { fileName, kind: "LEVEL", limits: LIMITS });
  const changes = series.map((each) => changesOf(each, {}));
  const sides = { Fall: changes, Rise: changes.map(mirrored) };
  const rows = [];
  for (const [name, options] of Object.entries(LEVEL_WALKS).slice(0, fileName === "yields.csv" ? undefined : 1)) {
    for (const [side, histories] of Object.entries(sides)) {
      const outcomes: Outcomes = [];
      for (const history of histories) {
        outcomes.push(...(await walk(CANDIDATES[0], history, { from: -Infinity, least: 500, ...options })));
      }
      rows.push([fileName, name, side, ...coverage(outcomes)]);
    }
  }
  return rows;
}

const study: Study = async ({ dataDir, quick, printTable }) => {
  const cutOff = parseDay(CUT_OFF);
  const training = await trainingMarkets(dataDir);
  const chosenOn = training.filter((_, i) => i % (quick ? 20 : 2) === 0);
  printTable("Training series, before the cut-off", await compare(chosenOn, { from: -Infinity, to: cutOff }));
  if (quick) return;
  printTable("Held-out series, from the cut-off", await compare(await heldOutMarkets(dataDir), { from: cutOff }));
  const rows: (string | number)[][] = [["File", "Ahead", "Side", ...HEADER]];
  for (const file of LEVEL_FILES.map((name) => `${name}.csv`)) {
    if (existsSync(join(dataDir, file))) rows.push(...(await levelRows(join(dataDir, file), file)));
  }
  printTable("Levels", rows);
};

export default study;
