import { expect, test } from "vitest";
import { api, cli, fitModel, importCsv, refusal, uniqueSymbol } from "../support/api.ts";
import { priceCsv, pricesFrom, simulatedReturns } from "../support/data.ts";

const SAVE = `mutation ($input: ExchangeInput!) {
  saveExchange(input: $input) { code builtIn weekend listedHolidays session(date: "2024-07-01") { opensAt closesAt } }
}`;
const SET_HOLIDAYS = `mutation ($code: String!, $dates: [Date!]!) {
  setExchangeHolidays(code: $code, dates: $dates) { builtIn timeZone holidays(year: 2031) }
}`;
const DELETE = "mutation ($code: String!) { deleteExchange(code: $code) }";
const warsaw = { timeZone: "Europe/Warsaw", open: "09:00", close: "17:00" };

test("forecasts of a well-known symbol skip its holidays", async () => {
  const model = await fitModel(
    { symbol: "SPX", from: "2018-01-02", to: "2020-04-08", model: { garch: {} } },
    "index { exchange { code } } forecast(horizon: 2) { targetDates }",
  );
  expect(model).toEqual({
    index: { exchange: { code: "XNYS" } },
    forecast: { targetDates: ["2020-04-09", "2020-04-13"] },
  });
});

test("a user's exchange sets the target dates of its series, and cannot be deleted under them", async () => {
  const code = uniqueSymbol("X");
  const holidays = ["2010-10-12", "2010-01-01", "2010-10-12"];
  const input = { ...warsaw, code: code.toLowerCase(), weekend: ["SATURDAY", "FRIDAY"], holidays };
  expect((await api.request(SAVE, { input })).saveExchange).toEqual({
    code,
    builtIn: false,
    weekend: ["FRIDAY", "SATURDAY"],
    listedHolidays: ["2010-01-01", "2010-10-12"],
    session: { opensAt: "2024-07-01T07:00:00.000Z", closesAt: "2024-07-01T15:00:00.000Z" },
  });
  // The last of the 199 prices is on Thursday 2010-10-07.
  const symbol = await importCsv(priceCsv(pricesFrom(simulatedReturns(198))), { exchange: code });
  const { forecast } = await fitModel({ symbol, model: { garch: {} } }, "forecast(horizon: 3) { targetDates }");
  expect(forecast.targetDates).toEqual(["2010-10-10", "2010-10-11", "2010-10-13"]);
  expect(await refusal(DELETE, { code })).toMatchObject({ reason: "EXCHANGE_IN_USE" });

  const overnight = await api.request(SAVE, { input: { ...warsaw, code, open: "17:00" } });
  expect(overnight.saveExchange).toMatchObject({
    listedHolidays: ["2010-01-01", "2010-10-12"],
    session: { opensAt: "2024-06-30T15:00:00.000Z" },
  });
});

test("a built-in exchange takes holidays, but no other change", async () => {
  const { holidays } = (await api.request(SET_HOLIDAYS, { code: "XKAR", dates: [] })).setExchangeHolidays;
  expect(holidays).toContain("2031-08-14");
  const { setExchangeHolidays } = await api.request(SET_HOLIDAYS, { code: "XKAR", dates: ["2031-12-31"] });
  expect(setExchangeHolidays).toEqual({
    builtIn: true,
    timeZone: "Asia/Karachi",
    holidays: [...holidays, "2031-12-31"],
  });
  expect(await refusal(SAVE, { input: { ...warsaw, code: "XKAR" } })).toMatchObject({ reason: "BUILT_IN_EXCHANGE" });
  expect(await refusal(DELETE, { code: "XKAR" })).toMatchObject({ reason: "BUILT_IN_EXCHANGE" });
  expect((await api.request(SET_HOLIDAYS, { code: "XKAR", dates: [] })).setExchangeHolidays.holidays).toEqual(holidays);
});

test.each([
  [{ code: "no spaces" }, "BAD_CODE"],
  [{ timeZone: "Europe/Atlantis" }, "UNKNOWN_TIME_ZONE"],
  [{ open: "9am" }, "BAD_TIME"],
  [{ close: "24:01" }, "BAD_TIME"],
  [{ name: "x".repeat(201) }, "LIMIT_EXCEEDED"],
  [{ weekend: ["MONDAY", "TUESDAY", "WEDNESDAY", "THURSDAY", "FRIDAY", "SATURDAY", "SUNDAY"] }, "NO_TRADING_DAY"],
])("bad exchange %# is refused, and not stored", async (fault, reason) => {
  expect(await refusal(SAVE, { input: { ...warsaw, code: "XBAD", ...fault } })).toMatchObject({ reason });
  expect(await api.request('{ exchange(code: "XBAD") { code } }')).toEqual({ exchange: null });
});

test("the command line adds an exchange, sets its holidays, lists it and deletes it", async () => {
  const code = uniqueSymbol("X");
  const hours = ["--time-zone", "UTC", "--open", "00:00", "--close", "24:00", "--weekend", "none"];
  expect((await cli(["exchange", "add", code, ...hours])).code).toBe(0);
  await cli(["exchange", "holidays", code, "-"], { input: "date,name\n2030-12-25,Christmas\n" });
  const listed = JSON.parse((await cli(["exchange", "list", "--json"])).stdout);
  expect(listed.find((each) => each.code === code)).toMatchObject({ weekend: [], listedHolidays: ["2030-12-25"] });
  expect((await cli(["exchange", "delete", code])).stdout).toContain(code);
  expect(await refusal(SET_HOLIDAYS, { code, dates: [] })).toMatchObject({ reason: "UNKNOWN_EXCHANGE" });
});
