import { request } from "../api/client.ts";
import { hasReturns, type Series } from "../api/use-catalog.ts";
import { useQuery } from "../api/use-query.ts";
import { Chart } from "../charts/chart.tsx";
import { lossChart } from "../charts/fit.ts";
import { count, counted, fixed } from "../format.ts";
import { CheckpointDocument, type ModelSpec, TrainPanelDocument, type TrainPanelInput } from "../generated/graphql.ts";
import { Card, Heading, Tiles } from "../parts/card.tsx";
import { Check, Checks, type Entries, Field, Menu, seriesOptions } from "../parts/fields.tsx";
import { Notices } from "../parts/notices.tsx";
import { Empty, Loaded } from "../parts/states.tsx";
import { Table } from "../parts/table.tsx";
import { follow, SettingsForm, Workbench } from "../parts/workbench.tsx";
import { asSentence } from "../sentence.ts";
import type { Params } from "../state/place.ts";

const NETWORKS: Record<string, ModelSpec> = { "GARCH-GRU": { recurrent: {} }, Informer: { informer: {} } };
const AS_TRAINED = "As it was trained";

function PanelForm({ catalog, input = {} }: { catalog: readonly Series[]; input?: Partial<TrainPanelInput> }) {
  const { symbols, model, from, to, horizon, ...others } = input;
  const daily = catalog.filter((series) => hasReturns(series) && series.frequency === "DAILY");
  const networks = model ? { [AS_TRAINED]: model, ...NETWORKS } : NETWORKS;

  async function submit({ text, number, list, has }: Entries, kept: Partial<typeof others>) {
    const input = {
      ...kept,
      symbols: has("all") ? daily.map(({ symbol }) => symbol) : list("symbols"),
      model: networks[text("model") ?? ""],
      from: text("from"),
      to: text("to"),
      horizon: number("horizon"),
    };
    follow("panel", await request(TrainPanelDocument, { input }));
  }

  const chosen = [symbols ?? []].flat();
  return (
    <SettingsForm action="Train" others={others} submit={submit}>
      <Check
        name="all"
        label={`Every daily series (${count(daily.length)})`}
        defaultChecked={!symbols && !input.portfolio}
      />
      <Checks label="Or these" name="symbols" options={seriesOptions(daily)} checked={chosen} />
      <Menu label="Network" name="model" options={Object.keys(networks).map((name) => [name, name])} />
      <Field
        label="Days ahead to correct"
        name="horizon"
        type="number"
        min={1}
        placeholder="10"
        defaultValue={horizon}
      />
      <Field label="Data from (optional)" name="from" type="date" defaultValue={from} />
      <Field label="Cut-off (optional)" name="to" type="date" defaultValue={to} />
    </SettingsForm>
  );
}

function Checkpoint({ id }: { id: string }) {
  const query = useQuery(CheckpointDocument, { id });
  return (
    <Loaded query={query} pick={({ panelCheckpoint }) => panelCheckpoint}>
      {({ name, training, leftOut, notices, ...checkpoint }) => {
        const epochs = training.trainingLosses.map((trainingLoss, k) => ({
          epoch: k + 1,
          trainingLoss,
          validationLoss: training.validationLosses[k],
        }));
        const gain = checkpoint.fellBack ? "None" : fixed(checkpoint.baseValidationLoss - checkpoint.validationLoss, 4);
        return (
          <>
            <Card
              title="Checkpoint"
              note={`${name}, correcting ${counted(checkpoint.horizon, "day")} ahead`}
              queries={[query]}
            >
              <Tiles
                tiles={[
                  ["Cut-off", checkpoint.cutOff, "Test it on later days"],
                  ["Series", count(checkpoint.seriesCount), `${counted(checkpoint.trainingDays, "day")} to train on`],
                  [
                    "Gain on the pooled model",
                    gain,
                    `In QLIKE, on ${counted(checkpoint.validationDays, "validation day")}`,
                  ],
                ]}
              />
              <Notices notices={notices} />
              <Chart label="Training and validation loss by epoch" figure={lossChart(epochs)} />
            </Card>
            {leftOut.length > 0 && (
              <Card title="Left out">
                <Table
                  rows={leftOut}
                  columns={[
                    { name: "Series", value: ({ symbol }) => symbol },
                    { name: "Why", value: ({ reason }) => asSentence(reason.message) },
                  ]}
                />
              </Card>
            )}
          </>
        );
      }}
    </Loaded>
  );
}

export function PanelView({ params }: { params: Params }) {
  return (
    <>
      <Heading
        title="Checkpoints"
        note="Neural networks that are trained on many series at once. Each is then on offer as a model."
      />
      <Workbench<TrainPanelInput>
        view="panel"
        params={params}
        types={["PanelCheckpoint"]}
        detail={({ to }) => (to ? `To ${to}` : undefined)}
        form={(catalog, input) => <PanelForm catalog={catalog} input={input} />}
        result={(id) => <Checkpoint id={id} />}
        empty={<Empty title="No checkpoint yet">Press “Train” to have a runner learn from the stored series.</Empty>}
      />
    </>
  );
}
