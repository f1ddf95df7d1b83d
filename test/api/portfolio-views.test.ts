import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { formatDay } from "../../domain/calendar/day.ts";
import { sum } from "../../domain/numerics/statistics.ts";
import { temporaryDirectory } from "../../scripts/processes.ts";
import { api, cli, importCsv, refusal, uniqueSymbol } from "../support/api.ts";
import { noticeOf } from "../support/books.ts";
import { expectClose } from "../support/close.ts";
import { priceCsv, pricesFrom, weekdays } from "../support/data.ts";
import { plantedMarkets } from "../support/markets.ts";
import { portfolioRisk, savePortfolio } from "../support/portfolios.ts";

const DAYS = 500;
const LISTED = DAYS - 4;
const EXACT = { relative: 1e-9, absolute: 1e-7 };
const dates = Array.from(weekdays(DAYS + 1, "2019-01-02"), formatDay);
const follower = { follows: [[0, 0, 0.7]] };
const planted = plantedMarkets([{}, follower, {}, follower, follower], { days: DAYS, seed: 16 });
const [home, abroad, rate, levels, late] = planted.map(({ returns }, i) => pricesFrom(returns, i === 2 ? 1.6 : 100));
const yields = levels.map((level) => level / 50);
const csvOf = (closes, first = 0) => priceCsv(closes.slice(first), dates[first]);
const [HOME, ABROAD, YIELD, LATE, SHORT] = ["H", "A", "Y", "L", "S"].map((prefix) => uniqueSymbol(prefix));
/** Lari for one dram: no other test file has either. */
const RATE = "AMDGEL";
const files = {
  [HOME]: csvOf(home),
  [ABROAD]: csvOf(abroad),
  [RATE]: csvOf(rate),
  [YIELD]: csvOf(yields),
  [LATE]: csvOf(late, LISTED),
  [SHORT]: csvOf(home.slice(0, DAYS - 5)),
};
const POSITIONS = `Symbol,Quantity,Multiplier,DV01,Currency,Desk
${HOME},1000,,,GEL,Shares
${ABROAD},500,,,AMD,Shares
${ABROAD},-2,50,,AMD,Hedges
${YIELD},,,40,GEL,Rates
Cash,10000,,,AMD,
Cash,20000,,,GEL,
`;
const valueOn = (t) => 1_000 * home[t] + (500 * abroad[t] + 10_000) * rate[t] + 20_000;
const profitOn = (t) =>
  valueOn(t) - valueOn(t - 1) - 100 * (abroad[t] - abroad[t - 1]) * rate[t] - 4_000 * (yields[t] - yields[t - 1]);

const folder = temporaryDirectory();
let name;
const save = async (input) => (await savePortfolio({ currency: "GEL", ...input })).name;
const query = (fields, book = name) => `{ portfolio(name: "${book}") { ${fields} } }`;
const ask = async (fields, book = name) => (await api.request(query(fields, book))).portfolio;
const column = (list, field) => list.map((each) => each[field]);

beforeAll(async () => {
  const details = { [RATE]: { currencyPair: RATE }, [YIELD]: { kind: "LEVEL" }, [ABROAD]: { currency: "AMD" } };
  await Promise.all(
    Object.entries(files).map(([symbol, csv]) =>
      importCsv(csv, { symbol, ...(details[symbol] ?? { currency: "GEL" }) }),
    ),
  );
  name = await save({ csv: POSITIONS, effectiveFrom: dates[DAYS - 10] });
});
afterAll(() => rmSync(folder, { recursive: true }));

