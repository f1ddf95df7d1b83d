import fc from "fast-check";
import { expect, test } from "vitest";
import { parseDay, weekdayOf } from "../../../domain/calendar/day.ts";
import { builtInExchange } from "../../../domain/calendar/exchanges.ts";
import { modelInputOf, resolveModel } from "../../../domain/catalog/catalog.ts";
import { planModel } from "../../../domain/catalog/plan.ts";
import { withOtherMarkets } from "../../../domain/network/other-markets.ts";
import { fitBase } from "../../../domain/neural/corrector.ts";
import { CorrectorSample } from "../../../domain/neural/corrector-inputs.ts";
import { planPanel, splitPanelMember } from "../../../domain/neural/panel.ts";
import { SEASON_INPUTS, Seasons } from "../../../domain/neural/seasons.ts";
import { sliceHistory, TIMING } from "../../../domain/series/history.ts";
import { expectClose } from "../../support/close.ts";
import { historyWith, pricesFrom, simulatedReturns, weekdays } from "../../support/data.ts";

const [TOKYO, NEW_YORK] = ["XTKS", "XNYS"].map(builtInExchange);
const returns = simulatedReturns(500);
const history = historyWith({ returns, range: returns.map((value, t) => Math.abs(value) + 0.002 * (1 + (t % 4))) });

function market(moves, days = weekdays(moves.length + 1, "2010-01-01")) {
  const series = { symbol: "OTHER", kind: "PRICE", days, columns: { close: Float64Array.from(pricesFrom(moves)) } };
  return { series, exchange: NEW_YORK };
}
const other = simulatedReturns(520, { seed: 2 });

test.each([null, "SQUARED_RETURN", "ABSOLUTE_RETURN"])("a combination's member has its own form for %s", (target) => {
  const members = [{ recurrent: {} }, { informer: {} }];
  expect(resolveModel({ combination: { members } }, target).members).toEqual(
    members.map((member) => resolveModel(member, target)),
  );
});

test.each([
  [{ recurrent: {} }, null, "POOLED"],
  [{ recurrent: {} }, "ROLLING_VOLATILITY", "PUBLISHED"],
  [{ recurrent: { loss: "MSE" } }, null, "PUBLISHED"],
  [{ recurrent: { cell: "LSTM" } }, null, "PUBLISHED"],
  [{ recurrent: { cell: "LSTM", form: "POOLED" } }, "ROLLING_VOLATILITY", "POOLED"],
  [{ informer: {} }, "SQUARED_RETURN", "POOLED"],
  [{ informer: {} }, "ABSOLUTE_RETURN", "CORRECTION"],
  [{ informer: { otherMarkets: ["A"] } }, "ABSOLUTE_RETURN", "POOLED"],
  [{ informer: { volatilityModel: {} } }, null, "CORRECTION"],
])("%j for %s has the form %s, and keeps it when it is sent back", (model, target, form) => {
  const { spec } = planModel(model, target);
  expect(spec.form).toBe(form);
  expect(resolveModel(modelInputOf(spec))).toEqual(spec);
});

test("a spec that was stored without a form is sent back as the published one", () => {
  const { form, ...stored } = resolveModel({ recurrent: { form: "PUBLISHED" } });
  expect(resolveModel(modelInputOf(stored))).toEqual({ ...stored, form });
});

test.each([
  [() => resolveModel({ recurrent: { form: "POOLED", coupling: "PIPELINE" } }), "UNSUPPORTED_OPTION"],
  [() => resolveModel({ recurrent: { form: "POOLED", loss: "MSE" } }), "UNSUPPORTED_OPTION"],
  [() => resolveModel({ informer: { form: "POOLED", volatilityModel: {} } }), "UNSUPPORTED_OPTION"],
  [() => resolveModel({ informer: { form: "PUBLISHED", otherMarkets: ["A"] } }), "UNSUPPORTED_OPTION"],
  [() => resolveModel({ informer: { otherMarkets: [..."ABCDE"] } }), "LIMIT_EXCEEDED"],
  [() => resolveModel({ pretrained: { checkpoint: "a", training: { epochs: 2 } } }), "UNSUPPORTED_OPTION"],
  [() => planPanel({ garch: {} }), "UNSUPPORTED_OPTION"],
  [() => planPanel({ recurrent: { form: "PUBLISHED" } }), "UNSUPPORTED_OPTION"],
  [() => planPanel(null, 23), "LIMIT_EXCEEDED"],
  [() => planPanel({ informer: { hiddenSize: 256 } }), "LIMIT_EXCEEDED"],
])("%s is refused", (plan, reason) => {
  expect(plan).toThrow(expect.objectContaining({ reason }));
});

const spec = resolveModel({ informer: { window: 8, otherMarkets: ["OTHER"] } });
const inputsAt = (sample, origin) => [...sample.past(origin), ...sample.seasons.ahead(origin, 22)];

test("the inputs of an origin are the same whether later days are known or not", async () => {
  const whole = withOtherMarkets(history, TOKYO, [market(other)]);
  const { state } = await fitBase(spec, sliceHistory(whole, 0, 100));
  const sample = new CorrectorSample(spec, state, whole, 5);
  const property = fc.property(fc.integer({ min: 39, max: 499 }), (origin) => {
    const known = withOtherMarkets(sliceHistory(history, 0, origin + 1), TOKYO, [market(other)]);
    const inputs = inputsAt(new CorrectorSample(spec, state, known), origin);
    expect(inputs).toEqual(inputsAt(sample, origin));
    expect(inputs.every(Number.isFinite)).toBe(true);
  });
  fc.assert(property, { seed: 1, numRuns: 20 });
});

