import type { InputHTMLAttributes, ReactNode, SelectHTMLAttributes } from "react";
import { useAction } from "../api/use-action.ts";
import type { Series } from "../api/use-catalog.ts";
import { seriesLabel } from "../format.ts";
import { Failure } from "./states.tsx";

export type Options = readonly (readonly [value: string, text: string])[];

export const seriesOptions = (catalog: readonly Series[]): Options =>
  catalog.map((series) => [series.symbol, seriesLabel(series)]);

export function Field({ label, ...input }: { label: string } & InputHTMLAttributes<HTMLInputElement>) {
  return (
    <label className="field">
      <span>{label}</span>
      <input {...input} />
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

export function Checks(props: { label: string; name: string; options: Options; checked: readonly string[] }) {
  return (
    <fieldset className="checks">
      <legend>{props.label}</legend>
      <div>
        {props.options.map(([value, text]) => (
          <label key={value}>
            <input type="checkbox" name={props.name} value={value} defaultChecked={props.checked.includes(value)} />
            {text}
          </label>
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
    list: (name: string) => data.getAll(name).map(String),
  };
}

export type Entries = ReturnType<typeof entriesOf>;

export function Form(props: { action: string; submit: (entries: Entries) => Promise<unknown>; children: ReactNode }) {
  const { run, busy, error } = useAction(props.submit);
  return (
    <form
      className="form"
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
