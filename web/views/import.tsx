import { useEffect, useRef, useState } from "react";
import { type ApiError, request, upload } from "../api/client.ts";
import { reloadAll } from "../api/session.ts";
import { count, counted } from "../format.ts";
import {
  DeleteSeriesDocument,
  ImportSeriesDocument,
  type ImportSeriesInput,
  type ImportSeriesMutation,
  PreviewImportDocument,
  type PreviewImportMutation,
  UpdateSeriesDocument,
} from "../generated/graphql.ts";
import { Action } from "../parts/action.tsx";
import { Badge, SeriesName } from "../parts/badges.tsx";
import { Dialog } from "../parts/dialog.tsx";
import { Check, DECIMAL_MARKS, type Entries, Field, Form, Menu, type Options } from "../parts/fields.tsx";
import { Notices } from "../parts/notices.tsx";
import { Failure, Loading } from "../parts/states.tsx";
import { dropTarget, editedSeries } from "../state/dialogs.ts";
import { createStore } from "../state/store.ts";
import { KINDS } from "./series/edit.tsx";

type Changes = PreviewImportMutation["importSeries"]["changes"];

interface Import {
  readonly id: number;
  readonly file: File;
  /** The options of the last attempt. */
  readonly input?: ImportSeriesInput;
  readonly report?: ImportSeriesMutation["importSeries"];
  readonly error?: ApiError;
  /** From a dry run, where the file would rewrite history and the user has yet to answer. */
  readonly changes?: Changes;
  readonly isUndone?: boolean;
}

interface Option {
  readonly name: keyof ImportSeriesInput;
  readonly label: string;
  readonly choices?: Options;
  readonly example?: string;
}

/** Each is labelled in words, and known to the API's messages by its `name`. */
const OPTIONS: readonly Option[] = [
  { name: "symbol", label: "Symbol", example: "From the file" },
  { name: "kind", label: "Kind of values", choices: Object.entries(KINDS) },
  { name: "currency", label: "Currency", example: "USD" },
  {
    name: "dateOrder",
    label: "Date order",
    choices: [
      ["DMY", "Day, month, year"],
      ["MDY", "Month, day, year"],
      ["YMD", "Year, month, day"],
    ],
  },
  { name: "decimalMark", label: "Decimal mark", choices: DECIMAL_MARKS },
  { name: "dateColumn", label: "Date column", example: "Header or number" },
  { name: "valueColumn", label: "Value column", example: "Header or number" },
  { name: "symbolColumn", label: "Symbol column", example: "Header or number" },
  { name: "exchange", label: "Exchange", example: "XNYS" },
  { name: "timeZone", label: "Time zone", example: "Asia/Tokyo" },
  { name: "sheet", label: "Sheet", example: "The first with data" },
  { name: "encoding", label: "Encoding", example: "windows-1250" },
  { name: "hours", label: "Intraday hours", example: "09:30-16:00" },
  {
    name: "barStamp",
    label: "Intraday times mark",
    choices: [
      ["START", "The start of a bar"],
      ["END", "The end of a bar"],
    ],
  },
];

const imports = createStore<readonly Import[]>([]);
let lastId = 0;

async function send(file: File, input: ImportSeriesInput): Promise<Pick<Import, "report" | "changes">> {
  try {
    const { importSeries } = await upload(ImportSeriesDocument, { input: { protectHistory: true, ...input } }, file);
    return { report: importSeries };
  } catch (error) {
    if ((error as ApiError).reason !== "REWRITES_HISTORY") throw error;
    const { importSeries } = await upload(PreviewImportDocument, { input: { ...input, dryRun: true } }, file);
    return { changes: importSeries.changes };
  }
}

async function attempt({ id, file }: Import, input: ImportSeriesInput = {}): Promise<void> {
  const outcome = await send(file, input).catch((error: ApiError) => ({ error }));
  // An outcome that comes after the dialog was closed opens it again, so that no refusal goes unseen.
  const others = imports.get().filter((each) => each.id !== id);
  imports.set([...others, { id, file, input, ...outcome }].sort((a, b) => a.id - b.id));
  if ("report" in outcome) reloadAll();
}

async function importFiles(files: Iterable<File>): Promise<void> {
  const added = Array.from(files, (file) => ({ id: ++lastId, file }));
  imports.set([...imports.get(), ...added]);
  for (const each of added) await attempt(each);
}

/** Takes each series that an import changed back to the revision before, and deletes those that it made. */
async function undo({ id, file, input, report }: Import): Promise<void> {
  try {
    for (const { symbol, revision } of report?.indices.filter((each) => report.changed.includes(each.symbol)) ?? []) {
      const isNew = report?.changes.some((each) => each.symbol === symbol && each.daysBefore === 0);
      if (isNew) await request(DeleteSeriesDocument, { symbol });
      else await request(UpdateSeriesDocument, { input: { symbol, restoreRevision: revision.number - 1 } });
    }
    imports.set(imports.get().map((each) => (each.id === id ? { id, file, input, isUndone: true } : each)));
  } finally {
    reloadAll();
  }
}

