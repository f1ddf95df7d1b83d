import { describe, expect, test } from "vitest";
import { Client } from "../../cli/client.ts";
import { api, importCsv, sharedServer, uniqueSymbol, until } from "../support/api.ts";
import { dropFile, noBrowser } from "../support/browser.ts";
import { priceCsv, pricesFrom, simulatedReturns } from "../support/data.ts";
import { startApi } from "../support/deployment.ts";
import { FIRST_DATE, tinyGru, trainPanel, wildMondays } from "../support/panels.ts";
import { savePortfolio } from "../support/portfolios.ts";
import {
  card,
  choose,
  chosen,
  confirm,
  downloaded,
  expectCharts,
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

describe.skipIf(noBrowser)("the dashboard in Chromium", () => {
  withBrowser();

  test("the overview gives the API's figures, labels what is simulated and starts no job", async () => {
    const { index } = await api.request(
      '{ index(symbol: "SPX") { risk { volatility valueAtRiskShare } trafficLight { zone violations } } }',
    );
    await open("overview?search=S%26P+500");
    const mutations = [];
    page.on("request", (request) => /"query":"mutation/.test(request.postData() ?? "") && mutations.push(request));
    const spx = page.getByRole("row").filter({ has: page.getByRole("link", { name: "SPX", exact: true }) });
    await see(`${index.trafficLight.violations} in 250`, spx);
    const text = await spx.textContent();
    expect(text).toContain(percent(index.risk.valueAtRiskShare));
    expect(text).toContain(percent(index.risk.volatility * Math.sqrt(252), 1));
    expect(text.toUpperCase()).toContain(index.trafficLight.zone);
    expect(text).not.toContain("Simulated");
    expect(await spx.locator("polyline").count()).toBe(1);

    await page.getByLabel("Search").fill("SIM-VIX");
    await see("points", row("SIM-VIX", card("Simulated series")));
    await page.getByLabel("Search").fill("no such thing");
    await see("No market matches");
    expect(mutations).toEqual([]);
    expect(await page.title()).toMatch(/^volgraph/);
  });

  test("series that cannot be fitted leave the overview standing, and it turns pages", async () => {
    const prefix = uniqueSymbol();
    const short = Array.from({ length: 12 }, (_, i) => `${prefix}-B${i + 10},2020-01-02,10`);
    await api.request("mutation ($csv: String) { importSeries(input: { csv: $csv }) { rowsKept } }", {
      csv: ["symbol,date,close", ...short, ...short.map((line) => line.replace("-02,10", "-03,11"))].join("\n"),
    });
    await importCsv(prices(300, 1), { symbol: `${prefix}-A` });
    await open(`overview?search=${prefix}&sort=symbol-asc`);
    await see("A traffic light needs", row(`${prefix}-A`));
    expect(await row(`${prefix}-A`).locator(".strong").textContent()).toMatch(/^\d\.\d\d%$/);
    await see(/needs/, row(`${prefix}-B10`));
    await press("Next page");
    await row(`${prefix}-B21`).waitFor();
    await page.goBack();
    await row(`${prefix}-A`).waitFor();
  });

  test("the overview sorts by risk and by its change, and flags what is stale", async () => {
    const prefix = uniqueSymbol();
    const returns = Array.from(simulatedReturns(280, { seed: 7 }));
    await importCsv(priceCsv(pricesFrom([...returns, -0.03])), { symbol: `${prefix}-FALLEN` });
    await importCsv(priceCsv(pricesFrom([...returns.map((r) => 5 * r), 0])), { symbol: `${prefix}-WILD` });
    await open(`overview?search=${prefix}`);
    const first = () => card("Markets").locator("tbody a").first().textContent();
    await until(async () => (await first()) === `${prefix}-WILD`);
    await press("Its change");
    await until(async () => (await first()) === `${prefix}-FALLEN`);
    // These end in 2011, and SPX in 2020.
    await see("Stale", row(`${prefix}-WILD`));
  });

  test("a split is corrected from its notice, and the series is edited, restored and deleted", async () => {
    const closes = pricesFrom(simulatedReturns(300, { seed: 8 }));
    const symbol = await importCsv(priceCsv(closes.map((close, t) => (t < 200 ? 2 * close : close))));
    const stored = async () =>
      (await api.request(`{ index(symbol: "${symbol}") { currency history { close } } }`)).index;
    await open(`index?symbol=${symbol}`);
    await press("Correct the split", card(/^Risk$/));
    expect(await page.locator("main").textContent()).not.toMatch(/LIKELY_SPLIT|updateIndex|`/);
    await confirm("Correct the split");
    expect((await stored()).history.close[0]).toBeCloseTo(closes[0], 9);

    await press("Edit series");
    await field("Currency").fill("chf");
    await confirm("Save");
    await press("Restore", card("Revisions"));
    await confirm("Restore");
    expect(await stored()).toMatchObject({
      currency: "CHF",
      history: { close: expect.arrayContaining([2 * closes[0]]) },
    });

    await field("As of").fill("2010-09-01");
    const { index } = await api.request(
      `{ index(symbol: "${symbol}") { risk(asOf: "2010-09-01") { valueAtRiskShare } } }`,
    );
    await see(percent(index.risk.valueAtRiskShare), card(/^Risk$/));
    await press("Delete the series");
    await confirm("Delete the series");
    expect(await stored()).toBeNull();
  });

  test("an index is fitted on opening, and another model has a link of its own", async () => {
    const symbol = await importCsv(prices(700, 2));
    await open(`index?symbol=${symbol}`);
    await card("Model: Pooled").waitFor();
    await see("Sign bias", card("Diagnostics"));
    await expectCharts(5);
    await page.getByLabel("Model", { exact: true }).selectOption("EWMA");
    await run("Fit");
    await field("Pooled").waitFor();
    await page.reload();
    await card(/Model: EWMA/).waitFor();
    expect(await field("Model").inputValue()).toBe("EWMA");
    await field("Pooled").check();
    await until(async () => /^Date,.*EWMA.*,Pooled/.test(String(await downloaded("CSV", card("Forecast")))));
    await page.getByLabel("Model", { exact: true }).selectOption("HAR");
    await press("Fit");
    await see(/realized/i, page.getByRole("alert"));
  });

  test("a backtest shows its verdict, leaderboard and breaches", async () => {
    // A link to no result, so that the form is not that of another test's backtest.
    await open("backtest?id=0");
    await page.getByLabel("Series", { exact: true }).selectOption("SPX");
    await page.getByLabel("Test from").fill("2019-10-01");
    await choose("models", ["GARCH normal", "EWMA"]);
    await field("Window").fill("500");
    await run("Run backtest");
    const { backtest } = await api.request(
      `query ($id: ID!) { backtest(id: $id) {
        verdict { summary leaderboard { label } } results(label: "EWMA") { coverage(confidence: 0.95) { summary } }
      } }`,
      { id: param("id") },
    );
    await see(backtest.verdict.summary);
    expect(await card("Leaderboard").locator("tbody th button").allTextContents()).toEqual(
      backtest.verdict.leaderboard.map(({ label }) => label),
    );
    await press("EWMA");
    await press("95%");
    await see(backtest.results[0].coverage.summary, card("95% VaR and its breaches: EWMA"));
    await expectCharts(1);

    await page.reload();
    await field("Test from").waitFor();
    expect(await Promise.all(["Series", "Test from", "Window"].map((label) => field(label).inputValue()))).toEqual([
      "SPX",
      "2019-10-01",
      "500",
    ]);
    expect((await chosen("models")).sort()).toEqual(["EWMA", "GARCH normal"]);

    const chart = card("95% VaR and its breaches: EWMA");
    await field("GARCH normal", chart).check();
    await until(async () =>
      String(await downloaded("CSV", chart)).startsWith(
        "Date,Return,VaR: EWMA,VaR: GARCH normal,Breach: EWMA\n2019-10-01,",
      ),
    );
    const whole = await downloaded("PNG", chart);
    expect(whole.subarray(1, 4).toString()).toBe("PNG");
    const plot = chart.locator(".chart");
    await plot.dragTo(plot, { sourcePosition: { x: 300, y: 150 }, targetPosition: { x: 500, y: 150 } });
    await chart.getByRole("button", { name: "Show all" }).waitFor();
    expect((await downloaded("PNG", chart)).equals(whole)).toBe(false);

    const id = param("id");
    await press("Name it");
    await field("Name").fill("Autumn");
    await confirm("Save");
    // The backtests of other files may have come since, and pushed it out of the first few.
    const latest = card("Latest results");
    await until(async () => {
      for (const more of await latest.getByRole("button", { name: "Show more" }).all()) await more.click();
      return latest.getByText("Autumn").first().isVisible();
    });
    await press("Delete");
    await confirm("Delete");
    expect(await api.request(`{ backtest(id: "${id}") { id } }`)).toEqual({ backtest: null });
  });

  test("a study ranks its models, and opens the backtest of each series", async () => {
    await open("study?id=0");
    await choose("symbols", ["SIM-TOKYO", "SIM-LONDON"]);
    await choose("models", ["EWMA", "Historical"]);
    await field("Test the last days").fill("60");
    await run("Run study");
    const { series } = (
      await api.request(`{ backtestStudy(id: "${param("id")}") { series { symbol verdict { summary } } } }`)
    ).backtestStudy;
    await press(series[1].symbol, card("Ranks by series"));
    await see(series[1].symbol, card("Leaderboard"));
    await see(series[1].verdict.summary, card("Leaderboard"));
    await expectCharts(1);
  });

  test("a network's backtest gives each model's error", async () => {
    await open("network-backtest?id=0");
    await choose("symbols", ["SIM-TOKYO", "SIM-NEWYORK"]);
    await choose("models", ["AR", "ARMA_GARCH"]);
    await field("Test from").fill("2020-04-01");
    await run("Run backtest");
    const { results } = (await api.request(`{ networkBacktest(id: "${param("id")}") { results { symbol mse } } }`))
      .networkBacktest;
    for (const { symbol, mse } of results) await see(percent(Math.sqrt(mse), 3), row(symbol, card("Forecast errors")));
  });

  test("one network has its intervals, bands and groups, and each market its own influence", async () => {
    await open("network?id=0");
    await choose("symbols", ["SIM-TOKYO", "SIM-LONDON", "SIM-NEWYORK"]);
    await field("Span").selectOption("Network");
    await field("Window").fill("200");
    await field("Lags").fill("1");
    await field("Intervals, by bootstrap").check();
    await run("Build network");
    const { network } = await api.request(`{ network(id: "${param("id")}") {
      totalUnderIndependence totalInterval { lower } centrality { symbol pageRank } bands(cycles: [5, 20]) { totalConnectedness }
      grouped(groups: [{ name: "East", symbols: ["SIM-TOKYO"] }]) { totalConnectedness } } }`);
    for (const share of [network.totalUnderIndependence, network.totalInterval.lower])
      await see(percent(share, 1), card("Connectedness"));
    for (const { symbol, pageRank } of network.centrality) {
      expect(await row(symbol, card("Markets")).locator("td").last().textContent()).toBe(percent(pageRank, 1));
    }
    await press("Split into bands");
    await see(percent(network.bands[2].totalConnectedness, 1), row("Over 20 days"));
    await press("Set the groups");
    await field("SIM-TOKYO", page.getByRole("dialog")).fill("East");
    await confirm("Set the groups");
    await see(`${percent(network.grouped.totalConnectedness, 1)} of variance`);
  });

  test.each(["timeVarying", "narGarch"])("a %s network follows its slider, by keyboard", async (method) => {
    await open("network?id=0");
    await choose("symbols", ["SIM-TOKYO", "SIM-NEWYORK"]);
    await page.getByLabel("Method", { exact: true }).selectOption(method);
    await page.getByLabel("From (optional)").fill("2019-02-01");
    await run("Build network");
    const { dates, totalConnectedness } = (
      await api.request("query ($id: ID!) { rollingNetwork(id: $id) { dates totalConnectedness } }", {
        id: param("id"),
      })
    ).rollingNetwork;
    await page.getByRole("slider").press("Home");
    await page.getByRole("img", { name: `Who moves whom on ${dates[0]}` }).waitFor();
    await card(`Connectedness: ${percent(totalConnectedness[0], 1)} on ${dates[0]}`).waitFor();
    expect(param("date")).toBe(dates[0]);
    await see("Simulated", card("Markets"));
    await expectCharts(4);
  });

  test("a scenario has a fan and its risk, on a narrow screen too", async () => {
    await open("scenarios?id=0", { viewport: { width: 390, height: 800 } });
    await page.getByLabel("Series", { exact: true }).selectOption("SIM-LONDON");
    await page.getByLabel("Paths", { exact: true }).fill("2000");
    await page.getByLabel("Stress: first").fill("-10");
    await run("Simulate");
    const { simulation } = await api.request(
      "query ($id: ID!) { simulation(id: $id) { stress { shock } risk { valueAtRiskShare } } }",
      { id: param("id") },
    );
    expect(simulation.stress.shock).toBeCloseTo(Math.log(0.9), 12);
    await see(`${(100 * simulation.risk.valueAtRiskShare).toFixed(1)}%`, card("After 63 days"));
    await see("Simulated", card("Price fan"));
    await expectCharts(1);
    expect(await field("Stress: first day's move, %").inputValue()).toBe("-10");
    const [result, form] = await Promise.all(["Price fan", "Settings"].map((name) => card(name).boundingBox()));
    expect(result.y).toBeLessThan(form.y);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(390);
  });

  test("a checkpoint is shown, trained again with other settings, and offered as a model", async () => {
    const symbols = await Promise.all([1, 2].map((seed) => importCsv(priceCsv(wildMondays(500, seed), FIRST_DATE))));
    const { id } = await trainPanel({ symbols, horizon: 1, model: tinyGru({ epochs: 2 }) });
    await open(`panel?id=${id}`);
    await see("correcting 1 day ahead", card("Checkpoint"));
    await field("Days ahead to correct").fill("2");
    await run("Train");
    await see("correcting 2 days ahead", card("Checkpoint"));
    await expectCharts(1);
    const trained = param("id");

    const { name } = await savePortfolio({ positions: [{ symbol: symbols[0], value: 1e6 }] });
    await page.goto(`${sharedServer.url}/#/portfolio?name=${name}`);
    await field("Model").selectOption(trained);
    const { portfolio } = await api.request(
      `{ portfolio(name: "${name}") { risk(model: { pretrained: { checkpoint: "${trained}" } }) { valueAtRiskShare } } }`,
    );
    await see(`${percent(portfolio.risk.valueAtRiskShare)} of value`, card("Risk"));
    await page.goto(`${sharedServer.url}/#/backtest`);
    await page.locator(`[name=models][value*="${trained.slice(0, 8)}"]`).waitFor({ state: "attached" });
  });

  test("a training shows its losses as they come, and can be cancelled and run again", async () => {
    const symbol = await importCsv(prices(600, 3));
    const model = { recurrent: { hiddenSize: 4, seeds: 20, training: { epochs: 1000, patience: 1000 } } };
    const { id } = (
      await api.request("mutation ($input: FitModelInput!) { fitModel(input: $input) { id } }", {
        input: { symbol, model },
      })
    ).fitModel;
    try {
      await open(`jobs?job=${id}`);
      const epoch = card("Fit job").getByText(/^Epoch \d+/);
      const first = await epoch.textContent();
      await until(async () => (await epoch.textContent()) !== first);
      await card("Fit job").locator("canvas").first().waitFor();
      await see(symbol, card("Fit job"));
      await see("Training", card("Runners"));
      await press("Cancel", card("Fit job"));
      await see("Cancelled", card("Fit job"));
      expect((await api.request(`{ job(id: "${id}") { status } }`)).job.status).toBe("CANCELLED");
      await press("Run it again");
      await until(() => param("job") !== id);
      const { job } = await api.request(`{ job(id: "${param("job")}") { input finishedAt } }`);
      expect(job).toMatchObject({ input: { symbol }, finishedAt: null });
    } finally {
      for (const each of [id, param("job")]) await api.request(`mutation { cancelJob(id: "${each}") { id } }`);
    }
  });

  test("a dropped file that is refused is settled by an option, and its notices are shown", async () => {
    const symbol = uniqueSymbol();
    await open(`overview?search=${symbol}`);
    await see("No market matches");
    await dropFile(page, `${symbol}.csv`, "date,close\n01/02/2020,10\n01/03/2020,n/a\n01/04/2020,12\n");
    await see("Refused");
    expect(await page.locator(".asked").getAttribute("name")).toBe("dateOrder");
    await page.getByLabel("Date order").selectOption("DMY");
    await press("Import again");
    await see("Kept 2 of 3 rows");
    await page.locator("[data-code=ROWS_WITHOUT_VALUE]").waitFor();
    await page.keyboard.press("Escape");
    await see("2020-04-01", row(symbol));
  });

  test("a file that would rewrite history is asked about first", async () => {
    const symbol = await importCsv(prices(60, 5));
    await open(`overview?search=${symbol}`);
    const chooser = page.waitForEvent("filechooser");
    await press("Import a file");
    await (await chooser).setFiles({ name: `${symbol}.csv`, mimeType: "text/csv", buffer: Buffer.from(prices(60, 6)) });
    await see("would rewrite stored history");
    const revision = async () =>
      (await api.request(`{ index(symbol: "${symbol}") { revision { number } } }`)).index.revision;
    expect(await revision()).toEqual({ number: 1 });
    await press("Rewrite history");
    await see("Kept");
    expect(await revision()).toEqual({ number: 2 });
    await press("Undo this import");
    await see("Undone");
    const { index } = await api.request(
      `{ index(symbol: "${symbol}") { history { close } revision(number: 1) { history { close } } } }`,
    );
    expect(index.history).toEqual(index.revision.history);
  });

  test("markup in a series' name stays text, in the charts' tooltips too", async () => {
    const symbol = `<img src=x id=planted>{b}&${uniqueSymbol()}`;
    await open("network?id=0");
    const chooser = page.waitForEvent("filechooser");
    await press("Import a file");
    const csv = prices(400, 4).replace(/^(?=.)/gm, (_, at) => (at === 0 ? "symbol," : `${symbol},`));
    await (await chooser).setFiles({ name: "<i id=planted>.csv", mimeType: "text/csv", buffer: Buffer.from(csv) });
    await see(symbol, page.getByRole("dialog"));
    await press("Close");
    await page.getByLabel(symbol).waitFor({ state: "attached" });
    await choose("symbols", [symbol, "SPX"]);
    await run("Build network");
    await see(symbol, card("Markets"));
    const map = card("Heat map").locator(".chart");
    const { width, height } = await map.boundingBox();
    await until(async () => {
      await map.hover({ position: { x: 0.85 * width, y: 0.3 * height } });
      return (await page.locator(".tip").count()) > 0;
    });
    expect((await page.locator(".tip strong").textContent()).split(" → ").sort()).toEqual([symbol, "SPX"]);
    expect(await page.locator("#planted").count()).toBe(0);

    await card("Markets").getByRole("link", { name: symbol }).click();
    await page.getByRole("heading", { name: symbol }).waitFor();
    await card("Model: Pooled").waitFor();
    expect(await page.locator("#planted").count()).toBe(0);
  });

  test("the theme follows the system until one is chosen, and dead links say so", async () => {
    await open("nowhere", { colorScheme: "dark" });
    await see("There is no such view");
    const scheme = () => page.evaluate(() => getComputedStyle(document.body).colorScheme);
    expect(await scheme()).toBe("dark");
    await page.getByRole("button", { name: "Use the light theme" }).press("Enter");
    await page.reload();
    expect(await scheme()).toBe("light");
    for (const [link, text] of [
      ["index?symbol=NOTHING", "There is no such series"],
      ["backtest?id=0", "Nothing is stored under this link"],
      ["jobs?job=0", "There is no job"],
    ]) {
      await page.goto(`${sharedServer.url}/#/${link}`);
      await see(text);
    }
  });

  test("a server with keys asks for one, and a read key sees all but may start nothing", async () => {
    const key = "an-admin-key-of-this-test";
    const server = await startApi({ VOLGRAPH_ADMIN_KEY: key });
    try {
      const admin = new Client({ api: server.url, key });
      const { createApiKey } = await admin.request('mutation { createApiKey(name: "web", scope: READ) { secret } }');
      await open("overview", { url: server.url });
      for (const [asked, answer] of [
        ["This server needs an API key", "vg_wrong"],
        ["did not accept that key", createApiKey.secret],
      ]) {
        await see(asked, page.getByRole("dialog"));
        await page.getByLabel("Key", { exact: true }).fill(answer);
        await page.keyboard.press("Enter");
      }
      await see("No series yet");

      const symbol = await importCsv(prices(500, 5), {}, admin);
      await page.reload();
      await see("in 250", row(symbol));
      await page.getByRole("link", { name: "Backtest" }).click();
      await press("Run backtest");
      await see("needs a key with the write scope");
      const { fitModel } = await admin.request(
        `mutation { fitModel(input: { symbol: "${symbol}" }, wait: 100) { id } }`,
      );
      await page.goto(`${server.url}/#/index?symbol=${symbol}&job=${fitModel.id}`);
      await see("Sign bias");
      await page.close();
    } finally {
      await server.dispose();
    }
  });
});
