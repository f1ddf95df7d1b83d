import { api, uniqueSymbol } from "./api.ts";

const mutation = (selection) =>
  `mutation ($input: SavePortfolioInput!) { savePortfolio(input: $input) { ${selection} } }`;
export const SAVE_PORTFOLIO = mutation("name");

/** Saves a portfolio, in dollars and under a new name unless told otherwise, and returns its `selection`. */
export async function savePortfolio(input, selection = "name", client = api) {
  const variables = { input: { name: uniqueSymbol("Book"), currency: "USD", ...input } };
  return (await client.request(mutation(selection), variables)).savePortfolio;
}
