import { type Day, formatDay, parseDay } from "../calendar/day.ts";
import { DomainError } from "../errors.ts";
import shipped from "./shipped-weights.json" with { type: "json" };
import { PART_WIDTHS, type Parts, SPAN_ENDS, type WeightsPart } from "./spans.ts";

export interface PooledWeights extends Parts {
  /** The last day that the training saw. */
  readonly trainedThrough: Day;
}

/** Names the inputs and spans that the weights belong to. */
const FORMAT = "volgraph-pooled-1";
/** Trained weights are of order 1. */
const LARGEST_WEIGHT = 100;
const DECIMALS = 5;
const PART_NAMES = Object.keys(PART_WIDTHS) as (keyof Parts)[];

function refuse(fault: string): never {
  throw new DomainError("BAD_WEIGHTS", `The weights ${fault}. Give the whole text that \`volgraph train\` wrote.`);
}

function checkPart(name: keyof Parts, rows: unknown): WeightsPart {
  const isWeight = (value: unknown) => typeof value === "number" && Math.abs(value) <= LARGEST_WEIGHT;
  const isRow = (row: unknown) => Array.isArray(row) && row.length === PART_WIDTHS[name] && row.every(isWeight);
  if (Array.isArray(rows) && rows.length === SPAN_ENDS.length && rows.every(isRow)) return rows;
  return refuse(`need ${SPAN_ENDS.length} rows of ${PART_WIDTHS[name]} numbers within ${LARGEST_WEIGHT} in "${name}"`);
}

function checkWeights(data: Record<string, unknown> | null): PooledWeights {
  if (data?.format !== FORMAT) return refuse(`are not of the format "${FORMAT}"`);
  if (typeof data.trainedThrough !== "string") return refuse('lack the date "trainedThrough"');
  const optional = (name: keyof Parts) => (data[name] === undefined ? undefined : checkPart(name, data[name]));
  return {
    trainedThrough: parseDay(data.trainedThrough),
    closes: checkPart("closes", data.closes),
    range: optional("range"),
    realized: optional("realized"),
    implied: optional("implied"),
  };
}

/** Stored fits forecast with these, so they never change: other weights would ship under a setting of their own. */
export const SHIPPED_WEIGHTS = checkWeights(shipped);

export function parseWeights(text: string): PooledWeights {
  let data: Record<string, unknown> | null;
  try {
    data = JSON.parse(text);
  } catch {
    return refuse("are not JSON");
  }
  return checkWeights(data);
}

/** JSON, with a row of weights to a line. */
export function formatWeights(weights: PooledWeights): string {
  const rowText = (row: readonly number[]) => JSON.stringify(row.map((weight) => Number(weight.toFixed(DECIMALS))));
  const parts = PART_NAMES.flatMap((name) => {
    const rows = weights[name]?.map(rowText).join(",\n    ");
    return rows ? `"${name}": [\n    ${rows}\n  ]` : [];
  });
  const entries = [`"format": "${FORMAT}"`, `"trainedThrough": "${formatDay(weights.trainedThrough)}"`, ...parts];
  return `{\n  ${entries.join(",\n  ")}\n}\n`;
}
