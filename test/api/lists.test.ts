import { afterAll, beforeAll, expect, test } from "vitest";
import { api, fitModel, importCsv, refusal, uniqueSymbol, until } from "../support/api.ts";
import { sp500 } from "../support/data.ts";

const prefix = uniqueSymbol("L");
const { date, close } = sp500();
/** 300 days of the S&P 500 up to a row, to a power that scales its returns. */
const prices = (end, power = 1) =>
  ["date,close", ...date.slice(end - 300, end).map((day, t) => `${day},${close[end - 300 + t] ** power}`)].join("\n");
const [A, B, C, D, LEVEL, SHORT] = ["A", "B", "C", "D", "LEVEL", "SHORT"].map((name) => `${prefix}-${name}`);

beforeAll(async () => {
  await importCsv(prices(2200), { symbol: A, name: "zebra", currency: "EUR" });
  await importCsv(prices(1500), { symbol: B, name: "Ant" });
  await importCsv(prices(3000, 2), { symbol: C, name: "ant" });
  await importCsv(prices(4000), { symbol: D });
  await importCsv(prices(1000), { symbol: LEVEL, kind: "LEVEL" });
  await importCsv("date,close\n2020-01-02,1\n2020-01-03,2", { symbol: SHORT });
});
afterAll(() => api.send(`mutation { deletePortfolio(name: "${prefix}") { name } }`));

/** Reads two at a time, so that every order is also paged through. */
async function listed(field, args, selection) {
  const all = [];
  for (let after = null; ; ) {
    const { page } = await api.request(
      `query ($after: String) { page: ${field}(${args}, first: 2, after: $after) {
        totalCount edges { cursor node { ${selection} } } pageInfo { hasNextPage hasPreviousPage endCursor } } }`,
      { after },
    );
    all.push(...page.edges.map(({ node }) => node));
    expect(page.pageInfo).toMatchObject({
      hasPreviousPage: after !== null,
      endCursor: page.edges.at(-1)?.cursor ?? null,
    });
    after = page.pageInfo.endCursor;
    if (page.pageInfo.hasNextPage) continue;
    expect(page.totalCount).toBe(all.length);
    return all;
  }
}
const symbols = async (args) =>
  (await listed("indices", `search: "${prefix}", wait: 100, ${args}`, "symbol")).map(({ symbol }) => symbol);

test("series are sorted and filtered, with those that lack the value last", async () => {
  expect(await symbols("direction: DESC")).toEqual([SHORT, LEVEL, D, C, B, A]);
  expect(await symbols("orderBy: NAME")).toEqual([B, C, A, D, LEVEL, SHORT]);
  expect(await symbols("orderBy: NAME, direction: DESC")).toEqual([A, C, B, SHORT, LEVEL, D]);
  expect(await symbols("orderBy: LAST_DATE")).toEqual([SHORT, D, C, A, B, LEVEL]);
  expect(await symbols(`endsBefore: "${date[2199]}"`)).toEqual([B, LEVEL]);
  expect(await symbols(`symbols: ["${D}", "${A}"], currency: "eur"`)).toEqual([A]);
  const { indices } = await api.request("{ indices(first: 1) { pageInfo { endCursor } } }");
  const other = `{ indices(orderBy: NAME, after: "${indices.pageInfo.endCursor}") { totalCount } }`;
  expect((await refusal(other)).reason).toBe("BAD_CURSOR");
});

