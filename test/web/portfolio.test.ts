import { describe, expect, test } from "vitest";
import { api, importCsv, uniqueSymbol, until } from "../support/api.ts";
import { dropFile, noBrowser } from "../support/browser.ts";
import {
  card,
  choose,
  confirm,
  downloaded,
  field,
  open,
  page,
  param,
  percent,
  press,
  prices,
  row,
  run,
  see,
  withBrowser,
} from "./page.ts";

const dollars = (amount) => `$${Math.round(Math.abs(amount)).toLocaleString("en-US")}`;
const tab = (name) => page.getByRole("navigation", { name: "Portfolio" }).getByRole("link", { name }).click();

describe.skipIf(noBrowser)("a portfolio in Chromium", () => {
  withBrowser();

  test("from a broker's file to its risk, a breach, a trade, stress tests, its past and its report", async () => {
    const name = `<b>Book</b> & ${uniqueSymbol()}`;
    const [a, b] = [
      await importCsv(prices(420, 11), { currency: "USD" }),
      await importCsv(prices(420, 12), { currency: "USD" }),
    ];
    const ask = async (selection) =>
      (await api.request(`query ($name: String!) { portfolio(name: $name) { ${selection} } }`, { name })).portfolio;

    await open("portfolio?tab=new");
    await field("Name").fill(name);
    await field("Held since, if before today").fill("2011-08-01");
    await dropFile(page, "book.csv", `Symbol,Quantity,Sector\n${a},"12,000",Energy\n${b},(3000),=Banks\nCash,50000,\n`);
    await see("book.csv");
    await press("Save the portfolio");
    await page.getByRole("heading", { name }).waitFor();
    expect(await field("Size of position 2").inputValue()).toBe("-3000");

    await field("Size of position 1").fill("10000");
    await field("Held since, if before today").fill("2011-08-01");
    await press("Save the positions");
    const { risk } = await until(async () => {
      const found = await ask(
        'revision { number } risk { valueAtRisk byTag(key: "Sector") { name valueAtRiskContribution } }',
      );
      return found.revision.number === 2 && found;
    });
    await see(dollars(risk.valueAtRisk), card(/^Risk$/));
    await press("Sector");
    const energy = risk.byTag.find((group) => group.name === "Energy").valueAtRiskContribution;
    await see(dollars(energy), row("Energy", card("Contributions")));
    expect(String(await downloaded("CSV", card("Contributions")))).toMatch(/^'=Banks,/m);

    await press("Set a limit");
    await field("At most").fill(String(0.8 * risk.valueAtRisk));
    await confirm("Save the limit");
    await see("125%", row("Breached", card("Limits")));
    await tab("Alerts");
    await page.getByRole("listitem").filter({ hasText: "Breach" }).getByRole("button", { name: "Acknowledge" }).click();
    await field("Note (optional)").fill("Selling half");
    await confirm("Acknowledge");
    await see(": Selling half");

    await tab("Try a trade");
    await field("Symbol of trade 1").fill(a);
    await field("Size of trade 1").fill("-5000");
    const traded = (await ask(`risk(trades: [{ symbol: "${a}", quantity: -5000 }]) { valueAtRisk }`)).risk.valueAtRisk;
    await see(dollars(traded), row("VaR 99%", card("Before and after")));
    await see(percent(traded / (0.8 * risk.valueAtRisk), 0), card("Limits after the trades"));
    await field("Hedge with").fill(b);
    await press("Add the hedge");
    const { hedge } = await ask(`hedge(symbol: "${b}", trades: [{ symbol: "${a}", quantity: -5000 }]) { quantity }`);
    expect(Number(await field("Size of trade 2").inputValue()) / hedge.quantity).toBeCloseTo(1, 3);

    await tab("Stress tests");
    await press("Apply the move");
    const stress = await ask(
      `shock(moves: [{ symbol: "${a}", change: -0.1 }]) { profit } worstPeriods { tenDays { profit } }`,
    );
    await see(`−${dollars(stress.shock.profit)}`, card("Shock"));
    await press("Worst 10 days");
    await see(`−${dollars(stress.worstPeriods.tenDays.profit)}`, card("Replay: Worst 10 days"));

    await tab("History");
    const { days } = (await ask("history { days { date profit } }")).history;
    await see(dollars(days.at(-2).profit), row(days.at(-2).date, card("Days")));

    await tab("Backtest");
    await choose("methods", ["HISTORICAL"]);
    await field("Test from").fill("2011-06-01");
    await run("Run backtest");
    const { portfolioBacktest } = await api.request(
      `{ portfolioBacktest(id: "${param("id")}") { verdict { summary } } }`,
    );
    await see(portfolioBacktest.verdict.summary, card("Leaderboard"));

    await tab("Spillovers");
    await field("Window, days").fill("300");
    await run("Build network");
    await row("Energy", card("Groups: Sector")).waitFor();

    expect(String(await downloaded("Morning report"))).toContain(dollars(risk.valueAtRisk).slice(1));

    // What is downloaded can be uploaded again, and is then the same portfolio.
    await tab("Positions");
    const before = await ask("positions { symbol quantity currency }");
    await dropFile(page, "again.csv", String(await downloaded("Download")));
    await press("Save the positions");
    await page.getByText("again.csv").waitFor({ state: "detached" });
    expect(await ask("positions { symbol quantity currency }")).toEqual(before);

    await press("Delete the portfolio");
    await confirm("Delete the portfolio");
    expect(await ask("name")).toBeNull();
  });

  test("a finished job of weights shows its losses as shares of value", async () => {
    const symbol = await importCsv(prices(300, 13));
    const { measurePortfolioRisk: job } = await api.request(
      `mutation { measurePortfolioRisk(input: { holdings: [{ symbol: "${symbol}", weight: 60 }] }, wait: 170) {
        id portfolioRisk { valueAtRiskShare } } }`,
    );
    await open(`jobs?job=${job.id}`);
    await page.getByRole("link", { name: "Open the result" }).click();
    await see(percent(job.portfolioRisk.valueAtRiskShare), card(/^Risk$/));
  });
});
