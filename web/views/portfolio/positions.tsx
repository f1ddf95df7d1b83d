import { useEffect, useState } from "react";
import { change, request, upload } from "../../api/client.ts";
import { reloadAll } from "../../api/session.ts";
import { useQuery } from "../../api/use-query.ts";
import { downloadCsv } from "../../download.ts";
import { count, moment } from "../../format.ts";
import {
  type DecimalMark,
  DeletePortfolioDocument,
  PortfolioRevisionsDocument,
  PortfoliosDocument,
  PositionsOfRevisionDocument,
  RenamePortfolioDocument,
  SavePortfolioDocument,
} from "../../generated/graphql.ts";
import { Ask } from "../../parts/action.tsx";
import { Card, QueryCard } from "../../parts/card.tsx";
import { DECIMAL_MARKS, type Entries, Field, Form, Menu } from "../../parts/fields.tsx";
import { Notices } from "../../parts/notices.tsx";
import { Table } from "../../parts/table.tsx";
import { dropTarget } from "../../state/dialogs.ts";
import { adjust, go, linkTo } from "../../state/place.ts";
import { type Book, type TabProps, tagKeys } from "./book.ts";
import { DraftTable } from "./draft-table.tsx";
import { BLANK, draftOf, isBlank, positionOf } from "./drafts.ts";

/** In the columns that a file of positions is read by. */
function downloadPositions(book: Book): void {
  const keys = tagKeys(book);
  downloadCsv(book.name, [
    ["Symbol", "Quantity", "Multiplier", `Value (${book.currency})`, "DV01", "Currency", ...keys],
    ...book.positions.map(({ symbol, quantity, multiplier, value, dv01, currency, tags }) => [
      ...[symbol, quantity, multiplier === 1 ? null : multiplier, value, dv01, currency],
      ...keys.map((key) => tags.find((tag) => tag.key === key)?.value),
    ]),
  ]);
}

function FileOptions() {
  return (
    <details>
      <summary>If the file is misread</summary>
      <div className="options">
        <Field label="Symbol column" name="symbolColumn" placeholder="Header or number" />
        <Field label="Quantity column" name="quantityColumn" placeholder="Header or number" />
        <Field label="Value column" name="valueColumn" placeholder="Header or number" />
        <Menu label="Decimal mark" name="decimalMark" options={[["", "From the file"], ...DECIMAL_MARKS]} />
        <Field label="Sheet" name="sheet" placeholder="The first with positions" />
        <Field label="Encoding" name="encoding" placeholder="windows-1250" />
      </div>
    </details>
  );
}