test("the order by risk and by its change is that of `risk`, and follows imports and implied volatilities", async () => {
  async function check() {
    const risks = [];
    for (const symbol of [A, B, C, D]) {
      const { index } = await api.request(`{ index(symbol: "${symbol}") { history { dates } risk { valueAtRisk } } }`);
      const day = index.history.dates.at(-2);
      const before = await api.request(`{ index(symbol: "${symbol}") { risk(asOf: "${day}") { valueAtRisk } } }`);
      const { valueAtRisk } = index.risk;
      risks.push({ symbol, latestRisk: { valueAtRisk, change: valueAtRisk / before.index.risk.valueAtRisk - 1 } });
    }
    const by = (name) => risks.toSorted((a, b) => b.latestRisk[name] - a.latestRisk[name]);
    const none = [SHORT, LEVEL].map((symbol) => ({ symbol, latestRisk: null }));
    const read = (order) =>
      listed(
        "indices",
        `search: "${prefix}", wait: 100, orderBy: ${order}`,
        "symbol latestRisk { valueAtRisk change }",
      );
    expect(await read("RISK")).toEqual([...by("valueAtRisk"), ...none]);
    expect(await read("RISK_CHANGE")).toEqual([...by("change"), ...none]);
    const [highest, second] = by("valueAtRisk");
    expect(await symbols(`riskAbove: ${second.latestRisk.valueAtRisk}`)).toEqual([highest.symbol]);
    return risks;
  }
  const pending = async (wait) =>
    (await api.request(`{ indices(search: "${prefix}", orderBy: RISK, wait: ${wait}) { pendingRisks } }`)).indices;
  // Another file's list of all series may measure these first, so each look follows a new day.
  let day = 3000;
  await until(async () => {
    expect(day).toBeLessThan(3010);
    await importCsv(`date,close\n${date[day]},${close[day++] ** 2}`, { symbol: C });
    return (await pending(0)).pendingRisks > 0;
  });
  expect((await pending(100)).pendingRisks).toBe(0);
  const first = await check();

  await importCsv(`date,close\n${date[1500]},${0.8 * close[1500]}`, { symbol: B });
  const implied = uniqueSymbol();
  await api.request(`mutation { importSeries(input: { symbol: "${D}", csv: ${JSON.stringify(prices(4000))},
    impliedVolatility: "${implied}" }) { rowsKept } }`);
  await pending(100);
  const levels = date.slice(3700, 4000).map((day, t) => `${day},${20 + (t % 7) + (t > 290 ? 40 : 0)}`);
  await importCsv(["date,close", ...levels].join("\n"), { symbol: implied, kind: "LEVEL" });
  const second = await check();
  expect(second[1].latestRisk.change).toBeGreaterThan(1);
  expect(second[3].latestRisk.valueAtRisk).not.toBe(first[3].latestRisk.valueAtRisk);
});

test("every node has an id of its own, by which it is found as what it is", async () => {
  const save = (value) =>
    api.request(`mutation { savePortfolio(input: { name: "${prefix}", currency: "EUR",
      positions: [{ symbol: "${A}", value: ${value} }] }) { id } }`);
  await save(1);
  await fitModel({ symbol: A, model: { ewma: {} } });
  const pinned = `pinned: portfolio(name: "${prefix}", revision: 1) { ...N }`;
  const read = await api.request(`fragment N on Node { __typename id } {
    index(symbol: "${A}") { ...N revision { ...N } fittedModels { totalCount nodes { ...N } } revisions { totalCount } }
    portfolios(holding: "${A}", currency: "EUR", orderBy: SAVED_AT) { totalCount nodes { ...N revision { ...N } } }
    ${pinned} exchange(code: "XNYS") { ...N } jobs(symbol: "${A}", mutation: ["fitModel"]) { totalCount nodes { ...N } } }`);
  const { index, portfolios, jobs } = read;
  expect([index.fittedModels, index.revisions, portfolios, jobs].map(({ totalCount }) => totalCount)).toEqual([
    1, 1, 1, 1,
  ]);
  const [portfolio] = portfolios.nodes;
  const nodes = [index, index.revision, ...index.fittedModels.nodes, portfolio, portfolio.revision];
  nodes.push(read.pinned, read.exchange, ...jobs.nodes);
  expect(new Set(nodes.map(({ id }) => id)).size).toBe(8);
  const find = async (id, more = "") =>
    (await api.request(`query ($id: ID!) { node(id: $id) { __typename id ${more} } }`, { id })).node;
  for (const { __typename, id } of nodes) expect(await find(id)).toEqual({ __typename, id });
  for (const id of ["", "Index:", "Index:0", "Index:99999999999", "Portfolio:at", "SPX"])
    expect(await find(id)).toBeNull();

  expect((await save(2)).savePortfolio.id).toBe(portfolio.id);
  const numberOf = async ({ id }) => (await find(id, "... on Portfolio { revision { number } }")).revision.number;
  expect([await numberOf(portfolio), await numberOf(read.pinned)]).toEqual([2, 1]);
});

