import type { Day } from "../calendar/day.ts";
import { checkInteger, checkSize } from "../checks.ts";

/** What a setting holds: a scalar, one of some choices, or a group of further settings. */
export interface SettingType<Value = unknown> {
  /** Its name in the GraphQL schema. */
  readonly name: string;
  readonly description?: string;
  /** The meaning of each choice. */
  readonly choices?: Readonly<Record<string, string>>;
  readonly settings?: SettingGroup;
  readonly isList?: boolean;
  /** Never set: it tells the compiler the type of the value. */
  readonly value?: Value;
}

interface Rules<Value> {
  readonly required?: true;
  readonly default?: Value;
  /** A default that the schema tells in words alone, at the `%s` of the description. */
  readonly fallback?: Value;
  /** The least and the greatest whole number that make sense. */
  readonly range?: readonly [number, number];
  /** The same, where more would make sense but cost too much, and so is refused as over a limit. */
  readonly size?: readonly [number, number];
}

export interface Setting<Value = unknown> extends Rules<Value> {
  readonly type: SettingType;
  readonly description: string;
}

export type SettingGroup = Readonly<Record<string, Setting>>;
export type ValueOf<Type extends SettingType> = NonNullable<Type["value"]>;
export type Values<Own> = { readonly [Name in keyof Own]: Own[Name] extends Setting<infer Value> ? Value : never };

/** Settings as users give them: any may be left out, or null. */
export type Given<Filled> = { readonly [Name in keyof Filled]?: Filled[Name] | null };

export const INT: SettingType<number> = { name: "Int" };
export const FLOAT: SettingType<number> = { name: "Float" };
export const BOOLEAN: SettingType<boolean> = { name: "Boolean" };
export const STRING: SettingType<string> = { name: "String" };
export const DATE: SettingType<Day | string> = { name: "Date" };

export function oneOf<Choice extends string>(
  name: string,
  description: string,
  choices: Record<Choice, string>,
): SettingType<Choice> {
  return { name, description, choices };
}

export function choicesOf<Choice extends string>({ choices = {} }: SettingType<Choice>): readonly Choice[] {
  return Object.keys(choices) as Choice[];
}

export function group<Own extends SettingGroup>(
  name: string,
  description: string,
  settings: Own,
): SettingType<Given<Values<Own>>> {
  return { name, description, settings };
}

export function listOf<Item>({ value: _, ...type }: SettingType<Item>): SettingType<readonly Item[]> {
  return { ...type, isList: true };
}

type NeverNull = { required: true } | { default: unknown } | { fallback: unknown };

export function setting<Value, const Own extends Rules<NoInfer<Value>>>(
  type: SettingType<Value>,
  description: string,
  rules?: Own,
) {
  const described: Setting = { ...rules, type, description: description.replace("%s", String(rules?.fallback)) };
  return described as Setting<Own extends NeverNull ? Value : Value | null>;
}

/** Each setting as given, or else its default, or else null. Refuses a number that is out of its range. */
export function fill<Own extends SettingGroup>(settings: Own, given: object): Values<Own> {
  const entries = Object.entries(settings).map(([name, { range, size, ...rules }]) => {
    const value = (given as Record<string, unknown>)[name] ?? rules.default ?? rules.fallback ?? null;
    if (range && value !== null) checkInteger(name, value as number, ...range);
    if (size && value !== null) checkSize(name, value as number, ...size);
    return [name, value];
  });
  return Object.fromEntries(entries);
}