/** Saves a file of positions, or the rows as they are edited. Without a `book` it makes a new portfolio. */
export function PositionsForm({ book }: { book?: Book }) {
  const [drafts, setDrafts] = useState(book?.positions.map(draftOf) ?? [BLANK]);
  const [keys, setKeys] = useState(book ? tagKeys(book) : []);
  const [file, setFile] = useState<File>();
  useEffect(() => {
    dropTarget.set({ hint: "Drop a file of positions: CSV or xlsx", take: setFile });
    return () => dropTarget.set(null);
  }, []);

  async function submit({ text, choice }: Entries) {
    const name = book?.name ?? text("name")?.trim() ?? "";
    if (
      !book &&
      (await request(PortfoliosDocument, { search: name })).portfolios.nodes.some((each) => each.name === name)
    ) {
      throw new Error(`There is a portfolio called ${name} already. Choose another name, or change its positions.`);
    }
    const input = {
      name,
      currency: text("currency")?.toUpperCase() ?? "",
      calendar: text("calendar"),
      effectiveFrom: text("effectiveFrom"),
    };
    if (file) {
      const options = ["symbolColumn", "quantityColumn", "valueColumn", "sheet", "encoding"].map((key) => [
        key,
        text(key),
      ]);
      const reading = { ...Object.fromEntries(options), decimalMark: choice<DecimalMark>("decimalMark") };
      await upload(SavePortfolioDocument, { input: { ...input, ...reading } }, file);
    } else {
      const filled = drafts.filter((draft) => !isBlank(draft));
      setDrafts(filled);
      await request(SavePortfolioDocument, { input: { ...input, positions: filled.map(positionOf) } });
    }
    // How a file was read is worth a look before its risk is.
    go(linkTo("portfolio", { name, tab: file && "positions" }));
    setFile(undefined);
    reloadAll();
  }

  return (
    <Card
      title="Positions"
      note="A negative size is short. Units with a multiplier are futures; a value or a DV01 is in the portfolio's currency."
      tools={
        <>
          <label className="button">
            Upload a file
            <input
              type="file"
              className="unseen"
              onChange={({ currentTarget }) => {
                setFile(currentTarget.files?.[0]);
                currentTarget.value = "";
              }}
            />
          </label>
          {book && (
            <button type="button" onClick={() => downloadPositions(book)}>
              Download
            </button>
          )}
          <Ask
            label="Add a tag"
            title="Add a column of tags"
            submit={({ list }) => setKeys([...new Set([...keys, ...list("key").map((key) => key.trim())])])}
          >
            <Field label="Its name, such as Sector or Desk" name="key" required pattern=".*\S.*" />
          </Ask>
        </>
      }
    >
      <Notices notices={book?.notices ?? []} />
      <Form action={book ? "Save the positions" : "Save the portfolio"} submit={submit}>
        <div className="options">
          {!book && <Field label="Name" name="name" required />}
          <Field label="Currency" name="currency" required maxLength={3} defaultValue={book?.currency ?? "USD"} />
          <Field
            label="Calendar"
            name="calendar"
            list="calendars"
            defaultValue={book?.calendar}
            placeholder="Weekdays"
          />
          <Field label="Held since, if before today" name="effectiveFrom" type="date" />
          <datalist id="calendars">
            {["WEEKDAYS", "EVERY_DAY", "XNYS", "XLON", "XTKS"].map((code) => (
              <option key={code} value={code} />
            ))}
          </datalist>
        </div>
        {file ? (
          <>
            <p className="verdict">
              Saving takes all the positions from <bdi className="strong">{file.name}</bdi>.{" "}
              <button type="button" className="link" onClick={() => setFile(undefined)}>
                Edit rows instead
              </button>
            </p>
            <FileOptions />
          </>
        ) : (
          <DraftTable noun="Position" drafts={drafts} setDrafts={setDrafts} tagKeys={keys} />
        )}
      </Form>
    </Card>
  );
}

async function restore(name: string, revision: number) {
  const { portfolio } = await request(PositionsOfRevisionDocument, { name, revision });
  if (!portfolio) throw new Error("That revision is no longer stored.");
  const positions = portfolio.positions.map(draftOf).map(positionOf);
  await change(SavePortfolioDocument, { input: { ...portfolio, name, positions } });
}

function Revisions({ book: { name, revision } }: { book: Book }) {
  async function rename({ text }: Entries) {
    const { renamePortfolio } = await request(RenamePortfolioDocument, { name, newName: text("newName") ?? "" });
    adjust(renamePortfolio);
    reloadAll();
  }
  async function remove() {
    await request(DeletePortfolioDocument, { name });
    go(linkTo("portfolio"));
    reloadAll();
  }
  return (
    <QueryCard
      title="Revisions"
      note="Each save is kept, and the history is made of them"
      query={useQuery(PortfolioRevisionsDocument, { name })}
      pick={({ portfolio }) => portfolio?.revisions.nodes}
      tools={
        <>
          <Ask label="Rename" title={`Rename ${name}`} submit={rename}>
            <Field label="New name" name="newName" required defaultValue={name} />
          </Ask>
          <Ask label="Delete the portfolio" look="danger" title={`Delete ${name}?`} submit={remove}>
            <p>Its positions, revisions and limits go with it. Its series stay.</p>
          </Ask>
        </>
      }
    >
      {(revisions) => (
        <Table
          rows={revisions}
          first={8}
          columns={[
            { name: "Revision", value: ({ number }) => number },
            { name: "Held since", value: ({ effectiveFrom }) => effectiveFrom },
            { name: "Saved", value: ({ createdAt }) => moment(createdAt) },
            { name: "Positions", value: ({ positionCount }) => positionCount, format: count },
            {
              name: "",
              show: ({ number }) =>
                number === revision.number ? (
                  "Current"
                ) : (
                  <Ask
                    label="Restore"
                    look="link"
                    title={`Restore revision ${number}?`}
                    submit={() => restore(name, number)}
                  >
                    <p>Its positions are saved as a new revision, held from today.</p>
                  </Ask>
                ),
            },
          ]}
        />
      )}
    </QueryCard>
  );
}

export function PositionsTab({ book }: TabProps) {
  return (
    <>
      <PositionsForm key={book.revision.number} book={book} />
      <Revisions book={book} />
    </>
  );
}
