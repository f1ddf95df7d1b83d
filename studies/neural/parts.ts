// The parts of the neural study. Each trains one thing from one seed, and walks the models that come of it.
import { type Day, parseDay } from "../../domain/calendar/day.ts";
import type { ModelInput } from "../../domain/catalog/catalog.ts";
import { planPanel } from "../../domain/neural/panel.ts";
import { factsOf } from "../../domain/neural/pretrained.ts";
import { type History, rowsIn, sliceHistory } from "../../domain/series/history.ts";
import { createRunnerRegistry } from "../../gpu-runner/tasks.ts";
import type { Engine } from "../../models/graph/engine.ts";
import { trainPanel } from "../../models/panel/train.ts";
import {
  CUT_OFF,
  heldOutMarkets,
  type Market,
  REHEARSAL_FROM,
  REPEATED,
  rehearsalMarkets,
  trainingMarkets,
} from "../pooled-series.ts";
import { type Candidate, FORMER_DEFAULT } from "../pooled-walk.ts";
import { linearCorrection } from "./linear.ts";
import { besideOtherMarkets, OTHER_MARKETS } from "./markets.ts";
import { pretrainOnPanel } from "./timesfm.ts";

export interface StudyData {
  /** The first day that is scored, and that nothing is trained on. */
  readonly from: Day;
  readonly panel: readonly History[];
  readonly scored: readonly Market[];
}

/** A quick run sees no test day and no held-out series. */
export async function studyData(dataDir: string, quick: boolean): Promise<StudyData> {
  const from = parseDay(quick ? REHEARSAL_FROM : CUT_OFF);
  const training = await besideOtherMarkets(dataDir, await (quick ? rehearsalMarkets : trainingMarkets)(dataDir));
  const scored = quick ? training.slice(0, 3) : await besideOtherMarkets(dataDir, await heldOutMarkets(dataDir));
  return {
    from,
    panel: training.map(({ history }) => sliceHistory(history, ...rowsIn(history.days, { to: from - 1 }))),
    scored: scored.filter(({ group }) => group !== REPEATED),
  };
}

export interface PartContext extends StudyData {
  readonly engine: Engine;
  readonly checkpointDir: string;
  readonly seed: number;
  readonly quick: boolean;
}

interface Part {
  readonly seeds: readonly number[];
  candidates(context: PartContext): Promise<Candidate[]>;
}

export const [POOLED, GJR, EGARCH] = ["Pooled", "GJR skew-t", "EGARCH skew-t"];
export const [GRU, INFORMER, WITH_MARKETS] = ["GARCH-GRU, panel", "Informer, panel", "Informer, panel, other markets"];
/** The longest horizon that is scored. */
const MONTH = 22;
const SEEDS = [1, 2, 3];

const shortened = (quick: boolean) => (quick ? { training: { epochs: 1 } } : {});

/** Trains a checkpoint. Gives the settings of `pretrained` that name it, and a registry that has it. */
export async function pretrainedOn(context: PartContext, kind: string, settings: object) {
  const { engine, panel, seed, quick, checkpointDir } = context;
  const members = panel.map(({ symbol, days }) => ({ symbol, days: days.length }));
  const request = { ...planPanel({ [kind]: { ...settings, ...shortened(quick) } }), seed, members };
  const checkpoint = await trainPanel(engine, request, async (place) => panel[place]);
  return {
    pretrained: { checkpoint: "panel", facts: factsOf(checkpoint) },
    registry: createRunnerRegistry(engine, checkpointDir, async () => checkpoint),
  };
}

function onPanel(label: string, kind: string, settings: object, fineTuned?: string): Part {
  return {
    seeds: SEEDS,
    async candidates(context) {
      const { pretrained, registry } = await pretrainedOn(context, kind, settings);
      const { seed } = context;
      const common = { registry, seed };
      const asItIs = { ...common, label, model: { pretrained }, horizon: MONTH, simulated: seed === SEEDS[0] };
      const model = { pretrained: { ...pretrained, fineTune: true } };
      return [asItIs, ...(fineTuned ? [{ ...common, label: fineTuned, model, horizon: MONTH, fittedOnce: true }] : [])];
    },
  };
}

function onEachSeries(label: string, kind: string, settings: object): Part {
  return {
    seeds: SEEDS,
    async candidates({ engine, checkpointDir, seed, quick }) {
      const model: ModelInput = { [kind]: { ...settings, ...shortened(quick) } };
      const registry = createRunnerRegistry(engine, checkpointDir);
      return [{ label, model, registry, seed, horizon: 1, fittedOnce: true }];
    },
  };
}

/** In the order of the tables. */
export const PARTS: Readonly<Record<string, Part>> = {
  gru: onPanel(GRU, "recurrent", {}, "GARCH-GRU, panel, fine-tuned"),
  informer: onPanel(INFORMER, "informer", {}),
  markets: onPanel(WITH_MARKETS, "informer", { otherMarkets: OTHER_MARKETS }),
  "own-gru": onEachSeries("GARCH-GRU, one series", "recurrent", {}),
  "own-informer": onEachSeries("Informer, one series", "informer", {}),
  "published-gru": onEachSeries("GARCH-GRU as published", "recurrent", { form: "PUBLISHED" }),
  "egarch-informer": onEachSeries("EGARCH-Informer", "informer", { form: "CORRECTION" }),
  timesfm: {
    seeds: SEEDS,
    async candidates({ engine, panel, from, checkpointDir, seed, quick }) {
      const model = await pretrainOnPanel(engine, panel, { cutOff: from, seed, checkpointDir, quick });
      const registry = createRunnerRegistry(engine, checkpointDir);
      return [{ label: "Local TimesFM, panel", model, registry, seed, horizon: MONTH }];
    },
  },
  plain: {
    seeds: [SEEDS[0]],
    async candidates({ panel }) {
      const linear = await linearCorrection(panel);
      const egarch = { garch: { process: "EGARCH", distribution: "SKEW_T" } };
      return [
        { label: "Linear, the same inputs", registry: () => linear, horizon: 1 },
        { label: POOLED, horizon: MONTH, simulated: true },
        { ...FORMER_DEFAULT, label: GJR, horizon: MONTH },
        { ...FORMER_DEFAULT, label: EGARCH, model: egarch, horizon: MONTH },
      ];
    },
  },
};
