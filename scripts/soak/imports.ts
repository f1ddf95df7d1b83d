import { isDeepStrictEqual } from "node:util";
import { Prices } from "./prices.ts";
import type { Caller, Work } from "./work.ts";

const FIRST_DAYS = 200;

/** Adds a day to two series at each step, in one file, and sends a file again whose answer was lost. */
export async function importWork(caller: Caller): Promise<Work> {
  const prices = new Prices(caller, ["DAILY-A", "DAILY-B"], FIRST_DAYS);
  await caller.insist(...prices.importOf());
  const faults: string[] = [];
  let unanswered = 0;

  return {
    pauseMs: 400,
    async step() {
      prices.addDay();
      if (await caller.once(...prices.importOf(3))) return;
      unanswered++;
      const { indices } = await caller.insist<{ indices: { nodes: { observations: number }[] } }>(
        '{ indices(search: "DAILY-") { nodes { observations } } }',
      );
      const [a, b] = indices.nodes.map(({ observations }) => observations);
      if (a !== b) faults.push(`An import was stored in part: its series have ${a} and ${b} days.`);
      await caller.insist(...prices.importOf(3));
    },
    async check() {
      const imports = prices.days.length - FIRST_DAYS + 1;
      for (const [i, symbol] of prices.symbols.entries()) {
        const revisions = await caller.all<{ number: number; history: { close: number[] } }>(
          "revisions",
          "number history { close }",
          `index(symbol: "${symbol}")`,
        );
        if (revisions.length !== imports)
          faults.push(`${symbol} has ${revisions.length} revisions for ${imports} imports.`);
        for (const { number, history } of revisions) {
          if (isDeepStrictEqual(history.close, prices.closes[i].slice(0, FIRST_DAYS + number - 1))) continue;
          faults.push(`Revision ${number} of ${symbol} is not what was imported.`);
        }
      }
      return { summary: `imports: ${imports} accepted, ${unanswered} of them sent again`, faults };
    },
  };
}