describe("where the risk is", () => {
  test("a mistyped tag is refused with those that there are", async () => {
    const shock = `shock(moves: [{ symbol: "${ABROAD}", change: -0.1 }], spread: false)`;
    for (const field of ["risk", shock]) {
      await expect(ask(`${field} { byTag(key: "desk") { name } }`)).rejects.toThrow(/tag "desk". Choose from: .*Desk/);
    }
  });

  test("every grouping adds up to the book, in money and as shares", async () => {
    const part = "value valueAtRiskContribution expectedShortfallContribution shareOfValueAtRisk shareOfVolatility";
    const { risk } = await ask(`risk { value valueAtRisk expectedShortfall tagKeys holdings { label ${part} }
      byTag(key: "Desk") { name ${part} } byCurrency { name ${part} } bySymbol { name ${part} } }`);
    for (const groups of [risk.byTag, risk.byCurrency, risk.bySymbol]) {
      const totals = part.split(" ").map((field) => sum(column(groups, field)));
      expectClose(totals, [valueOn(DAYS), risk.valueAtRisk, risk.expectedShortfall, 1, 1], EXACT);
    }
    const parts = column(risk.holdings, "valueAtRiskContribution");
    const partOf = (groups, wanted) => groups.find((group) => group.name === wanted).valueAtRiskContribution;
    expectClose(
      [
        partOf(risk.byTag, "Shares"),
        partOf(risk.byTag, null),
        partOf(risk.byCurrency, "AMD"),
        partOf(risk.bySymbol, ABROAD),
      ],
      [parts[0] + parts[1], parts[4], parts[1] + parts[2] + parts[4], parts[1] + parts[2]],
      EXACT,
    );
    expect([risk.tagKeys, risk.holdings[4].label]).toEqual([["Desk"], "AMD cash"]);
  });

  test("the marginal VaR is about what a small trade adds", async () => {
    const { holdings } = await portfolioRisk(name, {}, "holdings { marginalValueAtRisk }");
    const riskAfter = async (trade) => (await portfolioRisk(name, { trades: [trade] })).valueAtRisk;
    const slope =
      ((await riskAfter({ symbol: HOME, value: 20_000 })) - (await riskAfter({ symbol: HOME, value: -20_000 }))) /
      40_000;
    expectClose(holdings[0].marginalValueAtRisk, slope, { relative: 0.15 });
  });

  test("the worst historical scenarios are the worst of the last 250 days", async () => {
    const book = await save({
      positions: [
        { symbol: HOME, value: 1e6 },
        { symbol: YIELD, dv01: 500 },
      ],
    });
    const { risk } = await ask(
      "risk(method: HISTORICAL) { worstScenarios(count: 3) { date profit probability holdings { profit } } }",
      book,
    );
    const profit = (t) => 1e6 * (home[t] / home[t - 1] - 1) - 50_000 * (yields[t] - yields[t - 1]);
    const worst = Array.from({ length: 250 }, (_, i) => DAYS - i)
      .sort((a, b) => profit(a) - profit(b))
      .slice(0, 3);
    expect(column(risk.worstScenarios, "date")).toEqual(worst.map((t) => dates[t]));
    expectClose(column(risk.worstScenarios, "profit"), worst.map(profit), EXACT);
    expectClose(
      risk.worstScenarios.map(({ holdings }) => sum(column(holdings, "profit"))),
      worst.map(profit),
      EXACT,
    );
  });

  test.each([
    ["VOLATILITY", "volatility", {}],
    ["EXPECTED_SHORTFALL", "expectedShortfall", {}],
    ["VOLATILITY", "volatility", { method: "DCC" }],
    ["VOLATILITY", "volatility", { horizon: 3 }],
  ])("the hedge of least %s is beaten by no trade nearby (%s, %j)", async (minimise, measure, settings) => {
    const more = Object.entries(settings).map(([key, value]) => `${key}: ${value}`);
    const { hedge } = await ask(
      `hedge(symbol: "${ABROAD}", multiplier: 10, minimise: ${minimise} ${more}) { value quantity after { ${measure} } }`,
    );
    const riskAt = async (times) => {
      const trades = [{ symbol: ABROAD, multiplier: 10, quantity: times * hedge.quantity }];
      return (await portfolioRisk(name, { ...settings, trades }, measure))[measure];
    };
    expect(hedge.after[measure]).toBe(await riskAt(1));
    for (const times of [0, 0.9, 1.1]) expect(await riskAt(times)).toBeGreaterThan(hedge.after[measure]);
    expectClose(hedge.value, 10 * hedge.quantity * abroad[DAYS] * rate[DAYS], EXACT);
  });

  test("under HISTORICAL, beta is the regression of the last 250 days", async () => {
    const book = await save({ positions: [{ symbol: ABROAD, value: 1e6 }] });
    const { benchmark } = await ask(
      `benchmark(symbol: "${HOME}", method: HISTORICAL) { beta correlation trackingError }`,
      book,
    );
    const centred = (closes) => {
      const moves = closes.slice(-250).map((close, i) => Math.log(close / closes[DAYS - 250 + i]));
      return moves.map((move) => move - sum(moves) / 250);
    };
    const [x, y] = [centred(home), centred(abroad.map((close, t) => close * rate[t]))];
    const moment = (a, b) => sum(a.map((each, t) => each * b[t])) / 250;
    const active = y.map((each, t) => each - x[t]);
    expectClose(
      [benchmark.beta, benchmark.correlation, benchmark.trackingError],
      [
        moment(x, y) / moment(x, x),
        moment(x, y) / Math.sqrt(moment(x, x) * moment(y, y)),
        Math.sqrt(250 * moment(active, active)),
      ],
      { relative: 1e-6 },
    );
  });

  test("a book that is 60% its benchmark has a beta of 0.6, and selling that leaves no risk", async () => {
    const book = await save({
      positions: [
        { symbol: HOME, value: 600 },
        { currency: "GEL", quantity: 400 },
      ],
    });
    const { benchmark, hedge, risk } = await ask(
      `benchmark(symbol: "${HOME}") { beta correlation trackingError } risk { volatility }
      hedge(symbol: "${HOME}") { value after { valueAtRisk } }`,
      book,
    );
    const trackingError = (Math.sqrt(250) * 0.4 * risk.volatility) / 600;
    expectClose(Object.values(benchmark), [0.6, 1, trackingError], { relative: 1e-6 });
    expectClose([hedge.value, hedge.after.valueAtRisk], [-600, 0], { absolute: 1e-4 });
  });

  test("beta in money is the hedge of least volatility, and a yield's hedge is a DV01", async () => {
    const { benchmark, hedge, inRates } = await ask(`benchmark(symbol: "${HOME}") { equivalentValue }
      hedge(symbol: "${HOME}") { value } inRates: hedge(symbol: "${YIELD}") { value dv01 }`);
    expectClose(benchmark.equivalentValue, -hedge.value, { relative: 1e-6 });
    // Here yields fall with shares, so more bonds are a hedge.
    expect([inRates.value, inRates.dv01 > 0]).toEqual([null, true]);
  });

  test("a hedge is measured at a date that both the book and the series reach", async () => {
    const fields = "value before { originDate } after { originDate } notices { code message }";
    const holding = (symbol) => save({ positions: [{ symbol, value: 1_000 }] });
    for (const [held, symbol] of [
      [HOME, SHORT],
      [SHORT, HOME],
    ]) {
      const { hedge } = await ask(`hedge(symbol: "${symbol}") { ${fields} }`, await holding(held));
      expect([hedge.before.originDate, hedge.after.originDate]).toEqual([dates[DAYS - 6], dates[DAYS - 6]]);
      expectClose(hedge.value, -1_000, { relative: 1e-6 });
      expect(noticeOf(hedge, "SERIES_ENDS_EARLY") !== undefined).toBe(symbol === SHORT);
    }
    expect(await refusal(query(`benchmark(symbol: "${LATE}") { beta }`))).toMatchObject({ reason: "SERIES_TOO_SHORT" });
  });
});

