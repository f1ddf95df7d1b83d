import { afterAll, expect, test } from "vitest";
import { api, importCsv, refusal, uniqueSymbol } from "../support/api.ts";
import { ALERT, alertsOf, deleteSavedLimits, market, SAVE_LIMIT, saveLimit, settled } from "../support/limits.ts";
import { portfolioRisk, savePortfolio } from "../support/portfolios.ts";

const desk = (value) => [{ key: "desk", value }];
const book = async (positions, more = {}) => (await savePortfolio({ positions, ...more })).name;
const kinds = async (limit) => (await alertsOf(limit)).map(({ kind, endedAt }) => (endedAt ? `${kind} ended` : kind));
/** For series that have days left to add. */
const patient = { staleAfterDays: 100 };

afterAll(deleteSavedLimits);

test("each kind of limit has the figure of the field or the arithmetic that it stands for", async () => {
  const [a, b] = [await market({ seed: 1 }), await market({ seed: 2 })];
  const positions = [
    { symbol: a.symbol, value: 600_000, tags: desk("One") },
    { symbol: b.symbol, value: -300_000, tags: desk("Two") },
    { currency: "USD", quantity: 700_000 },
  ];
  const [portfolio, alone] = [await book(positions), await book([positions[1]])];
  const check = async (input) => (await saveLimit({ portfolio, ...input })).check;
  const { valueAtRisk } = await portfolioRisk(portfolio);
  const whole = await saveLimit({ portfolio, measure: "VALUE_AT_RISK", amount: 2 * valueAtRisk });
  expect(whole).toMatchObject({ name: "1-day 99% VaR", status: "WITHIN", currency: "USD" });
  expect(whole.check).toMatchObject({ date: a.lastDate(), figure: valueAtRisk, utilisation: 0.5, breached: false });
  expect(await alertsOf(whole)).toEqual([]);

  const settings = { confidence: 0.975, horizon: 5 };
  const { expectedShortfall } = await portfolioRisk(alone, settings, "expectedShortfall");
  for (const part of [{ tag: desk("Two")[0] }, { symbol: b.symbol }]) {
    const found = await check({ ...part, ...settings, measure: "EXPECTED_SHORTFALL", share: 0.001 });
    expect(found).toMatchObject({ figure: expectedShortfall, threshold: 1_000, breached: true });
  }

  const stress = { measure: "STRESS_LOSS", amount: 100_000 };
  const replay = { ...stress, from: a.dates[10], to: a.dates[60] };
  const [ofA, ofB] = [a, b].map(({ closes }) => closes[60] / closes[10] - 1);
  expect((await check(replay)).figure).toBeCloseTo(-600_000 * ofA + 300_000 * ofB, 6);
  expect((await check({ ...replay, tag: desk("One")[0] })).figure).toBeCloseTo(-600_000 * ofA, 6);
  const shock = await check({ ...stress, moves: [{ symbol: a.symbol, change: -0.2 }], spread: false });
  expect(shock.summary).toBe(`USD 120,000 on ${a.lastDate()} is over the limit of USD 100,000.`);

  const series = await saveLimit({ symbol: a.symbol, measure: "VALUE_AT_RISK", share: 0.01 });
  const { index } = await api.request(`{ index(symbol: "${a.symbol}") { risk { valueAtRiskShare } } }`);
  expect(series).toMatchObject({ status: "BREACHED", currency: null, check: { threshold: 0.01 } });
  expect(series.check.figure / index.risk.valueAtRiskShare).toBeCloseTo(1, 2);
});

