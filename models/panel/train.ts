import { type Day, formatDay } from "../../domain/calendar/day.ts";
import { DomainError, type Notice } from "../../domain/errors.ts";
import type { TrainingMonitor } from "../../domain/forecasting/forecaster.ts";
import { fitBase } from "../../domain/neural/corrector.ts";
import { CorrectorSample } from "../../domain/neural/corrector-inputs.ts";
import { type PanelCheckpoint, type PanelRequest, splitPanelMember } from "../../domain/neural/panel.ts";
import type { PooledState } from "../../domain/pooled/forecast.ts";
import { firstFew } from "../../domain/series/findings.ts";
import { type History, lastDay, TIMING } from "../../domain/series/history.ts";
import { correctorFeatures } from "../corrector/network.ts";
import { trainCorrector } from "../corrector/training.ts";
import type { Engine } from "../graph/engine.ts";
import { type Portion, type Portions, shuffled } from "../training/train.ts";

/** What is in memory at once, whatever the size of the panel. */
export interface PanelMemory {
  /** Series are shuffled together up to so many days, so that a batch draws on many of them. */
  readonly portionDays: number;
  /** Series stay ready from one epoch to the next up to so many bytes. The others are asked for again. */
  readonly keptBytes: number;
}

const USUAL_MEMORY: PanelMemory = { portionDays: 400_000, keptBytes: 64 * 2 ** 20 };
const LEAST_EXAMPLES = { training: 200, validation: 50 };
/** A panel with fewer training origins says so. */
const FEW_EXAMPLES = 50_000;

type Side = "training" | "validation";
type Ready = Record<Side, Int32Array> & { readonly sample: CorrectorSample };

/** The series of a panel, each made ready when it is needed. */
class PanelData implements Portions {
  readonly counts = { training: 0, validation: 0 };
  cutOff: Day = -Infinity;
  validateFrom: Day = Infinity;
  /** The symbols that other markets cannot be aligned with. */
  readonly unplaced: string[] = [];
  readonly #request: PanelRequest;
  readonly #load: (place: number) => Promise<History>;
  readonly #memory: PanelMemory;
  readonly #bases: PooledState[] = [];
  readonly #kept = new Map<number, Ready>();
  #keptBytes = 0;

  constructor(request: PanelRequest, load: (place: number) => Promise<History>, memory: PanelMemory) {
    this.#request = request;
    this.#load = load;
    this.#memory = memory;
  }

  /** Fits each series' base, and counts its examples. */
  async survey(): Promise<void> {
    for (const place of this.#request.members.keys()) {
      const history = await this.#load(place);
      this.#bases[place] = (await fitBase(this.#request.spec, history)).state;
      const { training, validation } = splitPanelMember(this.#request, history);
      this.counts.training += training.length;
      this.counts.validation += validation.length;
      this.cutOff = Math.max(this.cutOff, lastDay(history));
      if (validation.length > 0) this.validateFrom = Math.min(this.validateFrom, history.days[validation[0] + 1]);
      if (history.markets?.[0].timing[0] === TIMING.unknown) this.unplaced.push(history.symbol);
      if (this.#keptBytes < this.#memory.keptBytes) this.#prepare(place, history);
    }
  }

  get trainingCount(): number {
    return this.counts.training;
  }

  training: Portions["training"] = (random) =>
    this.#portions(shuffled([...this.#request.members.keys()], random), "training");

  validation: Portions["validation"] = () => this.#portions([...this.#request.members.keys()], "validation");

  #prepare(place: number, history: History): Ready {
    const { spec, horizon } = this.#request;
    const { training, validation } = splitPanelMember(this.#request, history);
    const sample = new CorrectorSample(spec, this.#bases[place], history, horizon);
    const ready = { sample, training: Int32Array.from(training), validation: Int32Array.from(validation) };
    if (this.#keptBytes < this.#memory.keptBytes) {
      this.#kept.set(place, ready);
      this.#keptBytes += sample.bytes + 4 * history.days.length;
    }
    return ready;
  }

  /** Portions of about one size: a small last one would end each epoch on a few series. */
  async *#portions(places: readonly number[], side: Side): AsyncGenerator<Portion> {
    const { members, horizon } = this.#request;
    const total = members.reduce((sum, { days }) => sum + days, 0);
    const size = total / Math.ceil(total / this.#memory.portionDays);
    let held: Ready[] = [];
    let [days, given] = [0, 0];
    for (const [k, place] of places.entries()) {
      held.push(this.#kept.get(place) ?? this.#prepare(place, await this.#load(place)));
      days += members[place].days;
      if (days < (given + 1) * size && k < places.length - 1) continue;
      const portion = portionOf(held, side, horizon);
      [held, given] = [[], given + 1];
      if (portion.examples.length > 0) yield portion;
    }
  }
}

/** An example is its origin times the number of series, plus its series' place. */
function portionOf(held: readonly Ready[], side: Side, horizon: number): Portion {
  const { length } = held;
  return {
    features: correctorFeatures(
      (example) => held[example % length].sample,
      (example) => Math.floor(example / length),
      horizon,
    ),
    examples: held.flatMap((ready, place) => Array.from(ready[side], (origin) => origin * length + place)),
  };
}

function checkCounts({ training, validation }: PanelData["counts"], { spec }: PanelRequest): void {
  if (training >= LEAST_EXAMPLES.training && validation >= LEAST_EXAMPLES.validation) return;
  const { validateFrom } = spec.training;
  throw new DomainError(
    "SERIES_TOO_SHORT",
    `The panel has ${training} days to train on and ${validation} to validate on, ` +
      `${validateFrom === null ? "in every fifth calendar quarter" : `from ${validateFrom}`}. It needs at least ` +
      `${LEAST_EXAMPLES.training} and ${LEAST_EXAMPLES.validation}, beyond the first 60 of each series. ` +
      "Give more series, a wider range or another validateFrom.",
  );
}

function panelNotices({ counts, cutOff, unplaced }: PanelData): Notice[] {
  const notices: Notice[] = [];
  if (counts.training < FEW_EXAMPLES) {
    const message =
      `The network learned from ${counts.training} days. With fewer than ${FEW_EXAMPLES}, a gain on the validation ` +
      `days may be luck. Compare it with the pooled model in a backtest after ${formatDay(cutOff)}.`;
    notices.push({ code: "FEW_TRAINING_DAYS", message });
  }
  if (unplaced.length > 0) {
    const message = `These have no exchange, so the other markets count as no news for them: ${firstFew(unplaced, String)}.`;
    notices.push({ code: "MARKETS_NOT_READ", message });
  }
  return notices;
}

/** Trains one network on many series. `load` gives the series at a place, the same each time that it is asked. */
export async function trainPanel(
  engine: Engine,
  request: PanelRequest,
  load: (place: number) => Promise<History>,
  monitor?: TrainingMonitor,
  memory = USUAL_MEMORY,
): Promise<PanelCheckpoint> {
  const { spec, horizon, seed, members } = request;
  const data = new PanelData(request, load, memory);
  await data.survey();
  checkCounts(data.counts, request);
  const { validateFrom, cutOff, counts: examples } = data;
  const start = { spec, horizon, seed, members: [] };
  const { corrector, training, baseLoss, notices } = await trainCorrector(engine, {
    start,
    data,
    validateFrom,
    monitor,
  });
  return {
    ...corrector,
    cutOff,
    seriesCount: members.length,
    examples,
    training,
    baseLoss,
    notices: [...notices, ...panelNotices(data)],
  };
}