describe("stress tests", () => {
  test("a replay, a named one and a shock are served with their groups, after trades and as of a date", async () => {
    const [from, to, now] = ["2020-02-19", "2020-03-23", "2020-06-01"].map((date) => dates.indexOf(date));
    const { replay, namedReplays, shock } = await ask(`
      replay(from: "${dates[from]}", to: "${dates[to]}", asOf: "${dates[now]}") { value profit byTag(key: "Desk") { name profit } }
      namedReplays(spans: [AUTUMN_2008, MARCH_2020], asOf: "${dates[now]}") { result { profit } refusal { code } }
      shock(moves: [{ symbol: "${HOME}", change: -0.1 }], spread: false, trades: [{ symbol: "${HOME}", value: 500 }]) { profit }`);
    expectClose([replay.value, sum(column(replay.byTag, "profit"))], [valueOn(now), replay.profit], EXACT);
    expectClose(
      replay.byTag.find((group) => group.name === "Rates").profit,
      -4_000 * (yields[to] - yields[from]),
      EXACT,
    );
    expect(namedReplays).toMatchObject([{ result: null }, { result: { profit: replay.profit }, refusal: null }]);
    expectClose(shock.profit, -100 * home[DAYS] - 50, EXACT);
  });

  test("a named span that is nearly all guesswork has a refusal and no figure", async () => {
    const stranger = await importCsv(csvOf(pricesFrom(plantedMarkets([{}], { days: DAYS, seed: 3 })[0].returns), 350));
    const book = await save({
      positions: [
        { symbol: stranger, value: 1e6 },
        { symbol: HOME, value: 1e4 },
      ],
    });
    const { namedReplays } = await ask(
      "namedReplays(spans: [MARCH_2020]) { result { profit } refusal { message } }",
      book,
    );
    expect(namedReplays).toEqual([{ result: null, refusal: { message: expect.stringContaining("explain only") } }]);
  });

  test("a bad print at either end of a replay, or behind the worst day, is told", async () => {
    const symbol = await importCsv(csvOf(home.with(300, 0.7 * home[300])));
    const book = await save({ positions: [{ symbol, value: 1_000 }] });
    const notices = "notices { code message }";
    const { into, outOf, worstPeriods } = await ask(
      `into: replay(from: "${dates[290]}", to: "${dates[300]}") { ${notices} }
      outOf: replay(from: "${dates[300]}", to: "${dates[310]}") { ${notices} }
      worstPeriods { day { ${notices} } ${notices} }`,
      book,
    );
    for (const each of [into, outOf, worstPeriods, worstPeriods.day])
      expect(noticeOf(each, "SPIKE")).toContain(dates[300]);
  });
});

