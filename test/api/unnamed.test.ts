import { expect, test } from "vitest";
import { api, fitModel, importCsv, refusal, uniqueSymbol } from "../support/api.ts";
import { sp500 } from "../support/data.ts";

const [dates, values] = [sp500().date.slice(1000, 1400), [...sp500().close.slice(1000, 1400)]];
const RISK = "risk { valueAtRisk expectedShortfall }";
const ANALYSE = `query ($data: DataInput!) { analyse(data: $data) { kind dated observations ${RISK} notices { code } } }`;
const HOLD = "mutation ($data: [DataInput!]!) { holdData(data: $data) { id symbol expiresAt } }";
const analyse = async (data) => (await api.request(ANALYSE, { data })).analyse;
const hold = async (...data) => (await api.request(HOLD, { data })).holdData;

test("unnamed data have the risk of the same data in a series, with or without dates and in any order", async () => {
  const symbol = await importCsv(["date,close", ...dates.map((day, t) => `${day},${values[t]}`)].join("\n"));
  const { risk } = (await api.request(`{ index(symbol: "${symbol}") { ${RISK} } }`)).index;
  expect(await analyse({ values, dates })).toMatchObject({ risk, kind: "PRICE", dated: true });
  expect(await analyse({ values: values.toReversed(), dates: dates.toReversed() })).toMatchObject({ risk });
  // The default model counts the years that a sample spans, and made-up dates have no holidays.
  const undated = await analyse({ values: [null, ...values] });
  expect(undated).toMatchObject({ dated: false, observations: 400 });
  expect(undated.risk.valueAtRisk / risk.valueAtRisk).toBeCloseTo(1, 3);
  expect((await analyse({ values: values.slice(0, -1) })).risk).not.toEqual(risk);

  const returns = values.slice(1).map((value, t) => 100 * Math.log(value / values[t]));
  const percent = await analyse({ values: returns, dates: dates.slice(1) });
  expect(percent).toMatchObject({ kind: "PERCENT_RETURN", notices: [{ code: "KIND_INFERRED" }] });
  expect(percent.risk.valueAtRisk).toBeCloseTo(risk.valueAtRisk, 8);
});

test.each([
  ["NO_DATA", { values: [null] }],
  ["UNEVEN_COLUMNS", { values, dates: dates.slice(1) }],
  ["CONFLICTING_DUPLICATE", { values, dates: dates.with(7, dates[0]) }],
  ["SERIES_TOO_SHORT", { values: values.slice(0, 5) }],
  ["WRONG_KIND", { values, kind: "RETURN" }],
])("bad data are refused as %s", async (reason, data) => {
  expect((await refusal(ANALYSE, { data })).reason).toBe(reason);
});

test("held data serve jobs, are in no list, cannot change, and go with all but their titled results", async () => {
  const label = uniqueSymbol();
  const other = [...sp500().close.slice(3000, 3400)];
  const [a, b, dated, short] = await hold(
    { label, values },
    { label, values: other },
    { label, values, dates },
    { label, values: other.slice(1) },
  );
  expect((await hold({ label, values }))[0]).toMatchObject({ id: a.id, symbol: a.symbol });
  expect(await api.request(`{ indices(search: "${label}") { totalCount } }`)).toEqual({ indices: { totalCount: 0 } });

  const fit = await fitModel({ symbol: a.symbol }, `id notices { code } forecast { ${RISK} }`);
  expect(fit.forecast.risk).toEqual((await analyse({ values })).risk);
  expect(fit.notices).toContainEqual({ code: "UNDATED_DATA" });
  const network = ({ symbol }) => `mutation { buildNetwork(wait: 100, input: { symbols: ["${a.symbol}", "${symbol}"],
    method: { dieboldYilmaz: { of: RETURNS } } }) { id status } }`;
  const job = (await api.request(network(b))).buildNetwork;
  expect(job.status).toBe("SUCCEEDED");
  for (const unlike of [dated, short]) expect((await refusal(network(unlike))).reason).toBe("UNDATED_MIX");
  for (const change of [
    `updateIndex(input: { symbol: "${a.symbol}", kind: LEVEL }) { id }`,
    'discardData(symbols: ["SPX"])',
  ]) {
    expect((await refusal(`mutation { ${change} }`)).reason).toBe("UNNAMED_DATA");
  }

  const { savePortfolio } = await api.request(`mutation { savePortfolio(input: { name: "${label}", currency: "USD",
    positions: [{ symbol: "${dated.symbol}", value: 1 }] }) { notices { code } } deletePortfolio(name: "${label}") { id } }`);
  expect(savePortfolio.notices).toContainEqual({ code: "UNNAMED_DATA_HELD" });

  const kept = await fitModel({ symbol: dated.symbol });
  await api.request(`mutation { nameResult(id: "${kept.id}", title: "Kept") { id } }`);
  const symbols = [a, b, dated, short].map(({ symbol }) => symbol);
  await api.request("mutation ($symbols: [String!]!) { discardData(symbols: $symbols) }", { symbols });
  for (const { id } of [a, b, short, fit, job])
    expect(await api.request(`{ node(id: "${id}") { id } }`)).toEqual({ node: null });
  const { fittedModel } = await api.request(`{ fittedModel(id: "${kept.id}") { forecast { ${RISK} } } }`);
  expect(fittedModel.forecast.risk).toEqual((await analyse({ values, dates })).risk);
  expect((await refusal(network(b))).message).toContain("holdData");
});
