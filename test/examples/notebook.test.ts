import { spawnSync } from "node:child_process";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { launch, ROOT, temporaryDirectory } from "../../scripts/processes.ts";
import { api } from "../support/api.ts";
import { expectClose } from "../support/close.ts";
import { sp500 } from "../support/data.ts";

const PYTHON = "/usr/bin/python3";
const FIND_PACKAGES =
  "import importlib.util as u; exit(not all(map(u.find_spec, ['requests', 'pandas', 'matplotlib'])))";
/** In CI a missing package fails instead. */
const noPython = spawnSync(PYTHON, ["-c", FIND_PACKAGES]).status !== 0 && !process.env.CI;

const { cells } = JSON.parse(readFileSync(join(ROOT, "examples/volgraph.ipynb"), "utf8"));
const codeCells = cells.filter((cell) => cell.cell_type === "code");

/** Runs after the last cell: draws every figure, and prints what the cells left behind. */
const PROBE = `
import json
import matplotlib.pyplot as plt
figures = [plt.figure(number) for number in plt.get_fignums()]
for figure in figures:
    figure.canvas.draw()
print(json.dumps({
    "days": len(closes), "lastClose": closes.iloc[-1], "lastDate": f"{risk.origin:%Y-%m-%d}",
    "parameters": list(fit.parameters.index), "converged": fit.converged, "forecastDays": len(forecast),
    "backtest": backtest.id, "leaderboard": list(backtest.leaderboard.index),
    "breachesDrawn": [len(line.get_xdata()) for line in figures[1].axes[0].lines[1::2]],
    "shareSums": list(network.adjacency.sum(axis=1)), "value": book_risk.value, "figures": len(figures),
}))
`;

const SAMPLES = `{
  indices(simulated: true) { nodes { revision { number } } }
  index(symbol: "SPX") { revision { number } }
}`;

test("the notebook is committed without outputs", () => {
  expect(codeCells.length).toBeGreaterThan(4);
  for (const cell of codeCells) expect(cell).toMatchObject({ outputs: [], execution_count: null });
});

test.skipIf(noPython)("the notebook fits, backtests, builds a network, stresses a portfolio and plots", async () => {
  const before = await api.request(SAMPLES);
  const cwd = temporaryDirectory();
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  const { code, stdout, stderr } = await launch(PYTHON, ["-"], {
    cwd,
    input: [...codeCells.map(({ source }) => source.join("")), PROBE].join("\n"),
    env: {
      VOLGRAPH_API: api.url,
      MPLBACKEND: "Agg",
      PYTHONPATH: join(ROOT, "clients/python"),
      PYTHONDONTWRITEBYTECODE: "1",
      no_proxy: "127.0.0.1",
    },
  }).ended;
  expect(code, stderr).toBe(0);

  const made = JSON.parse(stdout.trim().split("\n").at(-1));
  const { date, close } = sp500();
  expect(made).toMatchObject({
    days: date.filter((day) => day >= "2010").length,
    lastDate: date.at(-1),
    lastClose: expect.closeTo(close.at(-1), 2),
    parameters: expect.arrayContaining(["omega", "gamma1", "beta1", "skew"]),
    converged: true,
    forecastDays: 22,
    value: 750_000,
    figures: 5,
  });
  const { backtest } = await api.request(
    "query ($id: ID!) { backtest(id: $id) { verdict { leaderboard { label } } results { coverages { violations } } } }",
    { id: made.backtest },
  );
  expect(made.leaderboard).toEqual(backtest.verdict.leaderboard.map(({ label }) => label));
  expect(made.breachesDrawn).toEqual(backtest.results.map(({ coverages }) => coverages[0].violations));
  expectClose(made.shareSums, [1, 1, 1, 1], { absolute: 1e-12 });
  expect(await api.request(SAMPLES)).toEqual(before);
});
