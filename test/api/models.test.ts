import { expect, test } from "vitest";
import { modelValue } from "../../cli/model-option.ts";
import { DEFINITIONS, resolveModel } from "../../domain/catalog/catalog.ts";
import { createRunnerRegistry } from "../../gpu-runner/tasks.ts";
import { api, cli, fitModel } from "../support/api.ts";

const MODELS = `{ models { name isDefault needs host simulates example presets { model } aliases { name model }
  settings { name type required default choices } } }`;

test("every model is listed with its settings, needs and host", async () => {
  const { models } = await api.request(MODELS);
  const { __type } = await api.request(`{ __type(name: "ModelSpec") { inputFields { name } } }`);
  const byName = Object.fromEntries(models.map((model) => [model.name, model]));
  expect(Object.keys(byName).sort()).toEqual(__type.inputFields.map(({ name }) => name).sort());
  expect(byName.ewma).toMatchObject({
    needs: ["returns"],
    host: "FUNCTIONS",
    simulates: true,
    settings: [{ name: "decay", type: "Float", required: false, default: 0.94, choices: [] }],
  });
  expect(byName.har).toMatchObject({ needs: ["realizedVariance"], simulates: false });
  expect(models.filter(({ isDefault }) => isDefault).map(({ name }) => name)).toEqual(["pooled"]);
  expect(byName.informer.host).toBe("RUNNER");
  expect(byName.informer.settings).toContainEqual(expect.objectContaining({ name: "window", default: 20 }));
  expect(byName.garch.settings).toContainEqual(
    expect.objectContaining({ name: "select.criterion", choices: ["AIC", "BIC"] }),
  );
  for (const { name, example, presets, aliases } of models) {
    for (const model of [example, ...presets.map((preset) => preset.model)])
      expect(resolveModel(model).kind).toBe(name);
    for (const alias of aliases) expect(modelValue(alias.name.toUpperCase())).toEqual(alias.model);
  }
});

test("a runner has a forecaster for every model", () => {
  const registry = createRunnerRegistry({}, "unused");
  for (const { kind } of DEFINITIONS) expect(registry({ kind }).kind).toBe(kind);
});

test("the command line lists the models, and the settings of one", async () => {
  expect((await cli(["models"])).stdout).toMatch(/^garch gjr egarch .* returns +FUNCTIONS/m);
  expect((await cli(["models", "gjr", "--csv"])).stdout).toMatch(/^archOrder,Int,1,/m);
  expect((await cli(["models", "nope"])).stderr).toMatch(/no model "nope"/);
});

test.each([
  [{ model: { ewma: {} }, horizon: 10 }, /`horizon`/],
  [{ model: { combination: { members: [{ ewma: {} }], holdOut: 50 } } }, /`holdOut`/],
  [{ model: { garch: { select: { processes: ["GJR"] } } } }, /`select.criterion`/],
  [{ model: { combination: { members: [{ ewma: {} }] } }, horizon: 1 }, /^$/],
])("%j says what has no effect", async (input, expected) => {
  const { notices } = await fitModel({ symbol: "SPX", from: "2016-01-04", ...input }, "notices { code message }");
  expect(notices.find(({ code }) => code === "SETTING_IGNORED")?.message ?? "").toMatch(expected);
});

test("the command line's horizon is that of the forecast, and so has an effect", async () => {
  const { stdout } = await cli(["fit", "SPX", "--model", "ewma", "--horizon", "3", "--json"]);
  expect(JSON.parse(stdout).forecast.variance).toHaveLength(3);
  expect(stdout).not.toContain("SETTING_IGNORED");
});
