import { expect } from "vitest";
import { api, importCsv, refusal } from "./api.ts";
import { returnsCsv } from "./markets.ts";

export const SAMPLE_MARKETS = ["SIM-SYDNEY", "SIM-TOKYO", "SIM-LONDON", "SIM-NEWYORK"];

export const importMarket = (market, input = {}) =>
  importCsv(returnsCsv(market), { kind: "RETURN", exchange: market.exchange?.code, ...input });

function jobOf(mutation, field) {
  const inputType = `${mutation[0].toUpperCase()}${mutation.slice(1)}Input`;
  const query = (selection) =>
    `mutation ($input: ${inputType}!) {
      job: ${mutation}(input: $input, wait: 170) { status error { message } result: ${field} { ${selection} } }
    }`;
  const run = async (input, selection = "id") => {
    const { job } = await api.request(query(selection), { input });
    expect(job.status, job.error?.message).toBe("SUCCEEDED");
    return job.result;
  };
  return Object.assign(run, { refusal: (input, selection = "id") => refusal(query(selection), { input }) });
}

/** Each runs a job and gives the `selection` of its result; `.refusal` gives the error of a request that must fail. */
export const buildNetwork = jobOf("buildNetwork", "network");
export const buildRollingNetwork = jobOf("buildRollingNetwork", "rollingNetwork");
export const runNetworkBacktest = jobOf("runNetworkBacktest", "networkBacktest");
export const measurePortfolioRisk = jobOf("measurePortfolioRisk", "portfolioRisk");
export const runPortfolioBacktest = jobOf("runPortfolioBacktest", "portfolioBacktest");
export const buildPortfolioNetwork = jobOf("buildPortfolioNetwork", "portfolioNetwork");
