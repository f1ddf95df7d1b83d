import { formatDay } from "../calendar/day.ts";
import { checkDaily, frequencyOf, PERIODS } from "../calendar/frequency.ts";
import { DomainError } from "../errors.ts";
import { isConstant } from "../numerics/statistics.ts";
import { column, type History, type InputName, lastDay } from "../series/history.ts";
import type { Forecaster, ModelSpec, Registry, Target } from "./forecaster.ts";
import type { Inspection } from "./inspection.ts";
import type { SettingGroup, Values } from "./settings.ts";

export type Host = "functions" | "runner";

export type SpecOf<Kind extends string, Own extends SettingGroup> = { readonly kind: Kind } & Values<Own>;

/** All that is known of a model. The schema, the hosts, the command line and the dashboard are derived from it. */
export interface ModelDefinition<Spec extends ModelSpec = ModelSpec, State = unknown> {
  readonly kind: Spec["kind"];
  /** A few words for a list of models. */
  readonly summary: string;
  readonly description: string;
  readonly settings: SettingGroup;
  /** Values for the settings that are required, where there are any. */
  readonly example?: object;
  /** Further names for the command line, each with the settings that it stands for. */
  readonly aliases?: Readonly<Record<string, object>>;
  /** Settings to offer in menus, by label. If left out, the defaults under the model's name. */
  readonly presets?: Readonly<Record<string, object>>;
  /** Fills in the defaults, and refuses what the model does not support. `target` is the one asked for, if any. */
  resolve(given: object, target?: Target | null): Spec;
  /** The settings that `resolve` made a spec from, where they are more than the spec's own values written back. */
  asGiven?(spec: Spec): object;
  /** A short name for tables, such as "GJR(1,1) skew-t". */
  describe(spec: Spec): string;
  /** What it can be fitted for; the first is the default. */
  targets(spec: Spec): readonly Target[];
  /** The inputs that must be complete. */
  needs(spec: Spec, target: Target): readonly InputName[];
  /** Further inputs that it reads where the series has them. They may hold NaN. */
  wants?(spec: Spec): readonly InputName[];
  /** The symbols whose news it reads in `History.markets`. */
  otherMarkets?(spec: Spec): readonly string[];
  minimumDays(spec: Spec): number;
  /** Why it cannot take weekly or monthly rows, and what can, where that is so. */
  needsDaily?(spec: Spec): string | undefined;
  /** Refuses a sample or horizon that these settings do not suit, beyond what `minimumDays` says. */
  checkFit?(spec: Spec, history: History, horizon: number): void;
  runsOn(spec: Spec): Host;
  /** Whether a fit serves only horizons up to the one that it was given. */
  trainsForHorizon?(spec: Spec): boolean;
  /** Settings that were changed to no effect, each with the reason. */
  ignored?(spec: Spec): string[];
  /** Whether its forecaster is an `OnnxForecaster`. */
  readonly exportsOnnx?: boolean;
  /** Left out for a neural model, whose forecaster the runner brings. A model made of others is given the registry. */
  readonly forecaster?: Forecaster<Spec, State> | ((registry: Registry) => Forecaster<Spec, State>);
  /** The fit whose paths a prediction's `corrections` scale. Unlike a network, it runs on any host. */
  baseOf?(spec: Spec, state: State): { readonly spec: ModelSpec; readonly state: unknown } | undefined;
  /** Without it, a fit is judged by its standardised residuals alone. */
  inspect?(spec: Spec, state: State, history: History): Inspection;
}

/** Refuses a sample that the model cannot be fitted to. */
export function checkSampleFor(definition: ModelDefinition, spec: ModelSpec, target: Target, history: History): void {
  const { symbol, days } = history;
  const needs = definition.needs(spec, target);
  const minimum = definition.minimumDays(spec);
  const whyDaily = definition.needsDaily?.(spec);
  if (whyDaily) checkDaily(history, whyDaily);
  if (days.length < minimum) {
    const unit = needs.includes("returns") ? "returns" : `${PERIODS[frequencyOf(days)].noun}s`;
    throw new DomainError(
      "SERIES_TOO_SHORT",
      `Cannot fit ${definition.describe(spec)} to ${days.length} ${unit} of ${symbol}: it needs at least ${minimum}. ` +
        "Choose a wider range, or import more history.",
    );
  }
  for (const name of needs) {
    const values = column(history, name);
    if (!isConstant(values)) continue;
    throw new DomainError(
      "CONSTANT_SERIES",
      `${symbol} is constant: its ${name} never change from ${formatDay(days[0])} to ${formatDay(lastDay(history))}, ` +
        `so there is no variance to model. A fit needs at least ${minimum} days on which the values vary.`,
    );
  }
}