test("a breach is stored once a day, reaches a subscription, and is acknowledged", async () => {
  const a = await market({ behind: 3 });
  const hold = (value, name?) => book([{ symbol: a.symbol, value }], name && { name });
  const portfolio = await hold(100_000);
  const input = { portfolio, name: "Cap", measure: "VALUE_AT_RISK", amount: 10_000, ...patient };
  const limit = await saveLimit(input);
  const watch = () => api.subscribe(`subscription { alerts(portfolio: "${portfolio}") { ${ALERT} } }`);
  const events = watch();
  const first = events.next();

  await hold(1_000_000, portfolio);
  const { valueAtRisk } = await portfolioRisk(portfolio);
  const alert = (await first).value.alerts;
  expect(alert).toMatchObject({ kind: "BREACH", figure: valueAtRisk, threshold: 10_000, delivery: null });
  expect(alert.message).toMatch(`${portfolio}, Cap (1-day 99% VaR): USD `);

  await hold(1_100_000, portfolio);
  await settled(limit);
  await a.correct(0.001);
  expect((await saveLimit(input)).id).toBe(limit.id);
  await api.request("mutation ($portfolio: String) { checkLimits(portfolio: $portfolio) { id } }", { portfolio });
  expect(await alertsOf(limit)).toEqual([alert]);

  await a.advance([0.001]);
  const second = (await events.next()).value.alerts;
  expect(second.date).toBe(a.lastDate());
  await events.return();

  const acknowledge = async (note) => {
    const mutation =
      "mutation ($ids: [ID!]!, $note: String) { all: acknowledgeAlerts(ids: $ids, note: $note) { acknowledgedBy note } }";
    return (await api.request(mutation, { ids: [alert.id], note })).all;
  };
  expect(await acknowledge("Selling")).toEqual([{ acknowledgedBy: "local", note: "Selling" }]);
  expect(await acknowledge("Later")).toEqual([{ acknowledgedBy: "local", note: "Selling" }]);
  const later = watch();
  expect((await later.next()).value.alerts.id).toBe(second.id);
  await later.return();

  await hold(100_000, portfolio);
  expect(await kinds(limit)).toEqual(["BREACH ended", "BREACH ended"]);
  await hold(1_000_000, portfolio);
  expect(await kinds(limit)).toEqual(["BREACH ended", "BREACH ended", "BREACH"]);
});

test("every day's loss is judged, by the positions of the day before, when days arrive together", async () => {
  const a = await market({ behind: 8 });
  const portfolio = await book([{ symbol: a.symbol, quantity: 1_000 }], { effectiveFrom: a.dates[0] });
  const limit = await saveLimit({ portfolio, measure: "LOSS_BEYOND_VAR", ...patient });
  const earlier = (await alertsOf(limit)).length;
  const last = a.closes.length - 1;
  await a.advance([0.002, -0.08, 0.001]);
  const { valueAtRisk } = await portfolioRisk(portfolio, { asOf: a.dates[last + 1] });
  const [alert, ...others] = (await alertsOf(limit)).slice(earlier);
  expect(others).toEqual([]);
  expect(alert).toMatchObject({ kind: "BREACH", date: a.dates[last + 2], endedAt: expect.any(String) });
  expect(alert.figure).toBeCloseTo(1_000 * a.closes[last + 1] * 0.08, 6);
  expect(alert.threshold).toBeCloseTo(valueAtRisk, 6);

  // Sold at the close of the day of the fall, which is too late.
  await book([{ symbol: a.symbol, quantity: 1 }], { name: portfolio, effectiveFrom: a.dates[last + 4] });
  await a.advance([-0.2]);
  expect((await settled(limit)).check.figure).toBeCloseTo(1_000 * a.closes[last + 3] * 0.2, 6);
  await a.correct(-0.002);
  expect((await kinds(limit)).slice(earlier)).toEqual(["BREACH ended", "BREACH ended"]);
});