test("the inputs have no unit, and a range that is not sound is left out", async () => {
  const own = resolveModel({ recurrent: { window: 8 } });
  const read = async (inputs) => {
    const changed = historyWith(inputs);
    return inputsAt(new CorrectorSample(own, (await fitBase(own, changed)).state, changed), 499);
  };
  const { range } = history.inputs;
  const [usual, closesOnly] = [await read({ returns, range }), await read({ returns })];
  const inPercent = { returns: returns.map((value) => 100 * value), range: range.map((value) => 100 * value) };
  expectClose(await read(inPercent), usual, { absolute: 1e-3 });
  expect(usual).not.toEqual(closesOnly);
  expect(await read({ returns, range: range.map(() => NaN) })).toEqual(closesOnly);
  // A high at ten times the price would be 200 ranges.
  expectClose(
    await read({ returns, range: range.with(499, Math.log(10)) }),
    await read({ returns, range: range.with(499, NaN) }),
    { absolute: 1e-6 },
  );
});

/** Of each day ahead, the echo of jumps on the very day. */
function echoes(days, jumpDays, horizon) {
  const rows = new Seasons(
    days,
    Float64Array.from(days, (day) => (jumpDays.includes(day) ? 40 : 1)),
  ).ahead(days.length - 1, horizon);
  return Array.from({ length: horizon }, (_, k) => rows[k * SEASON_INPUTS + 4]);
}

test.each([
  ["Monday to Friday", [1, 2, 3, 4, 5], 2],
  ["Sunday to Thursday", [0, 1, 2, 3, 4], 2],
  ["every day", [0, 1, 2, 3, 4, 5, 6], 4],
])("a jump echoes 13 weeks later, in a market that trades %s", (_name, traded, place) => {
  const thursday = parseDay("2021-06-03");
  const days = Int32Array.from({ length: 200 }, (_, k) => thursday - 199 + k).filter((day) =>
    traded.includes(weekdayOf(day)),
  );
  const [plain, jumped] = [echoes(days, [], 6), echoes(days, [thursday + 5 - 91], 6)];
  const expected = plain.map((value, k) => value + (k === place ? Math.log(10) / 3 : 0));
  expectClose(jumped, expected, { absolute: 1e-6 });
});

test("weekly rows have no calendar", () => {
  const days = Int32Array.from({ length: 100 }, (_, k) => 18_000 + 7 * k);
  expect(echoes(days, [days[87]], 22)).toEqual(Array(22).fill(0));
});

test("a panel validates on every fifth quarter, and no day is a target on both sides", () => {
  const long = historyWith({ returns: simulatedReturns(1_000) });
  const { training, validation } = splitPanelMember(planPanel(null, 5), long);
  const targets = (origins) => new Set(origins.flatMap((origin) => [...long.days.subarray(origin + 1, origin + 6)]));
  const [trained, validated] = [targets(training), targets(validation)];
  expect([...trained].filter((day) => validated.has(day))).toEqual([]);
  const quarters = [
    ["2011-04-01", "2011-06-30"],
    ["2012-07-01", "2012-09-30"],
    ["2013-10-01", "2013-12-31"],
  ];
  const expected = long.days.filter((day) =>
    quarters.some(([from, to]) => day >= parseDay(from) && day <= parseDay(to)),
  );
  expect([...validated]).toEqual([...expected]);
});

test("a peg's days are not learned from", () => {
  const pegged = historyWith({ returns: simulatedReturns(400).fill(0, 200) });
  const { training, validation } = splitPanelMember(planPanel(null, 1), pegged);
  // 18 of the last 60 returns are zero from there on.
  expect(Math.max(...training, ...validation)).toBe(216);
});

test("Tokyo reads New York's close of its own date, and New York reads Tokyo's of the next", () => {
  const row = history.days.indexOf(parseDay("2011-03-09"));
  const crash = market(other.with(row, -0.1));
  const [inTokyo] = withOtherMarkets(history, TOKYO, [crash]).markets;
  const [inNewYork] = withOtherMarkets(history, NEW_YORK, [{ ...crash, exchange: TOKYO }]).markets;
  const [atHome] = withOtherMarkets(history, NEW_YORK, [crash]).markets;
  const worst = ({ shocks, timing }) => [shocks.indexOf(Math.min(...shocks)), timing[row]];
  expect([inTokyo, inNewYork, atHome].map(worst)).toEqual([
    [row, TIMING.later],
    [row - 1, TIMING.later],
    [row, TIMING.earlier],
  ]);
  expect(inTokyo.rises[row]).toBeGreaterThan(0.5);
});

test("a close that is due but not in the data is awaited, and without an exchange none is read", () => {
  const [ended] = withOtherMarkets(history, TOKYO, [market(other.subarray(0, 499))]).markets;
  expect([...ended.timing.subarray(-2), ended.shocks.at(-1)]).toEqual([TIMING.later, TIMING.awaited, 0]);
  const [unplaced] = withOtherMarkets(history, null, [market(other)]).markets;
  expect([new Set(unplaced.timing), new Set(unplaced.shocks)]).toEqual([new Set([TIMING.unknown]), new Set([0])]);
});
