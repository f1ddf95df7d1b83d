import { useId, useState } from "react";
import { useCatalog } from "../../api/use-catalog.ts";
import { count } from "../../format.ts";
import { SymbolList } from "../../parts/fields.tsx";
import { TableFrame } from "../../parts/table.tsx";
import { BLANK, type Draft, UNITS } from "./drafts.ts";

/** Thousands of fields would make typing slow, so a long book is searched. */
const MOST_ROWS = 50;

interface Props {
  /** "Position" or "Trade". */
  readonly noun: string;
  readonly drafts: readonly Draft[];
  readonly setDrafts: (drafts: Draft[]) => void;
  readonly tagKeys?: readonly string[];
}

/** Positions or trades to edit. Rows are numbered as the API's errors number them. */
export function DraftTable({ noun, drafts, setDrafts, tagKeys = [] }: Props) {
  const symbols = useId();
  const { data: catalog = [] } = useCatalog();
  const [search, setSearch] = useState("");
  // A row that is being typed in stays, whether or not it still matches.
  const [active, setActive] = useState<number>();
  const isLong = drafts.length > MOST_ROWS;
  const matches = ({ name, tags }: Draft) =>
    [name, ...Object.values(tags ?? {})].some((text) => text.toLowerCase().includes(search.toLowerCase()));
  const shown = [...drafts.entries()]
    .filter(([i, draft]) => !isLong || i === active || matches(draft))
    .filter(([i], place) => place < MOST_ROWS || i === active);
  const names = ["No.", "Symbol", "Given as", "Size", "Multiplier", ...tagKeys.map((key) => `${key} `), ""];

  function row(draft: Draft, i: number) {
    const set = (changes: Partial<Draft>) => setDrafts(drafts.with(i, { ...draft, ...changes }));
    const label = (field: string) => `${field} of ${noun.toLowerCase()} ${i + 1}`;
    const isCash = draft.kind === "CASH";
    function rename(name: string) {
      // A yield is held as a DV01, and a series of returns by its value.
      const kind = catalog.find(({ symbol }) => symbol === name)?.kind ?? "PRICE";
      const fitting = kind === "LEVEL" ? "DV01" : kind === "PRICE" || isCash ? draft.kind : "VALUE";
      set({ name, kind: fitting, currency: undefined });
    }
    return (
      <tr key={i} onFocus={() => setActive(i)}>
        <td className="muted">{i + 1}</td>
        <td>
          <input
            aria-label={label("Symbol")}
            list={isCash ? undefined : symbols}
            placeholder={isCash ? "Currency" : undefined}
            autoComplete="off"
            spellCheck={false}
            value={draft.name}
            onChange={({ target }) => rename(target.value)}
          />
        </td>
        <td>
          <select
            aria-label={label("Unit")}
            value={draft.kind}
            onChange={({ target }) => set({ kind: target.value as Draft["kind"] })}
          >
            {UNITS.map(([kind, text]) => (
              <option key={kind} value={kind}>
                {text}
              </option>
            ))}
          </select>
        </td>
        <td>
          <input
            aria-label={label("Size")}
            type="number"
            step="any"
            value={draft.size}
            onChange={({ target }) => set({ size: target.value })}
          />
        </td>
        <td>
          <input
            aria-label={label("Multiplier")}
            type="number"
            step="any"
            className="short"
            disabled={draft.kind !== "QUANTITY"}
            placeholder={draft.kind === "QUANTITY" ? "1" : undefined}
            value={(draft.kind === "QUANTITY" && draft.multiplier) || ""}
            onChange={({ target }) => set({ multiplier: target.value })}
          />
        </td>
        {tagKeys.map((key) => (
          <td key={key}>
            <input
              aria-label={label(key)}
              value={draft.tags && Object.hasOwn(draft.tags, key) ? draft.tags[key] : ""}
              onChange={({ target }) => set({ tags: { ...draft.tags, [key]: target.value } })}
            />
          </td>
        ))}
        <td>
          <button
            type="button"
            className="quiet"
            aria-label={`Remove ${noun.toLowerCase()} ${i + 1}`}
            onClick={() => setDrafts(drafts.toSpliced(i, 1))}
          >
            Remove
          </button>
        </td>
      </tr>
    );
  }

  function add() {
    setDrafts([...drafts, BLANK]);
    setActive(drafts.length);
  }

  return (
    <div className="drafts">
      {isLong && (
        <div className="tools">
          <input
            type="search"
            aria-label="Find"
            placeholder="Find a symbol or tag"
            value={search}
            onChange={({ target }) => setSearch(target.value)}
          />
          <span className="muted">
            {count(shown.length)} of {count(drafts.length)} are shown
          </span>
        </div>
      )}
      <TableFrame headers={names.map((name) => ({ name }))}>{shown.map(([i, draft]) => row(draft, i))}</TableFrame>
      <SymbolList id={symbols} catalog={catalog} />
      <button type="button" className="link" onClick={add}>
        Add a {noun.toLowerCase()}
      </button>
    </div>
  );
}
