import { api, uniqueSymbol } from "./api.ts";

const mutation = (selection) =>
  `mutation ($input: SavePortfolioInput!) { savePortfolio(input: $input) { ${selection} } }`;
export const SAVE_PORTFOLIO = mutation("name");

/** Saves a portfolio, in dollars and under a new name unless told otherwise, and returns its `selection`. */
export async function savePortfolio(input, selection = "name", client = api) {
  const variables = { input: { name: uniqueSymbol("Book"), currency: "USD", ...input } };
  return (await client.request(mutation(selection), variables)).savePortfolio;
}

export const riskQuery = (selection) => `
  query ($name: String!, $asOf: Date, $confidence: Float, $horizon: Int, $trades: [PositionInput!], $method: PortfolioMethod) {
    portfolio(name: $name) {
      risk(asOf: $asOf, confidence: $confidence, horizon: $horizon, trades: $trades, method: $method) { ${selection} }
    }
  }`;

/** The `selection` of `Portfolio.risk`. */
export async function portfolioRisk(name, settings = {}, selection = "valueAtRisk", client = api) {
  return (await client.request(riskQuery(selection), { name, ...settings })).portfolio.risk;
}
