import type { ReactNode } from "react";
import type { Series } from "../../api/use-catalog.ts";
import { counted, daysBefore, daysBetween, typedPercent } from "../../format.ts";
import type { BacktestModelInput, RunBacktestInput } from "../../generated/graphql.ts";
import { modelOptions, useModels } from "../../models.ts";
import { Heading } from "../../parts/card.tsx";
import { Tabs } from "../../parts/controls.tsx";
import { Checks, type Entries, Field, fractionOf, type Options } from "../../parts/fields.tsx";
import { Loading } from "../../parts/states.tsx";
import { SettingsForm } from "../../parts/workbench.tsx";
import { settingsText } from "../../sentence.ts";
import type { View } from "../../state/place.ts";

const KINDS = [
  {
    view: "backtest",
    title: "One series",
    note: "Walk models through the past, each forecasting from the days known at the time.",
  },
  {
    view: "study",
    title: "Study of many",
    note: "The same models on many series, to see which wins more often than by chance.",
  },
  {
    view: "network-backtest",
    title: "Network",
    note: "Whether other markets' closes help to forecast a market's return.",
  },
] as const;

export function BacktestHeading({ current }: { current: View }) {
  return (
    <>
      <Heading title="Backtest" note={KINDS.find(({ view }) => view === current)?.note} />
      <Tabs label="Kind of backtest" tabs={KINDS.map((kind) => ({ ...kind, isCurrent: kind.view === current }))} />
    </>
  );
}

/** The last four years, or the last third of a shorter series. */
export const usualStart = ({ firstDate, lastDate }: Pick<Series, "firstDate" | "lastDate">) =>
  daysBefore(lastDate, Math.min(4 * 365.25, daysBetween(firstDate, lastDate) / 3));

export const modelCount = ({ models }: { models?: unknown }) =>
  Array.isArray(models) ? counted(models.length, "model") : undefined;

/** The field that `confidencesOf` reads. */
export function ConfidencesField({ confidences }: { confidences?: readonly number[] | null }) {
  const typed = (confidences ?? [0.95, 0.99]).map(typedPercent);
  return <Field label="Confidences, %" name="confidences" defaultValue={typed.join(", ")} />;
}

export const confidencesOf = ({ numbers }: Entries) => numbers("confidences")?.map(fractionOf);

const FIRST_MODELS = ["GARCH normal", "EWMA", "Historical"];

type Walk = Omit<RunBacktestInput, "symbol" | "testFrom">;

interface Props {
  readonly action: string;
  /** The result's settings, less those that the `children` have fields for. */
  readonly input: Partial<Walk>;
  readonly submit: (entries: Entries, walk: Walk) => unknown;
  readonly children: ReactNode;
}

/** The form that a backtest and a study share. */
export function WalkForm({ action, input, submit, children }: Props) {
  const { models: own = [], horizons, confidences, refitEvery, window, from, to, ...others } = input;
  const { models: presets, loading } = useModels();
  if (loading) return <Loading />;
  // A result's own models keep their labels, and all their settings.
  const offered = presets.filter(({ label }) => !own.some((each) => each.label === label));
  const entrants: BacktestModelInput[] = [...own, ...offered.map(({ label, model }) => ({ label, model }))];
  const options: Options = [
    ...own.map(
      ({ label, model: _, ...rest }) =>
        [label, settingsText(rest) ? `${label} (${settingsText(rest)})` : label] as const,
    ),
    ...modelOptions(offered),
  ];
  const checked = own.length > 0 ? own.map(({ label }) => label) : [presets[0].label, ...FIRST_MODELS];

  const walkOf = (entries: Entries): Walk => ({
    models: entrants.filter(({ label }) => entries.list("models").includes(label)),
    horizons: entries.numbers("horizons"),
    confidences: confidencesOf(entries),
    refitEvery: entries.number("refitEvery"),
    window: entries.number("window"),
    from: entries.text("from"),
    to: entries.text("to"),
  });

  return (
    <SettingsForm
      action={action}
      others={others}
      submit={(entries, kept) => submit(entries, { ...kept, ...walkOf(entries) })}
    >
      {children}
      <Checks label="Models" name="models" options={options} checked={checked} />
      <div className="halves">
        <Field label="Horizons" name="horizons" defaultValue={(horizons ?? [1]).join(", ")} />
        <ConfidencesField confidences={confidences} />
        <Field label="Refit every" name="refitEvery" type="number" min={0} placeholder="22" defaultValue={refitEvery} />
        <Field label="Window" name="window" type="number" min={1} placeholder="Expanding" defaultValue={window} />
      </div>
      <Field label="Data from (optional)" name="from" type="date" defaultValue={from} />
      <Field label="Data to (optional)" name="to" type="date" defaultValue={to} />
    </SettingsForm>
  );
}