describe("history", () => {
  const DAY = `date revision value profit valueAtRisk expectedShortfall exceeded change { previous total positions volatility rest }`;
  const TRADED = DAYS - 3;
  let book;
  beforeAll(async () => {
    book = await save({ csv: POSITIONS, effectiveFrom: dates[DAYS - 7] });
    await save({ name: book, effectiveFrom: dates[TRADED], positions: [{ symbol: HOME, quantity: 300 }] });
  });
  const riskOn = async (revision, t) =>
    (
      await api.request(
        `{ portfolio(name: "${book}", revision: ${revision}) { risk(asOf: "${dates[t]}") { valueAtRisk expectedShortfall } } }`,
      )
    ).portfolio.risk;

  test("each day has the value, profit and risk of the positions then held, and the change adds up", async () => {
    const { history } = await ask(`history(refitEvery: 1) { days { ${DAY} } notices { code message } }`, book);
    expect(column(history.days, "date")).toEqual(dates.slice(DAYS - 7));
    expect(history.days[0]).toMatchObject({ profit: null, exceeded: null, change: null });
    expect(noticeOf(history, "POSITIONS_UNKNOWN")).toContain(dates[DAYS - 7]);
    for (const [i, day] of history.days.entries()) {
      const t = DAYS - 7 + i;
      const served = await riskOn(t < TRADED ? 1 : 2, t);
      const value = t < TRADED ? valueOn(t) : 300 * home[t];
      expectClose([day.value, day.valueAtRisk, day.expectedShortfall], [value, ...Object.values(served)], EXACT);
      if (i === 0) continue;
      const { previous, total, positions, volatility, rest } = day.change;
      expectClose(day.profit, t <= TRADED ? profitOn(t) : 300 * (home[t] - home[t - 1]), EXACT);
      expect([previous, day.exceeded]).toEqual([history.days[i - 1].valueAtRisk, -day.profit > previous]);
      expectClose([total, positions + volatility + rest], [0, 0].fill(day.valueAtRisk - previous), EXACT);
      expectClose(positions, t === TRADED ? day.valueAtRisk - (await riskOn(1, t)).valueAtRisk : 0, EXACT);
    }
  });

  test("later data and later positions change nothing, and fewer fits little", async () => {
    const days = async (more) =>
      (await ask(`history(from: "${dates[DAYS - 6]}" ${more}) { days { ${DAY} } }`, book)).history.days;
    const whole = await days("refitEvery: 1");
    expect(await days(`refitEvery: 1, to: "${dates[TRADED - 1]}"`)).toEqual(whole.slice(0, 3));
    expectClose(column(await days("refitEvery: 250"), "valueAtRisk"), column(whole, "valueAtRisk"), { relative: 0.02 });
  });

  test("a crash is beyond the VaR, and the rise that follows is put down to volatility", async () => {
    const symbol = await importCsv(csvOf([...home, 0.92 * home[DAYS]]), { currency: "GEL" });
    const crashed = await save({ positions: [{ symbol, value: 1e6 }] });
    const { riskChange, risk } = await ask(
      `riskChange { now { ${DAY} } notices { code message } } risk { valueAtRisk }`,
      crashed,
    );
    const { valueAtRisk, profit, exceeded, change } = riskChange.now;
    expectClose([valueAtRisk, profit, change.positions], [risk.valueAtRisk, -80_000, 0], EXACT);
    expect([exceeded, change.total > change.previous / 2]).toEqual([true, true]);
    expectClose(change.volatility, change.total, { relative: 0.15 });
    expect(noticeOf(riskChange, "POSITIONS_UNKNOWN")).toContain("both days have the present ones");
  });

  test("positions saved after the latest close are a last day, whose change is all theirs", async () => {
    const later = await save({ csv: POSITIONS, effectiveFrom: dates[DAYS - 1] });
    await save({ name: later, positions: [{ symbol: HOME, quantity: 1 }] });
    const { history, riskChange } = await ask(
      `history { days { originDate ${DAY} } } riskChange { now { ${DAY} } }`,
      later,
    );
    const last = history.days[2];
    expect(last).toMatchObject({ originDate: dates[DAYS], revision: 2, profit: 0, change: { volatility: 0 } });
    expectClose(
      [last.change.positions, riskChange.now.change.positions],
      [last.change.total, last.change.total],
      EXACT,
    );
    expectClose(riskChange.now.profit, profitOn(DAYS), EXACT);
  });

  test("a quantity joins at its first close, with a notice", async () => {
    const positions = [
      { symbol: HOME, quantity: 100 },
      { symbol: LATE, quantity: 10 },
    ];
    const early = await save({ positions, effectiveFrom: dates[LISTED - 2] });
    const { history } = await ask(`history(refitEvery: 250) { days { value profit } notices { code message } }`, early);
    const rows = Array.from({ length: 7 }, (_, i) => LISTED - 2 + i);
    expectClose(
      column(history.days, "value"),
      rows.map((t) => 100 * home[t] + (t < LISTED ? 0 : 10 * late[t])),
      EXACT,
    );
    const profits = rows.map((t) => 100 * (home[t] - home[t - 1]) + (t <= LISTED ? 0 : 10 * (late[t] - late[t - 1])));
    expectClose(column(history.days, "profit").slice(1), profits.slice(1), EXACT);
    expect(noticeOf(history, "HOLDING_LEFT_OUT")).toContain(LATE);
  });
});

