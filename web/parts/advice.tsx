import type { ReactNode } from "react";
import { change } from "../api/client.ts";
import { useCatalog } from "../api/use-catalog.ts";
import { UpdateSeriesDocument } from "../generated/graphql.ts";
import { editedSeries } from "../state/dialogs.ts";
import { go, linkTo, place } from "../state/place.ts";
import { Ask } from "./action.tsx";
import { Field, Menu } from "./fields.tsx";

type Remedy = (props: { symbol: string; message: string }) => ReactNode;

const datesIn = (message: string) => [...new Set(message.match(/\d{4}-\d\d-\d\d/g))];
const UNDONE = "This makes a new revision, and the series' page can restore the present one.";

const CorrectSplit: Remedy = ({ symbol, message }) => (
  <Ask
    label="Correct the split"
    look="link"
    title={`Correct a split of ${symbol}`}
    submit={({ text, number }) =>
      change(UpdateSeriesDocument, { input: { symbol, split: { date: text("date") ?? "", ratio: number("ratio") } } })
    }
  >
    <p>Earlier prices are divided by the ratio. {UNDONE}</p>
    <div className="halves">
      <Field label="First day of the new shares" name="date" type="date" required defaultValue={datesIn(message)[0]} />
      <Field label="New shares for each old one" name="ratio" type="number" step="any" placeholder="The usual ratio" />
    </div>
  </Ask>
);

const RemoveDay: Remedy = ({ symbol, message }) => (
  <Ask
    label="Remove a bad print"
    look="link"
    title={`Remove a day of ${symbol}`}
    action="Remove this day"
    submit={({ list }) => change(UpdateSeriesDocument, { input: { symbol, removeDates: list("date") } })}
  >
    <p>Remove it only if the price is wrong: a true move belongs in the risk. {UNDONE}</p>
    <Menu label="Day" name="date" options={datesIn(message).map((date) => [date, date])} />
  </Ask>
);

const edit =
  (label: string): Remedy =>
  ({ symbol }) => (
    <button type="button" className="link" onClick={() => editedSeries.set(symbol)}>
      {label}
    </button>
  );

/** The dates are those of the form on this page, or else those of the series' own page. */
const ChooseDates: Remedy = ({ symbol }) => {
  function choose() {
    const field = document.querySelector<HTMLInputElement>("main [name=from]");
    if (field) field.focus();
    else go(linkTo("index", { symbol }));
  }
  return (
    <button type="button" className="link" onClick={choose}>
      Choose dates
    </button>
  );
};

const ImportFile: Remedy = () => (
  <button type="button" className="link" onClick={() => document.getElementById("import")?.click()}>
    Import a file
  </button>
);

const SetKind = edit("Set its kind");

/** By the code of a notice, or the reason of an error. */
const REMEDIES: Record<string, readonly Remedy[] | undefined> = {
  CANNOT_BE_VALUED: [ImportFile],
  CURRENCY_ASSUMED: [edit("Set its currency")],
  DEGENERATE_FIT: [ChooseDates],
  EQUAL_CLOSES: [ChooseDates],
  GAP: [ChooseDates],
  KIND_INFERRED: [SetKind],
  KIND_UNSURE: [SetKind],
  LIKELY_SPLIT: [CorrectSplit],
  MISSING_EXCHANGE_RATE: [ImportFile],
  MISSING_PRICE: [ChooseDates],
  NON_POSITIVE_PRICE: [SetKind, ChooseDates],
  OUTLIER_IN_SAMPLE: [RemoveDay, ChooseDates],
  SPIKE: [RemoveDay],
  STALE_END: [ImportFile],
  STALE_PRICES: [ImportFile],
};

/** The stored series that a message names first. Of two that begin alike, such as SPX and SPX TR, the longer. */
function seriesNamed(message: string, symbols: readonly string[]): string | undefined {
  const words = ` ${message.replace(/[,.:;)]+( |$)/g, " ")} `;
  return symbols
    .map((symbol) => ({ symbol, at: words.indexOf(` ${symbol} `) }))
    .filter(({ at }) => at >= 0)
    .sort((a, b) => a.at - b.at || b.symbol.length - a.symbol.length)[0]?.symbol;
}

function Remedies({ remedies, message }: { remedies: readonly Remedy[]; message: string }) {
  const symbols = useCatalog().data?.map(({ symbol }) => symbol) ?? [];
  const symbol = seriesNamed(message, symbols) ?? place.get().params.symbol;
  const fits = (Remedy: Remedy) =>
    Remedy === ImportFile || (symbol && (![CorrectSplit, RemoveDay].includes(Remedy) || datesIn(message).length > 0));
  return (
    <span className="advice">
      {[...remedies.filter(fits).entries()].map(([i, Remedy]) => (
        <Remedy key={i} symbol={symbol ?? ""} message={message} />
      ))}
    </span>
  );
}

/** Buttons that do what a notice or an error advises. */
export function Advice({ code, message }: { code: string; message: string }) {
  const remedies = REMEDIES[code] ?? (message.includes("`updateIndex`") ? [edit("Edit series")] : undefined);
  return remedies && <Remedies remedies={remedies} message={message} />;
}
