import { countBefore } from "../domain/calendar/day.ts";
import { joinColumns } from "../domain/numerics/batches.ts";
import type { PathRange } from "../domain/risk/engine.ts";
import { BLOCK } from "../domain/scenarios/paths.ts";
import type { FunctionInput, FunctionName, FunctionOutput } from "./protocol.ts";

// The functions whose work is so many items that do not depend on each other. A host that is short of time does some
// of them in each call, and the API sends fewer in each where the whole is too large.

export interface Division<Input = unknown, Output = unknown> {
  readonly count: number;
  /** The input for the items from `start` up to, not including, `end`. */
  part(start: number, end: number): Input;
  /** Gives the very bits that one call for both parts would. */
  join(first: Output, second: Output): Output;
}

const inTurn = <Item>(first: readonly Item[], second: readonly Item[]) => [...first, ...second];
const endToEnd = (first: Float64Array, second: Float64Array) => joinColumns([first, second]);

function byItems<Input, Key extends keyof Input>(input: Input & Record<Key, readonly unknown[]>, key: Key) {
  return {
    count: input[key].length,
    part: (start: number, end: number): Input => ({ ...input, [key]: input[key].slice(start, end) }),
  };
}

/** Each block of paths has a random stream of its own. */
function byBlocks<Input extends { readonly range: PathRange }>(input: Input, block: number) {
  const { first, end: last } = input.range;
  return {
    count: Math.ceil((last - first) / block),
    part: (start: number, end: number): Input => ({
      ...input,
      range: { first: first + start * block, end: Math.min(first + end * block, last) },
    }),
  };
}

const DIVISIONS: {
  readonly [Name in FunctionName]?: (input: FunctionInput<Name>) => Division<FunctionInput<Name>, FunctionOutput<Name>>;
} = {
  fitFactors: (input) => ({ ...byItems(input, "factors"), join: inTurn }),
  fitMarketWindows: (input) => ({ ...byItems(input, "spans"), join: endToEnd }),
  rollSpillovers: (input) => ({ ...byItems(input, "ends"), join: inTurn }),
  rollNarGarch: (input) => ({ ...byItems(input, "days"), join: inTurn }),
  spilloverColumns: (input) => ({
    count: input.data.variables.length,
    part: (start, end) => ({ ...input, data: byItems(input.data, "variables").part(start, end) }),
    join: inTurn,
  }),
  holdingsInDistress: (input) => ({
    count: input.amounts.length,
    part: (start, end) => ({
      ...byItems(input, "amounts").part(start, end),
      layout: byItems(input.layout, "holdings").part(start, end),
    }),
    join: inTurn,
  }),
  simulateFactors: (input) =>
    "dcc" in input.draws || input.factors.length === 1
      ? { ...byBlocks(input, input.block), join: (a, b) => a.map((moves, f) => endToEnd(moves, b[f])) }
      : { ...byItems(input, "factors"), join: inTurn },
  simulatePaths: (input) => ({ ...byBlocks(input, BLOCK), join: inTurn }),
  simulateOutcomes: (input) => ({
    ...byBlocks(input, BLOCK),
    join: (a, b) => ({
      sums: endToEnd(a.sums, b.sums),
      lowest: endToEnd(a.lowest, b.lowest),
      highest: endToEnd(a.highest, b.highest),
      drawdowns: endToEnd(a.drawdowns, b.drawdowns),
    }),
  }),
  countBandCells: (input) => ({ ...byBlocks(input, BLOCK), join: (a, b) => a.map((count, cell) => count + b[cell]) }),
  gatherBandCells: (input) => ({
    ...byBlocks(input, BLOCK),
    join: (a, b) => ({ cells: Int32Array.from([...a.cells, ...b.cells]), values: endToEnd(a.values, b.values) }),
  }),
  walkMarket(input) {
    const { days } = input.markets[input.target];
    const tested = days.subarray(countBefore(days, input.span[0]), countBefore(days, input.span[1] + 1));
    const perFit = input.refitEvery || tested.length;
    return {
      count: Math.ceil(tested.length / perFit),
      part: (start, end) => ({
        ...input,
        span: [tested[start * perFit], tested[Math.min(end * perFit, tested.length) - 1]],
      }),
      join: (a, b) => ({
        actualPositions: endToEnd(a.actualPositions, b.actualPositions),
        models: a.models.map((model, i) => ({
          forecast: endToEnd(model.forecast, b.models[i].forecast),
          forecastPositions: endToEnd(model.forecastPositions, b.models[i].forecastPositions),
          inSample: endToEnd(model.inSample, b.models[i].inSample),
          failedDays: inTurn(model.failedDays, b.models[i].failedDays),
        })),
      }),
    };
  },
};

/** Null unless the call has several items. */
export function divisionOf(name: string, input: unknown): Division | null {
  const division = DIVISIONS[name as FunctionName]?.(input as never);
  return division && division.count > 1 ? division : null;
}
