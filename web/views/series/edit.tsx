import { change, request } from "../../api/client.ts";
import { reloadAll } from "../../api/session.ts";
import { useQuery } from "../../api/use-query.ts";
import { count, moment } from "../../format.ts";
import {
  DeleteSeriesDocument,
  type SeriesKind,
  SeriesRevisionsDocument,
  SeriesSettingsDocument,
  type SeriesSettingsQuery,
  UpdateSeriesDocument,
} from "../../generated/graphql.ts";
import { Ask } from "../../parts/action.tsx";
import { QueryCard } from "../../parts/card.tsx";
import { Dialog } from "../../parts/dialog.tsx";
import { Check, type Entries, Field, Form, Menu, SymbolField } from "../../parts/fields.tsx";
import { Loaded } from "../../parts/states.tsx";
import { Table } from "../../parts/table.tsx";
import { editedSeries } from "../../state/dialogs.ts";
import { go, linkTo } from "../../state/place.ts";

export const KINDS: Record<SeriesKind, string> = {
  PRICE: "Prices",
  LEVEL: "Levels, such as yields or VIX",
  RETURN: "Log returns (0.01 is 1%)",
  PERCENT_RETURN: "Log returns (1 is 1%)",
  SIMPLE_RETURN: "Simple returns (0.01 is 1%)",
  PERCENT_SIMPLE_RETURN: "Simple returns (1 is 1%)",
};

const isReturns = (kind: string) => kind.endsWith("RETURN");

function SettingsForm({ symbol, index }: { symbol: string; index: NonNullable<SeriesSettingsQuery["index"]> }) {
  const stored = { ...index, exchange: index.exchange?.code, impliedVolatility: index.impliedVolatility?.symbol };
  async function submit({ text }: Entries) {
    // Only what was changed is sent: a pair settles the currency, and a symbol the exchange.
    const changes = Object.entries(stored).flatMap(([name, was]) => {
      const typed = text(name)?.trim() || null;
      const value = name.startsWith("currency") ? (typed?.toUpperCase() ?? null) : typed;
      return value === (was ?? null) ? [] : [[name, value]];
    });
    if (changes.length > 0) await change(UpdateSeriesDocument, { input: { symbol, ...Object.fromEntries(changes) } });
    editedSeries.set(null);
  }
  // Returns cannot be turned into prices, nor prices into returns.
  const kinds = Object.entries(KINDS).filter(([kind]) => isReturns(kind) === isReturns(index.kind));
  return (
    <Form action="Save" submit={submit}>
      <div className="options">
        <Field label="Name" name="name" defaultValue={stored.name ?? ""} />
        <Menu label="Kind of values" name="kind" options={kinds} defaultValue={stored.kind} />
        <Field label="Currency" name="currency" placeholder="Such as USD" defaultValue={stored.currency ?? ""} />
        <Field
          label="Currency pair"
          name="currencyPair"
          placeholder="Such as EURUSD"
          defaultValue={stored.currencyPair ?? ""}
        />
        <Field label="Exchange" name="exchange" placeholder="Such as XNYS" defaultValue={stored.exchange} />
        <SymbolField label="Implied volatility" name="impliedVolatility" defaultValue={stored.impliedVolatility} />
      </div>
    </Form>
  );
}

function Settings({ symbol }: { symbol: string }) {
  return (
    <Dialog title={`Edit ${symbol}`} close={() => editedSeries.set(null)}>
      <Loaded query={useQuery(SeriesSettingsDocument, { symbol })} pick={({ index }) => index}>
        {(index) => <SettingsForm symbol={symbol} index={index} />}
      </Loaded>
    </Dialog>
  );
}

export function EditSeries() {
  const symbol = editedSeries.useValue();
  return symbol !== null && <Settings symbol={symbol} />;
}

function DeleteSeries({ symbol }: { symbol: string }) {
  async function submit({ has }: Entries) {
    await request(DeleteSeriesDocument, { symbol, force: has("force") });
    go(linkTo("overview"));
    reloadAll();
  }
  return (
    <Ask label="Delete the series" look="danger" title={`Delete ${symbol}?`} submit={submit}>
      <p>Results that used it stay readable. To have it back, import it again.</p>
      <Check label="Even if a portfolio holds it, which then has no figures" name="force" />
    </Ask>
  );
}

export function Revisions({ symbol }: { symbol: string }) {
  const restore = (restoreRevision: number) => change(UpdateSeriesDocument, { input: { symbol, restoreRevision } });
  return (
    <QueryCard
      title="Revisions"
      note="Each import or correction is one. To undo it, restore the one before."
      query={useQuery(SeriesRevisionsDocument, { symbol })}
      pick={({ index }) => index}
      tools={<DeleteSeries symbol={symbol} />}
    >
      {({ revision, revisions }) => (
        <Table
          rows={revisions.nodes}
          first={5}
          columns={[
            { name: "Revision", value: ({ number }) => number },
            { name: "Stored", value: ({ createdAt }) => moment(createdAt).slice(0, 16) },
            { name: "Ends", value: ({ lastDate }) => lastDate },
            { name: "Rows", value: ({ observations }) => observations, format: count },
            {
              name: "",
              show: ({ number }) =>
                number === revision.number ? (
                  "Current"
                ) : (
                  <Ask label="Restore" look="link" title={`Restore revision ${number}?`} submit={() => restore(number)}>
                    <p>Its data become the current ones, as a new revision.</p>
                  </Ask>
                ),
            },
          ]}
        />
      )}
    </QueryCard>
  );
}
