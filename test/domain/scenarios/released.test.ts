import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { createRegistry } from "../../../domain/catalog/registry.ts";
import { garchSpec } from "../../../domain/garch/spec.ts";
import { fitExtremeDays } from "../../../domain/scenarios/extreme-days.ts";
import { scenarioTasks } from "../../../domain/scenarios/tasks.ts";
import { historyWith, simulatedReturns } from "../../support/data.ts";

// A stored simulation keeps its seed and not its paths. The digests are what release 0.1.0 drew from these scenarios.

const returns = simulatedReturns(601, { gamma: 0.02 });
const residuals = returns.map((r) => r / 0.013);
const rounded = (value) => (typeof value === "number" ? Number(value.toPrecision(3)) : value);
const extremeDays = Object.fromEntries(
  Object.entries(fitExtremeDays(residuals, 2)).map(([key, value]) => [key, rounded(value)]),
);
const GJR = [{ process: "GJR", distribution: "SKEW_T" }, [3e-4, 2e-6, 0.02, 0.88, 0.15, 0.9, 6], [0.9, 6]];

async function digestOf([settings, params, shape], more) {
  const spec = garchSpec(settings);
  const scenario = {
    spec,
    fit: { state: { params, level: 1.5e-4 }, residuals, law: { name: spec.distribution, shape } },
    history: historyWith({ returns }),
    horizon: 30,
    paths: 1_501,
    jumps: "NONE",
    threshold: 2,
    innovations: "FITTED",
    stress: { shock: null, volatility: null },
    seed: 7,
    extremeDays: null,
    ...more,
  };
  const part = { scenario, range: { first: 0, end: scenario.paths } };
  const { sums, lowest, highest, drawdowns } = await scenarioTasks.simulateOutcomes(part, {
    registry: createRegistry(),
  });
  const hash = createHash("sha256");
  for (const column of [sums, lowest, highest, drawdowns]) hash.update(column);
  return hash.digest("hex").slice(0, 16);
}

test.each([
  ["GARCH normal", [{}, [3e-4, 2e-6, 0.08, 0.9], []], {}, "890fadb94049d9a1"],
  [
    "GARCH with the other start-up",
    [{ startUp: "FIRST_VARIANCES" }, [3e-4, 2e-8, 0.001, 0.998], []],
    {},
    "4ba02c80072ab8ba",
  ],
  ["ARMA GARCH(2,1)", [{ arOrder: 1, archOrder: 2 }, [3e-4, 0.1, 2e-6, 0.05, 0.03, 0.9], []], {}, "7b195c5289d4db7d"],
  ["GJR skew-t", GJR, {}, "afd53a8dbc7eb933"],
  ["residuals", GJR, { innovations: "RESIDUALS" }, "7791a0dcb6949dcf"],
  ["a stress", GJR, { stress: { shock: -0.05, volatility: 0.03 } }, "9b6cd8a444b38a32"],
  ["timed extremes", GJR, { jumps: "HAWKES", extremeDays }, "12b6d6a271e9ee39"],
  ["added jumps", GJR, { jumps: "HAWKES_ADDED", innovations: "NORMAL", extremeDays }, "59326678230bb21c"],
])("a simulation of the first release is redrawn bit for bit: %s", async (_, model, more, digest) => {
  expect(await digestOf(model, more)).toBe(digest);
});