test("a hedged book shows no loss while one leg's close is still to come", async () => {
  const [a, b] = [await market({ seed: 1, behind: 1 }), await market({ seed: 2, behind: 1 })];
  const portfolio = await book([
    { symbol: a.symbol, value: 1_000_000 },
    { symbol: b.symbol, value: -1_000_000 },
  ]);
  const limit = await saveLimit({ portfolio, measure: "LOSS_BEYOND_VAR" });
  const before = await alertsOf(limit);
  await a.advance([-0.1]);
  const waiting = (await settled(limit)).check;
  expect([waiting.date, waiting.notices[0].code]).toEqual([b.lastDate(), "AWAITING_CLOSES"]);
  await b.advance([-0.099]);
  expect((await settled(limit)).check.figure).toBeCloseTo(1_000, 6);
  expect(await alertsOf(limit)).toHaveLength(before.length);
});

test("stale data are an alert, and so is each further series that goes stale", async () => {
  const [a, b] = [await market({ seed: 1, behind: 2 }), await market({ seed: 2, behind: 4 })];
  const positions = [a, b].map(({ symbol }) => ({ symbol, value: 1_000 }));
  const portfolio = await book([positions[0], { symbol: b.symbol, value: 0 }]);
  const limit = await saveLimit({ portfolio, measure: "VALUE_AT_RISK", amount: 1e6 });
  expect(limit).toMatchObject({
    status: "STALE",
    check: { staleSeries: [{ symbol: a.symbol, lastDate: a.lastDate() }] },
  });
  await book(positions, { name: portfolio });
  expect(await kinds(limit)).toEqual(["STALE ended", "STALE"]);
  await a.advance([0.01]);
  expect(await kinds(limit)).toEqual(["STALE ended", "STALE"]);
  await b.advance([0.01, 0.01, 0.01]);
  expect(await kinds(limit)).toEqual(["STALE ended", "STALE ended"]);
  expect((await settled(limit)).status).toBe("WITHIN");
});

test("an exchange rate is watched too: its absence, its arrival and its move", async () => {
  const a = await market({ seed: 1, currency: "MNT" });
  const portfolio = await book([{ symbol: a.symbol, quantity: 1 }], { currency: "MOP" });
  const moves = [{ symbol: a.symbol, change: -0.5 }];
  const limit = await saveLimit({ portfolio, measure: "STRESS_LOSS", moves, spread: false, amount: 1e5 });
  expect(limit).toMatchObject({ status: "UNCHECKED", check: { figure: null } });
  expect(limit.check.failure.message).toMatch("MNT");
  const rate = await market({ seed: 2, behind: 1, currency: "MOP", currencyPair: "MNTMOP" });
  expect((await settled(limit)).status).toBe("WITHIN");
  await rate.advance([100]);
  expect((await settled(limit)).check.figure).toBeCloseTo(0.5 * a.closes.at(-1) * rate.closes.at(-1), 6);
  expect(await kinds(limit)).toEqual(["UNCHECKED ended", "BREACH"]);
});

test("a limit follows its portfolio's name, never reads as zero when its subject goes, and leaves its alerts", async () => {
  const a = await market();
  const held = { symbol: a.symbol, value: 1e6 };
  const first = await book([{ ...held, tags: desk("One") }]);
  const limit = await saveLimit({ portfolio: first, tag: desk("One")[0], measure: "VALUE_AT_RISK", amount: 1 });
  const lone = await saveLimit({ symbol: a.symbol, measure: "VALUE_AT_RISK", share: 1 });
  const name = uniqueSymbol("Renamed");
  await api.request(`mutation { renamePortfolio(name: "${first}", newName: "${name}") { name } }`);
  const failure = async (each) => (await settled(each)).check.failure.message;
  await book([held], { name });
  expect(await failure(limit)).toMatch("No position has the tag desk=One");
  await book([{ currency: "CHF", quantity: 1, tags: desk("One") }], { name, currency: "CHF" });
  expect(await failure(limit)).toMatch("The limit is in USD");
  const alerts = await alertsOf(limit);
  expect(alerts[0]).toMatchObject({ kind: "BREACH", portfolioName: first, endedAt: null });
  expect(alerts.at(-1)).toMatchObject({ kind: "UNCHECKED", portfolioName: name });

  expect((await refusal(`mutation { deleteIndex(symbol: "${a.symbol}") { symbol } }`)).reason).toBe("SERIES_HELD");
  await api.request(`mutation { deleteIndex(symbol: "${a.symbol}", force: true) { symbol } }`);
  expect(await kinds(lone)).toEqual(["UNCHECKED"]);
  await market({ symbol: a.symbol });
  expect(await kinds(lone)).toEqual(["UNCHECKED ended"]);

  await api.request(`mutation { deletePortfolio(name: "${name}") { name } deleteLimit(id: "${lone.id}") }`);
  const left = await api.request(`{
    limit(id: "${limit.id}") { id }
    limits(symbol: "${a.symbol}") { nodes { id } }
    alert(id: "${alerts[0].id}") { limitName limit { id } portfolio { name } endedAt }
  }`);
  const alert = { limitName: "1-day 99% VaR of desk=One", limit: null, portfolio: null, endedAt: expect.any(String) };
  expect(left).toEqual({ limit: null, limits: { nodes: [] }, alert });
});