test("a result is named, deleted without breaking what refers to it, and brought back by its request", async () => {
  const input = { symbol: C, model: { garch: {} } };
  const [{ id }, other] = [await fitModel(input), await fitModel({ symbol: C, model: { ewma: {} } })];
  const name = (of, title) =>
    api.request("mutation ($id: ID!, $title: String) { nameResult(id: $id, title: $title) { title } }", {
      id: of,
      title,
    });
  const simulate = `mutation { simulate(input: { fittedModel: "${id}", horizon: 2, paths: 100 }, wait: 100) { simulation { id } } }`;
  const { simulation } = (await api.request(simulate)).simulate;
  expect(await name(id, " 100% <b>base</b> ")).toEqual({ nameResult: { title: "100% <b>base</b>" } });
  await name(other.id, "Zed");
  const ids = async (args) => (await listed("results", `symbol: "${C}", ${args}`, "id")).map((each) => each.id);
  expect(await ids("orderBy: TITLE")).toEqual([id, other.id, simulation.id]);
  expect(await ids("titled: true")).toEqual([other.id, id]);
  expect(await ids('search: "0%"')).toEqual([id]);
  expect(await ids('types: ["Simulation"], createdFrom: "2020-01-01T00:00:00Z"')).toEqual([simulation.id]);
  expect(await ids('createdTo: "2020-01-01T00:00:00Z"')).toEqual([]);

  const remove = `mutation { deleteResult(id: "${id}") { deleted title } }`;
  expect(await api.request(remove)).toEqual({ deleteResult: { deleted: true, title: null } });
  expect(await ids("direction: ASC")).toEqual([other.id, simulation.id]);
  expect(
    await api.request(
      `{ fittedModel(id: "${id}") { id } simulation(id: "${simulation.id}") { fittedModel { deleted converged } } }`,
    ),
  ).toEqual({ fittedModel: null, simulation: { fittedModel: { deleted: true, converged: true } } });
  expect((await refusal(remove)).reason).toBe("UNKNOWN_RESULT");
  expect((await refusal(simulate)).reason).toBe("UNKNOWN_FITTED_MODEL");
  expect(await fitModel(input, "id deleted")).toEqual({ id, deleted: false });
});

test("a job shows its input, which like a fit's settings can be sent again, and a cancelled one is retried", async () => {
  const input = {
    symbol: D,
    from: date[3750],
    model: { combination: { members: [{ ewma: {} }, { historical: { window: 20 } }] } },
  };
  const fit = await fitModel(input, "id input modelSpec");
  expect(fit.input).toMatchObject(input);
  expect(await fitModel(fit.input)).toEqual({ id: fit.id });
  expect(await fitModel({ ...input, model: fit.modelSpec })).toEqual({ id: fit.id });

  const slow = {
    symbol: "SPX",
    testFrom: "2005-01-03",
    refitEvery: 1,
    models: [{ label: prefix, model: { garch: {} } }],
  };
  const start = "mutation ($input: RunBacktestInput!) { job: runBacktest(input: $input) { id } }";
  const { id } = (await api.request(start, { input: slow })).job;
  const retry = `mutation { job: retryJob(id: "${id}") { id mutation input } }`;
  const cancel = async (of) => (await api.request(`mutation { cancelJob(id: "${of}") { status } }`)).cancelJob.status;
  expect((await refusal(retry)).reason).toBe("JOB_NOT_RETRYABLE");
  expect(await cancel(id)).toBe("CANCELLED");
  const { job } = await api.request(retry);
  expect(await cancel(job.id)).toBe("CANCELLED");
  expect(job).toMatchObject({ mutation: "runBacktest", input: slow });
  expect(job.id).not.toBe(id);
});

test.each([
  ['{ index(symbol: "SPX") { risk(tail: FAT) { tail } } }', {}, /Choose from: .*EXTREME_VALUE/],
  ['{ index(symbol: "SPX") { risk(tail: "NORMAL") { tail } } }', {}, /Choose from: .*EXTREME_VALUE/],
  ["query ($kind: SeriesKind) { indices(kind: $kind) { totalCount } }", { kind: "x" }, /Choose from: .*PERCENT_RETURN/],
  [
    'query ($m: ModelSpec) { index(symbol: "SPX") { risk(model: $m) { tail } } }',
    { m: { x: {} } },
    /Choose from: .*ewma/,
  ],
  ['query ($m: ModelSpec) { index(symbol: "SPX") { risk(model: $m) { tail } } }', { m: {} }, /Choose from: .*ewma/],
  ['{ index(symbol: "SPX") { risk(model: { ewma: { x: 1 } }) { tail } } }', {}, /Choose from: decay\.$/],
  ["{ indices(x: 1) { totalCount } }", {}, /Choose from: .*orderBy/],
  ['{ results(types: ["Fit"]) { totalCount } }', {}, /Choose from: .*FittedModel/],
  ['{ jobs(mutation: ["fit"]) { totalCount } }', {}, /Choose from: .*fitModel/],
  ['{ jobs(symbol: "spx") { totalCount } }', {}, /Choose from: (.*, )?SPX\b/],
  [
    'mutation { savePortfolio(input: { name: "A", currency: "USD", positions: [{ symbol: "SPY", value: 1 }] }) { id } }',
    {},
    /Choose from: (.*, )?SPX\b/,
  ],
  ['mutation { updateIndex(input: { symbol: "SPX", exchange: "NYS" }) { id } }', {}, /Choose from: .*XNYS/],
])("a bad choice lists the good ones: %s", async (query, variables, expected) => {
  expect((await refusal(query, variables)).message).toMatch(expected);
});
