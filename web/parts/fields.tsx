import { type InputHTMLAttributes, type ReactNode, type SelectHTMLAttributes, useId, useState } from "react";
import { useAction } from "../api/use-action.ts";
import { type Series, useCatalog } from "../api/use-catalog.ts";
import { seriesLabel } from "../format.ts";
import { Failure } from "./states.tsx";

export type Options = readonly (readonly [value: string, text: string])[];

export const DECIMAL_MARKS: Options = [
  ["POINT", "Point: 1,234.5"],
  ["COMMA", "Comma: 1.234,5"],
];

/** Those in `also` are on offer even if the catalog no longer has them, so that a form can show a result's own. */
export function seriesOptions(catalog: readonly Series[], also: readonly string[] = []): Options {
  const missing = also.filter((symbol) => !catalog.some((series) => series.symbol === symbol));
  return [
    ...catalog.map((series) => [series.symbol, seriesLabel(series)] as const),
    ...missing.map((symbol) => [symbol, symbol] as const),
  ];
}

/** Numbers that were typed with commas or spaces between them. */
export const numbersIn = (text?: string) => text?.match(/-?[\d.]+/g)?.map(Number);

export const fractionOf = (percentage: number) => Number((percentage / 100).toPrecision(12));

type FieldProps = Omit<InputHTMLAttributes<HTMLInputElement>, "defaultValue"> & {
  label: string;
  defaultValue?: string | number | null;
};

export function Field({ label, defaultValue, ...input }: FieldProps) {
  return (
    <label className="field">
      <span>{label}</span>
      <input defaultValue={defaultValue ?? undefined} {...input} />
    </label>
  );
}

type MenuProps = { label: string; options: Options } & SelectHTMLAttributes<HTMLSelectElement>;

export function Menu({ label, options, ...select }: MenuProps) {
  return (
    <label className="field">
      <span>{label}</span>
      <select aria-label={label} {...select}>
        {options.map(([value, text]) => (
          <option key={value} value={value}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
}

/** A symbol to type, with the stored ones on offer. */
export function SymbolField(props: FieldProps) {
  const id = useId();
  const { data = [] } = useCatalog();
  return (
    <>
      <Field list={id} autoComplete="off" spellCheck={false} {...props} />
      <SymbolList id={id} catalog={data} />
    </>
  );
}

export function SymbolList({ id, catalog }: { id: string; catalog: readonly Series[] }) {
  return (
    <datalist id={id}>
      {catalog.map(({ symbol, name }) => (
        <option key={symbol} value={symbol} label={name ?? undefined} />
      ))}
    </datalist>
  );
}

export function Check({ label, ...input }: { label: ReactNode } & InputHTMLAttributes<HTMLInputElement>) {
  return (
    <label className="check" hidden={input.hidden}>
      <input type="checkbox" {...input} />
      {label}
    </label>
  );
}

/** More choices than this get a box to search them. */
const FEW_CHECKS = 24;

/** Those that are checked at first come first, so that a long list cannot hide them. */
export function Checks(props: { label: string; name: string; options: Options; checked: readonly string[] }) {
  const [search, setSearch] = useState("");
  const chosen = props.checked.flatMap((value) => props.options.filter(([each]) => each === value));
  return (
    <fieldset className="checks">
      <legend>{props.label}</legend>
      {props.options.length > FEW_CHECKS && (
        <input type="search" aria-label="Find" placeholder="Find" onChange={({ target }) => setSearch(target.value)} />
      )}
      <div>
        {[...new Set([...chosen, ...props.options])].map(([value, text]) => (
          <Check
            key={value}
            label={text}
            name={props.name}
            value={value}
            defaultChecked={props.checked.includes(value)}
            hidden={!text.toLowerCase().includes(search.toLowerCase())}
          />
        ))}
      </div>
    </fieldset>
  );
}

/** A few choices side by side. One choice is no choice, and is not shown. */
export function Switch(props: { label: string; options: Options; value: string; choose: (value: string) => void }) {
  if (props.options.length < 2) return null;
  return (
    <fieldset className="switch" aria-label={props.label}>
      {props.options.map(([value, text]) => (
        <button key={value} type="button" aria-pressed={value === props.value} onClick={() => props.choose(value)}>
          {text}
        </button>
      ))}
    </fieldset>
  );
}

/** What was entered, by the names of the fields. A field left empty is undefined, and so takes the API's default. */
export function entriesOf(form: HTMLFormElement) {
  const data = new FormData(form);
  const text = (name: string) => String(data.get(name) ?? "") || undefined;
  return {
    text,
    number: (name: string) => (text(name) === undefined ? undefined : Number(text(name))),
    /** A percentage that was typed, as a share. */
    fraction: (name: string) => (text(name) === undefined ? undefined : fractionOf(Number(text(name)))),
    list: (name: string) => data.getAll(name).map(String),
    has: (name: string) => data.has(name),
    /** A menu's value, which can only be one of its options. */
    choice: <Choice extends string>(name: string) => text(name) as Choice | undefined,
    numbers: (name: string) => numbersIn(text(name)),
  };
}

export type Entries = ReturnType<typeof entriesOf>;

interface FormProps {
  readonly action: string;
  readonly submit: (entries: Entries) => unknown;
  /** On one line, where there is room. */
  readonly inline?: boolean;
  readonly children: ReactNode;
}

export function Form(props: FormProps) {
  const { run, busy, error } = useAction(props.submit);
  return (
    <form
      className={props.inline ? "controls" : "form"}
      aria-busy={busy}
      onSubmit={(event) => {
        event.preventDefault();
        if (!busy) run(entriesOf(event.currentTarget));
      }}
    >
      {props.children}
      <button type="submit" className="primary" aria-disabled={busy}>
        {props.action}
      </button>
      <Failure error={error} />
    </form>
  );
}
