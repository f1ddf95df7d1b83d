import { useState } from "react";
import { request } from "../../api/client.ts";
import { firstMarkets, type Series } from "../../api/use-catalog.ts";
import {
  BuildNetworkDocument,
  type BuildNetworkInput,
  BuildRollingNetworkDocument,
  type BuildRollingNetworkInput,
} from "../../generated/graphql.ts";
import { Heading } from "../../parts/card.tsx";
import { Check, Checks, type Entries, Field, Form, Menu, seriesOptions } from "../../parts/fields.tsx";
import { Empty } from "../../parts/states.tsx";
import { follow, Workbench } from "../../parts/workbench.tsx";
import type { Params } from "../../state/place.ts";
import { MethodFields, methodName, specOf } from "./method.tsx";
import { RollingResult } from "./rolling.tsx";
import { SingleResult } from "./single.tsx";

type Input = BuildNetworkInput & BuildRollingNetworkInput;

const SHAPES = [
  ["RollingNetwork", "Through time"],
  ["Network", "One network"],
] as const;

function NetworkForm({
  catalog,
  input = {},
  type = "RollingNetwork",
}: {
  catalog: readonly Series[];
  input?: Partial<Input>;
  type?: string;
}) {
  const [shape, setShape] = useState(type);
  const rolls = shape === "RollingNetwork";
  const { symbols = firstMarkets(catalog), bootstrap } = input;

  async function submit(entries: Entries) {
    const { list, number, numbers, text, has } = entries;
    const shared = {
      symbols: list("symbols"),
      method: specOf(entries),
      window: number("window"),
      from: text("from"),
      to: text("to"),
    };
    const started = rolls
      ? request(BuildRollingNetworkDocument, { input: { ...shared, step: number("step"), cycles: numbers("cycles") } })
      : request(BuildNetworkDocument, {
          input: { ...shared, bootstrap: has("bootstrap") ? (bootstrap ?? {}) : undefined },
        });
    follow("network", await started);
  }

  return (
    <Form action="Build network" submit={submit}>
      <Checks label="Markets" name="symbols" options={seriesOptions(catalog, symbols)} checked={symbols} />
      <Menu label="Span" options={SHAPES} value={shape} onChange={({ target }) => setShape(target.value)} />
      <MethodFields spec={input.method} rolls={rolls} />
      <div className="halves" key={shape}>
        <Field
          label="Window"
          name="window"
          type="number"
          min={1}
          placeholder={rolls ? "250" : "All days"}
          defaultValue={shape === type ? input.window : undefined}
        />
        {rolls && <Field label="Step" name="step" type="number" min={1} required defaultValue={input.step ?? 20} />}
        {!rolls && (
          <Check
            label={`Intervals, by bootstrap${bootstrap?.draws ? ` (${bootstrap.draws} draws)` : ""}`}
            name="bootstrap"
            defaultChecked={Boolean(bootstrap)}
          />
        )}
      </div>
      {rolls && (
        <Field
          label="Cycles of bands (optional)"
          name="cycles"
          placeholder="Such as 5, 20"
          defaultValue={input.cycles?.join(", ")}
        />
      )}
      <Field label="From (optional)" name="from" type="date" defaultValue={input.from} />
      <Field label="To (optional)" name="to" type="date" defaultValue={input.to} />
    </Form>
  );
}

export function NetworkView({ params }: { params: Params }) {
  return (
    <>
      <Heading title="Network" note="Who moves whom: over one span, or through time." />
      <Workbench<Input>
        view="network"
        params={params}
        types={SHAPES.map(([type]) => type)}
        detail={({ method }, type) => `${methodName(method) ?? "Network"}${type === "Network" ? "" : ", rolling"}`}
        form={(catalog, input, type) => <NetworkForm catalog={catalog} input={input} type={type} />}
        result={(id, type, input) =>
          type === "Network" ? (
            <SingleResult id={id} params={params} />
          ) : (
            <RollingResult id={id} cycles={input?.cycles} params={params} />
          )
        }
        empty={<Empty title="No network yet">Press “Build network” to see how shocks pass between markets.</Empty>}
      />
    </>
  );
}