function Remedies({ of }: { of: Import }) {
  const submit = ({ text, number, has }: Entries) =>
    attempt(of, {
      ...Object.fromEntries(OPTIONS.map(({ name }) => [name, text(name)])),
      samplingMinutes: number("samplingMinutes"),
      replace: has("replace") || undefined,
    });
  return (
    <Form action="Import again" submit={submit}>
      <div className="options">
        {OPTIONS.map(({ name, label, choices, example }) => {
          const shared = { name, label, className: of.error?.message.includes(`\`${name}\``) ? "asked" : undefined };
          return choices ? (
            <Menu key={name} {...shared} options={[["", "From the file"], ...choices]} />
          ) : (
            <Field key={name} {...shared} placeholder={example} />
          );
        })}
        <Field name="samplingMinutes" label="Intraday sampling, minutes" type="number" min={1} placeholder="5" />
      </div>
      <Check label="Replace the stored rows" name="replace" />
    </Form>
  );
}

function Question({ of, changes }: { of: Import; changes: Changes }) {
  const again = (input: ImportSeriesInput) => attempt(of, { ...of.input, ...input });
  return (
    <>
      <p role="alert">This file would rewrite stored history. Is it of the same market? Nothing is stored yet.</p>
      <ul className="imported">
        {changes
          .filter(({ rewritesHistory }) => rewritesHistory)
          .map(({ symbol, summary }) => (
            <li key={symbol}>{summary}</li>
          ))}
      </ul>
      {changes.length === 1 && (
        <Form action="Import under this symbol" submit={({ text }) => again({ symbol: text("symbol") })}>
          <Field name="symbol" label="Another symbol" required />
        </Form>
      )}
      <Form action="Rewrite history" submit={() => again({ protectHistory: false })}>
        <button type="button" onClick={() => imports.set(imports.get().filter(({ id }) => id !== of.id))}>
          Keep what is stored
        </button>
      </Form>
    </>
  );
}

function Outcome({ of }: { of: Import }) {
  const { file, report, error, changes, isUndone } = of;
  return (
    <section className="import" aria-label={file.name}>
      <h3>
        {file.name} {report && <Badge tone="good">Imported</Badge>} {error && <Badge tone="bad">Refused</Badge>}
        {isUndone && <Badge>Undone</Badge>}
      </h3>
      {changes && <Question of={of} changes={changes} />}
      {!report && !error && !changes && !isUndone && <Loading>Importing…</Loading>}
      <Failure error={error} />
      {(error || isUndone) && <Remedies of={of} />}
      {report && (
        <>
          <p role="status">
            Kept {count(report.rowsKept)} of {counted(report.rowsRead, "row")}.
            {report.changed.length === 0 && " They were all stored already."}
          </p>
          <ul className="imported">
            {report.indices.map((series) => (
              <li key={series.symbol}>
                <SeriesName series={series} linked />{" "}
                <span className="muted">
                  {series.firstDate} to {series.lastDate}, {counted(series.observations, "row")}
                </span>{" "}
                <button type="button" className="link" onClick={() => editedSeries.set(series.symbol)}>
                  Edit series
                </button>
              </li>
            ))}
          </ul>
          <Notices notices={report.notices} />
          {report.changed.length > 0 && (
            <div className="tools">
              <Action act={() => undo(of)}>Undo this import</Action>
            </div>
          )}
        </>
      )}
    </section>
  );
}

/** Whether files are being dragged over the page. Dropped anywhere, they are imported. */
function useDrop(): boolean {
  const [isOver, setIsOver] = useState(false);
  useEffect(() => {
    const leaving = new AbortController();
    const on = (type: "dragover" | "dragleave" | "drop", act: (event: DragEvent) => void) =>
      addEventListener(
        type,
        (event) => {
          if (!event.dataTransfer?.types.includes("Files")) return;
          event.preventDefault();
          act(event);
        },
        { signal: leaving.signal },
      );
    on("dragover", () => setIsOver(true));
    on("dragleave", ({ relatedTarget }) => setIsOver(relatedTarget !== null));
    on("drop", ({ dataTransfer }) => {
      setIsOver(false);
      const [target, files] = [dropTarget.get(), [...(dataTransfer?.files ?? [])]];
      if (target && files.length === 1) target.take(files[0]);
      else importFiles(files);
    });
    addEventListener("hashchange", () => imports.set([]), { signal: leaving.signal });
    return () => leaving.abort();
  }, []);
  return isOver;
}

export function ImportButton() {
  const picker = useRef<HTMLInputElement>(null);
  return (
    <>
      <button type="button" id="import" onClick={() => picker.current?.click()}>
        Import a file
      </button>
      <input
        ref={picker}
        type="file"
        multiple
        hidden
        onChange={({ currentTarget }) => {
          importFiles(currentTarget.files ?? []);
          currentTarget.value = "";
        }}
      />
    </>
  );
}

export function Importer() {
  const shown = imports.useValue();
  const isOver = useDrop();
  const target = dropTarget.useValue();
  return (
    <>
      {isOver && <div className="drop">{target?.hint ?? "Drop to import: CSV, TSV, xlsx, JSON or Parquet"}</div>}
      {shown.length > 0 && (
        <Dialog title="Import" close={() => imports.set([])}>
          {shown.map((each) => (
            <Outcome key={each.id} of={each} />
          ))}
        </Dialog>
      )}
    </>
  );
}
