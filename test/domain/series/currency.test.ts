import fc from "fast-check";
import { expect, test } from "vitest";
import { checkCurrency, checkPair, parseCurrency, routeBetween } from "../../../domain/series/currency.ts";
import { checkSameDenomination, denominate } from "../../../domain/series/denomination.ts";
import { pairOfSymbol } from "../../../domain/series/provider-pairs.ts";

const ratesOf = (...pairs) => pairs.map((pair) => ({ symbol: pair, pair }));

test("letter case is free, but for the small letter that means a minor unit", () => {
  const codes = ["usd", " Eur ", "GBP", "gbp", "GBp", "GBX", "ZAc", "ILA", "ILa", "USX", "XYZ", "", "dollar"];
  expect(codes.map(parseCurrency).join()).toBe("USD,EUR,GBP,GBP,GBX,GBX,ZAC,ILA,ILA,USX,,,");
  expect(() => checkCurrency("EURO")).toThrow(/"EURO" is not a currency/);
  expect(["EURUSD", "eur/usd", "EUR.USD"].map(checkPair)).toEqual(["EURUSD", "EURUSD", "EURUSD"]);
  for (const bad of ["USDUSD", "GBXUSD", "GBpUSD", "EURXYZ", "EUR"])
    expect(() => checkPair(bad)).toThrow(/not a currency pair/);
});

test("a route is the pair itself, else its inverse, else a cross through the dollar", () => {
  const rates = ratesOf("EURCHF", "CHFJPY", "EURUSD", "USDJPY", "GBPUSD");
  const legs = (from, to) => routeBetween(from, to, rates).legs.map(({ symbol, exponent }) => `${symbol}^${exponent}`);
  expect(legs("EUR", "USD")).toEqual(["EURUSD^1"]);
  expect(legs("JPY", "USD")).toEqual(["USDJPY^-1"]);
  expect(legs("JPY", "EUR")).toEqual(["USDJPY^-1", "EURUSD^-1"]);
  expect(routeBetween("GBX", "GBP", [])).toEqual({ factor: 0.01, legs: [] });
  expect(routeBetween("USD", "GBX", rates)).toEqual({ factor: 100, legs: [{ symbol: "GBPUSD", exponent: -1 }] });
  expect(routeBetween("EUR", "USD", ratesOf("USDEUR", "EURUSD")).legs).toEqual([{ symbol: "EURUSD", exponent: 1 }]);
});

test("a missing rate names the pair as the market writes it", () => {
  expect(() => routeBetween("JPY", "USD", ratesOf("EURUSD"))).toThrow(/Import USDJPY/);
  expect(() => routeBetween("GBX", "EUR", [])).toThrow(/Import EURGBP/);
});

test("any route gives the ratio of the two currencies' worth", () => {
  const worth = {
    USD: 1,
    EUR: 1.1,
    GBP: 1.25,
    JPY: 0.009,
    ZAR: 0.055,
    ILS: 0.28,
    GBX: 0.0125,
    ZAC: 0.00055,
    ILA: 0.0028,
  };
  const majors = Object.keys(worth).slice(0, 6);
  const currency = fc.constantFrom(...Object.keys(worth));
  const links = fc.array(fc.tuple(fc.nat(), fc.boolean()), { minLength: 5, maxLength: 5 });
  fc.assert(
    fc.property(currency, currency, links, (from, to, tree) => {
      const pairs = tree.map(([parent, flip], i) =>
        [majors[i + 1], majors[parent % (i + 1)]][flip ? "reverse" : "slice"](),
      );
      const { factor, legs } = routeBetween(from, to, ratesOf(...pairs.map((pair) => pair.join(""))));
      const close = (pair) => worth[pair.slice(0, 3)] / worth[pair.slice(3)];
      const rate = legs.reduce((product, { symbol, exponent }) => product * close(symbol) ** exponent, factor);
      expect(rate / (worth[from] / worth[to])).toBeCloseTo(1, 12);
    }),
    { seed: 1 },
  );
});

test("providers' symbols give their pairs", () => {
  const symbols = [
    "EURUSD=X",
    "JPY=X",
    "DEXUSEU",
    "DEXJPUS",
    "DEXUSUK",
    "DEXCHUS",
    "DEXSZUS",
    "DGS10",
    "CL=F",
    "USD=X",
  ];
  expect(symbols.map(pairOfSymbol).join()).toBe("EURUSD,USDJPY,EURUSD,USDJPY,GBPUSD,USDCNY,USDCHF,,,");
});

test("an exchange rate is in the second currency of its pair, and rows in another currency are not merged", () => {
  const series = { symbol: "FX", kind: "PRICE" };
  const pair = denominate(series, undefined, { currencyPair: "USDJPY" });
  expect(pair).toEqual({ currency: "JPY", currencyPair: "USDJPY" });
  expect(denominate(series, pair, {})).toEqual(pair);
  expect(() => denominate(series, pair, { currency: "USD" })).toThrow(/its currency is JPY/);
  expect(() => denominate({ ...series, kind: "RETURN" }, pair, {})).toThrow(/holds returns/);
  expect(() => checkSameDenomination("FX", pair, { currencyPair: "JPYUSD" })).toThrow(/stored as USDJPY/);
});