describe("the command", () => {
  const [positions, prices] = [join(folder, "positions.csv"), join(folder, "prices")];
  const local = (...flags) => cli(["risk", positions, "--currency", "GEL", ...flags], { env: { VOLGRAPH_API: "" } });
  beforeAll(() => {
    mkdirSync(prices);
    // Without a server, the letter case of a symbol is free.
    writeFileSync(positions, POSITIONS.replace(ABROAD, ABROAD.toLowerCase()).replace(YIELD, YIELD.toLowerCase()));
    for (const symbol of [HOME, YIELD, RATE]) writeFileSync(join(prices, `${symbol.toLowerCase()}.csv`), files[symbol]);
    const wide = dates.map((date, t) => `${date},${abroad[t]},${late[t]}`);
    writeFileSync(join(prices, "closes.csv"), `date,${ABROAD},OTHER\n${wide.join("\n")}`);
    writeFileSync(join(prices, "notes.txt"), "Not prices.");
  });

  test.each([
    [[]],
    [["--horizon", "3", "--confidence", "0.975", "--as-of", dates[450], "--trade", `${HOME},value=-9000`]],
  ])("gives from files alone the figures of the server, with %j", async (flags) => {
    const replies = await Promise.all([
      local("--prices", prices, "--json", ...flags),
      cli(["portfolios", "risk", name, "--json", ...flags]),
    ]);
    const [own, served] = replies.map(({ stdout, stderr }) => (stdout ? JSON.parse(stdout) : stderr));
    const rounded = (risk) =>
      JSON.parse(JSON.stringify(risk), (_, value) =>
        typeof value === "number" ? Number(value.toPrecision(9)) : value,
      );
    const { id, portfolioName, notices, ...figures } = served;
    expect(rounded(own)).toMatchObject(rounded(figures));
    expect(own.notices).toEqual(expect.arrayContaining(notices));
  });

  test("prints money with its currency and separators", async () => {
    const { stdout, stderr } = await local("--prices", prices);
    expect(stdout).toContain(`GEL ${Math.round(valueOn(DAYS)).toLocaleString("en-US")}\n`);
    expect(stdout).toMatch(/Value at risk +GEL \d,\d{3} /);
    expect(stderr).toContain(`Read as yields in percent, for a DV01: ${YIELD}`);
  });

  test("says what the files lack, in words that need no server", async () => {
    const only = (...names) => names.flatMap((file) => ["--prices", join(prices, file)]);
    const [own, level] = [HOME, YIELD].map((symbol) => `${symbol.toLowerCase()}.csv`);
    writeFileSync(join(folder, own), files[HOME]);
    const replies = await Promise.all([
      local(...only(own, level, "notes.txt")),
      local(...only(own, level, "closes.csv")),
      local("--prices", prices, "--prices", folder),
      local("--prices", prices, "--trade", `${HOME},dv01=5`),
      cli(["risk", positions]),
    ]);
    expect(column(replies, "code")).toEqual([3, 3, 2, 2, 2]);
    expect(column(replies, "stderr")).toEqual(
      [
        /Line 3 .*No file of --prices is named after it.*Not read: .*notes\.txt/s,
        /Line 3 .*Add AMDGEL\.csv or GELAMD\.csv/,
        /is in 2 files/,
        /A DV01 is for a yield in percent/,
        /add --prices DIR/,
      ].map((pattern) => expect.stringMatching(pattern)),
    );
  });

  test.each([
    [["contributions", "--tag", "Desk"], /Shares +\d{3},\d{3} +\d,\d{3} +\d+\.\d%/],
    [["scenarios"], /The VaR is GEL \d,\d{3}/],
    [["hedge", HOME], /Sell GEL \d{3},\d{3} in /],
    [["benchmark", HOME], /Beta +0\.\d\d/],
    [["replay"], /march-2020 +2020-02-19 +2020-03-23 +-?\d+,\d{3}/],
    [["worst"], /Worst 10 days .* -\d+,\d{3}/],
    [["shock", `${YIELD}=100bp`, "--no-spread"], /Profit +GEL -4,000/],
    [["history"], new RegExp(`${dates[DAYS]} +\\d{3},\\d{3}`)],
  ])("portfolios %j prints its table", async ([command, ...rest], pattern) => {
    const { stdout, stderr } = await cli(["portfolios", command, name, ...rest]);
    expect(stdout, stderr).toMatch(pattern);
    expect(stdout).toContain("in GEL");
  });
});
