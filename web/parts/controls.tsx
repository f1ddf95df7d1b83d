import { type ReactNode, useState } from "react";
import { SERIES_COLOURS } from "../charts/palette.ts";
import { counted, shortPercent } from "../format.ts";
import { adjust, linkTo, type Params, place, type View } from "../state/place.ts";
import { Check, Field, Menu, type Options, Switch } from "./fields.tsx";

// Controls whose values are parameters of the address, so that they survive a reload and can be sent.

interface Choice {
  readonly label: string;
  readonly name: string;
  readonly options: Options;
  /** What is in effect, which is a default where the address has nothing. */
  readonly value: string | number;
}

export function ParamMenu({ name, value, ...menu }: Choice) {
  const options: Options = menu.options.some(([each]) => each === String(value))
    ? menu.options
    : [...menu.options, [String(value), String(value)]];
  return <Menu {...menu} options={options} value={value} onChange={({ target }) => adjust({ [name]: target.value })} />;
}

export function ConfidenceMenu({ value }: { value: number }) {
  const options = [0.95, 0.975, 0.99].map((each) => [String(each), shortPercent(each)] as const);
  return <ParamMenu label="Confidence" name="confidence" options={options} value={value} />;
}

export function HorizonMenu({ value, noun = "day" }: { value: number; noun?: string }) {
  const options = [1, 5, 10, 20].map((each) => [String(each), counted(each, noun)] as const);
  return <ParamMenu label="Horizon" name="horizon" options={options} value={value} />;
}

export function ParamSwitch({ name, value, ...choices }: Choice) {
  return <Switch {...choices} value={String(value)} choose={(chosen) => adjust({ [name]: chosen })} />;
}

/** The address changes only for a whole date, and not for the year 0002 on the way to 2020. */
export function ParamDate({ label, name, usual = "" }: { label: string; name: string; usual?: string }) {
  const value = place.useValue().params[name] ?? usual;
  const [typed, setTyped] = useState<string>();
  return (
    <Field
      label={label}
      name={name}
      type="date"
      min="1000-01-01"
      max="9999-12-31"
      value={typed ?? value}
      onChange={({ target }) => {
        setTyped(target.value);
        if (target.validity.valid) adjust({ [name]: target.value });
      }}
      onBlur={() => setTyped(undefined)}
    />
  );
}

export interface Tab {
  readonly title: string;
  readonly badge?: ReactNode;
  readonly view: View;
  readonly params?: Params;
  readonly isCurrent: boolean;
}

export function Tabs({ label, tabs }: { label: string; tabs: readonly Tab[] }) {
  return (
    <nav className="tabs" aria-label={label}>
      {tabs.map(({ title, badge, view, params, isCurrent }) => (
        <a key={title} href={linkTo(view, params)} aria-current={isCurrent ? "page" : undefined}>
          {title} {badge}
        </a>
      ))}
    </nav>
  );
}

/** A parameter that holds a list, such as the models that are laid over a chart. */
export function listIn<Item = string>(text?: string): Item[] {
  try {
    const list = JSON.parse(text ?? "[]");
    return Array.isArray(list) ? list : [];
  } catch {
    return [];
  }
}

export const listText = (list: readonly unknown[]) => (list.length > 0 ? JSON.stringify(list) : undefined);

/** Those of `all` that the parameter `overlay` names. */
export const overlaidOf = (all: readonly string[], { overlay }: Params, usual: readonly string[] = []) =>
  all.filter((each) => (overlay ? listIn(overlay) : usual).includes(each));

/** Chooses what is laid over a chart: as many lines as there are colours to tell apart. */
export function Overlay({ options, ticked }: { options: Options; ticked: readonly string[] }) {
  if (options.length === 0) return null;
  const toggle = (value: string) =>
    adjust({
      overlay: JSON.stringify(ticked.includes(value) ? ticked.filter((each) => each !== value) : [...ticked, value]),
    });
  return (
    <fieldset className="tools overlay" aria-label="Overlay">
      <span className="muted">Overlay</span>
      {options.map(([value, text]) => (
        <Check
          key={value}
          label={text}
          checked={ticked.includes(value)}
          disabled={!ticked.includes(value) && ticked.length >= SERIES_COLOURS.length - 1}
          onChange={() => toggle(value)}
        />
      ))}
    </fieldset>
  );
}