test("a rule that makes no sense is refused, and stores nothing", async () => {
  const portfolio = await book([{ symbol: "SPX", value: 1 }]);
  const level = await importCsv("date,close\n2020-01-02,1\n2020-01-03,2", { kind: "LEVEL" });
  const good = { portfolio, measure: "VALUE_AT_RISK", amount: 1 };
  const stress = { measure: "STRESS_LOSS" };
  const cases = [
    [{ portfolio: null }, "BAD_LIMIT"],
    [{ portfolio: "None such" }, "UNKNOWN_PORTFOLIO"],
    [{ portfolio: null, symbol: "SPX" }, "BAD_LIMIT"],
    [{ portfolio: null, symbol: level, amount: null, share: 0.1 }, "BAD_LIMIT"],
    [{ symbol: "SPX", tag: desk("One")[0] }, "BAD_LIMIT"],
    [{ tag: desk("One")[0] }, "NO_SUCH_POSITIONS"],
    [{ tag: desk(" ")[0] }, "BAD_TAG"],
    [{ name: "two\nlines" }, "BAD_NAME"],
    [{ amount: -5 }, "OUT_OF_RANGE"],
    [{ share: 0.1 }, "BAD_LIMIT"],
    [{ amount: null, share: 2 }, "OUT_OF_RANGE"],
    [{ confidence: 99 }, "OUT_OF_RANGE"],
    [{ horizon: 1e6 }, "LIMIT_EXCEEDED"],
    [{ staleAfterDays: 0 }, "OUT_OF_RANGE"],
    [{ span: "MARCH_2020" }, "BAD_LIMIT"],
    [{ measure: "LOSS_BEYOND_VAR" }, "BAD_LIMIT"],
    [stress, "BAD_LIMIT"],
    [{ ...stress, from: "2020-01-02" }, "BAD_LIMIT"],
    [{ ...stress, from: "2020-01-02", to: "2020-01-02" }, "EMPTY_RANGE"],
    [{ ...stress, moves: [] }, "EMPTY_LIST"],
    [{ ...stress, moves: [{ symbol: "SPX", change: -20 }] }, "BAD_MOVE"],
  ];
  for (const [change, reason] of cases) {
    expect((await refusal(SAVE_LIMIT, { input: { ...good, ...change } })).reason, JSON.stringify(change)).toBe(reason);
  }
  expect(await api.request(`{ limits(portfolio: "${portfolio}") { nodes { id } } }`)).toEqual({
    limits: { nodes: [] },
  });
  expect((await refusal('mutation { acknowledgeAlerts(ids: ["x"]) { id } }')).reason).toBe("UNKNOWN_ALERT");
  expect((await refusal('mutation { deleteLimit(id: "x") }')).reason).toBe("UNKNOWN_LIMIT");
});
