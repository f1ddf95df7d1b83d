import { useState } from "react";
import { change } from "../../api/client.ts";
import { useQuery } from "../../api/use-query.ts";
import { typedPercent } from "../../format.ts";
import {
  type LimitMeasure,
  type LimitsQuery,
  SaveLimitDocument,
  type SaveLimitInput,
  SpansDocument,
  type StressSpan,
} from "../../generated/graphql.ts";
import { Ask } from "../../parts/action.tsx";
import { Check, type Entries, Field, Menu, type Options } from "../../parts/fields.tsx";
import { type Book, heldSymbols } from "./book.ts";
import { MoveFields, moveText, useMove } from "./moves.tsx";

export type Limit = NonNullable<LimitsQuery["portfolio"]>["limits"]["nodes"][number];

const MEASURES: Record<LimitMeasure, string> = {
  VALUE_AT_RISK: "VaR",
  EXPECTED_SHORTFALL: "Expected shortfall",
  STRESS_LOSS: "Loss in a stress test",
  LOSS_BEYOND_VAR: "A day's loss beyond its VaR",
};

/** A part of a portfolio, as a menu's value. */
const partText = ({ symbol, tag }: Pick<SaveLimitInput, "symbol" | "tag">) =>
  JSON.stringify({ symbol: symbol ?? undefined, tag: tag ?? undefined });

function partsOf(book: Book, limit?: Limit): Options {
  const tags = [...book.positions.flatMap(({ tags }) => tags), ...(limit?.tag ? [limit.tag] : [])];
  const symbols = [...heldSymbols(book), ...(limit?.symbol ? [limit.symbol] : [])];
  return [
    ...new Map([
      [partText({}), "The whole portfolio"],
      ...tags.map((tag) => [partText({ tag }), `${tag.key}: ${tag.value}`] as const),
      ...symbols.map((symbol) => [partText({ symbol }), symbol] as const),
    ]),
  ];
}

function ScenarioFields({ book, limit }: { book: Book; limit?: Limit }) {
  const [scenario, setScenario] = useState<string>(limit?.span ?? (limit?.from ? "dates" : "shock"));
  const named = useQuery(SpansDocument, { name: book.name }).data?.portfolio?.namedReplays ?? [];
  const options = new Map<string, string>([
    [scenario, "Loading…"],
    ["shock", "A shock"],
    ["dates", "A replay of my dates"],
  ]);
  for (const { span, title } of named) options.set(span, title);
  const [first = { symbol: heldSymbols(book)[0], change: -0.1 }, ...more] = limit?.moves ?? [];
  return (
    <>
      <Menu
        label="Stress test"
        name="scenario"
        options={[...options]}
        value={scenario}
        onChange={({ target }) => setScenario(target.value)}
      />
      {scenario === "dates" && (
        <>
          <Field label="From" name="from" type="date" required defaultValue={limit?.from} />
          <Field label="To" name="to" type="date" required defaultValue={limit?.to} />
        </>
      )}
      {scenario === "shock" && (
        <>
          <MoveFields move={first} />
          <Check label="Other holdings follow" name="spread" defaultChecked={limit?.spread ?? true} />
          {more.length > 0 && (
            <Check
              label={`With ${more.map((move) => `${move.symbol} ${moveText(move)}`).join(", ")}`}
              name="more"
              defaultChecked
            />
          )}
        </>
      )}
    </>
  );
}

function LimitFields({ book, limit }: { book: Book; limit?: Limit }) {
  const [measure, setMeasure] = useState(limit?.measure ?? "VALUE_AT_RISK");
  const isStress = measure === "STRESS_LOSS";
  const hasCeiling = measure !== "LOSS_BEYOND_VAR";
  return (
    <div className="options">
      <Menu
        label="Measure"
        name="measure"
        options={Object.entries(MEASURES)}
        value={measure}
        onChange={({ target }) => setMeasure(target.value as LimitMeasure)}
      />
      <Menu label="Of" name="part" options={partsOf(book, limit)} defaultValue={partText(limit ?? {})} />
      {isStress && <ScenarioFields book={book} limit={limit} />}
      {!isStress && (
        <Field
          label="Confidence, %"
          name="confidence"
          type="number"
          step="any"
          defaultValue={typedPercent(limit?.confidence ?? 0.99)}
        />
      )}
      {!isStress && hasCeiling && (
        <Field label="Horizon, days" name="horizon" type="number" min={1} defaultValue={limit?.horizon ?? 1} />
      )}
      {hasCeiling && (
        <>
          <Field
            label="At most"
            name="most"
            type="number"
            step="any"
            min={0}
            required
            defaultValue={limit?.amount ?? typedPercent(limit?.share)}
          />
          <Menu
            label="In"
            name="unit"
            options={[
              ["amount", book.currency],
              ["share", "% of the portfolio's value"],
            ]}
            defaultValue={limit?.share ? "share" : "amount"}
          />
        </>
      )}
      <Field
        label="Data are stale after, days"
        name="staleAfterDays"
        type="number"
        min={1}
        defaultValue={limit?.staleAfterDays ?? 2}
      />
      {!limit && <Field label="Name (optional)" name="name" />}
    </div>
  );
}

/** Sets a new limit, or changes this one. */
export function SetLimit({ book, limit }: { book: Book; limit?: Limit }) {
  const moveOf = useMove();
  function submit(entries: Entries) {
    const { text, number, fraction, choice, has } = entries;
    const scenario = text("scenario");
    const more = has("more") ? (limit?.moves?.slice(1) ?? []) : [];
    const input: SaveLimitInput = {
      portfolio: book.name,
      name: limit?.name ?? text("name"),
      measure: choice<LimitMeasure>("measure") ?? "VALUE_AT_RISK",
      ...JSON.parse(text("part") ?? "{}"),
      ...(text("unit") === "share" ? { share: fraction("most") } : { amount: number("most") }),
      confidence: fraction("confidence"),
      horizon: number("horizon"),
      staleAfterDays: number("staleAfterDays"),
      ...(scenario === "shock" && { moves: [moveOf(entries), ...more], spread: has("spread") }),
      ...(scenario === "dates" && { from: text("from"), to: text("to") }),
      ...(scenario !== "shock" && scenario !== "dates" && { span: choice<StressSpan>("scenario") }),
    };
    return change(SaveLimitDocument, { input });
  }
  return (
    <Ask
      label={limit ? "Change" : "Set a limit"}
      look={limit && "link"}
      title={limit?.name ?? "A new limit"}
      action="Save the limit"
      submit={submit}
    >
      <LimitFields book={book} limit={limit} />
      {!limit && (
        <p className="remark">
          It replaces any limit of the same name. Without a name, it is named after what it measures.
        </p>
      )}
    </Ask>
  );
}
