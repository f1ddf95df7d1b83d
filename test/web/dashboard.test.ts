import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { Client } from "../../cli/client.ts";
import { api, importCsv, sharedServer, uniqueSymbol, until } from "../support/api.ts";
import { dropFile, launchBrowser, noBrowser, openPage } from "../support/browser.ts";
import { priceCsv, pricesFrom, simulatedReturns } from "../support/data.ts";
import { startApi } from "../support/deployment.ts";

let browser;
let page;
let faults;

async function open(link, { url = sharedServer.url, ...options } = {}) {
  ({ page, faults } = await openPage(browser, `${url}/#/${link}`, options));
}

const card = (name) => page.getByRole("region", { name });
const row = (text) => page.getByRole("row").filter({ hasText: text });
const press = (name, within = page) => within.getByRole("button", { name, exact: true }).click();
const see = (text, within = page) => within.getByText(text).first().waitFor();
const param = (name) => new URLSearchParams(page.url().split("?")[1]).get(name);
const percent = (value, digits = 2) => `${(100 * value).toFixed(digits)}%`;
const prices = (days, seed) => priceCsv(pricesFrom(simulatedReturns(days, { seed })));

/** Each of the view's charts is drawn, and its card shows a query that runs. */
async function expectCharts(count) {
  await until(async () => (await page.locator(".chart:has(canvas)").count()) === count);
  for (const each of await page.locator(".card:has(.chart)").all()) {
    await press("GraphQL", each);
    const [query, variables] = await each.locator("pre").allTextContents();
    expect(await api.request(query, JSON.parse(variables))).toBeTruthy();
  }
  expect(await page.getByRole("alert").allTextContents()).toEqual([]);
}

/** Submits a view's form, and waits for the result of that job rather than an earlier one. */
async function run(action) {
  await page.getByRole("button", { name: action, exact: true }).waitFor();
  const started = page.waitForURL(/job=/);
  await press(action);
  await started;
  await until(() => !param("job"));
}

async function choose(name, values) {
  await page.locator(`[name=${name}]`).first().waitFor();
  await page.$$eval(
    `[name=${name}]`,
    (boxes, values) => {
      for (const box of boxes) if (box.checked !== values.includes(box.value)) box.click();
    },
    values,
  );
}

describe.skipIf(noBrowser)("the dashboard in Chromium", () => {
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser?.close());
  afterEach(async () => {
    await page.close();
    expect(faults, "console errors and requests to other origins").toEqual([]);
  });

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
    await see("no risk figures", row("SIM-VIX"));
    expect(await row("SIM-VIX").locator(".badge").textContent()).toBe("Simulated");
    await page.getByLabel("Search").fill("no such thing");
    await see("No series matches");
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
    await open(`overview?search=${prefix}`);
    await see("A traffic light needs", row(`${prefix}-A`));
    expect(await row(`${prefix}-A`).locator(".strong").textContent()).toMatch(/^\d\.\d\d%$/);
    await see(/needs/, row(`${prefix}-B10`));
    await press("Next page");
    await row(`${prefix}-B21`).waitFor();
    await page.goBack();
    await row(`${prefix}-A`).waitFor();
  });

  test("an index is fitted on opening, and another model has a link of its own", async () => {
    const symbol = await importCsv(prices(700, 2));
    await open(`index?symbol=${symbol}`);
    await card("Model: Pooled").waitFor();
    await see("Sign bias", card("Diagnostics"));
    await expectCharts(5);
    await page.getByLabel("Model", { exact: true }).selectOption("EWMA");
    await run("Fit");
    await page.reload();
    await card(/Model: EWMA/).waitFor();
    await page.getByLabel("Model", { exact: true }).selectOption("HAR");
    await press("Fit");
    await see(/realized/i, page.getByRole("alert"));
  });

  test("a backtest shows its verdict, leaderboard and breaches", async () => {
    await open("backtest");
    await page.getByLabel("Series", { exact: true }).selectOption("SPX");
    await page.getByLabel("Test from").fill("2019-10-01");
    await run("Run backtest");
    const { backtest } = await api.request(
      `query ($id: ID!) { backtest(id: $id) {
        verdict { summary leaderboard { label } } results(label: "EWMA") { coverage(confidence: 0.95) { summary } }
      } }`,
      { id: param("id") },
    );
    await see(backtest.verdict.summary);
    expect(await card("Leaderboard").locator("th button").allTextContents()).toEqual(
      backtest.verdict.leaderboard.map(({ label }) => label),
    );
    await press("EWMA");
    await press("95%");
    await see(backtest.results[0].coverage.summary, card("95% VaR and its breaches: EWMA"));
    await expectCharts(1);
  });

  test.each(["dieboldYilmaz", "narGarch"])("a %s network follows its slider, by keyboard", async (method) => {
    await open("network");
    await choose("symbols", ["SIM-TOKYO", "SIM-NEWYORK"]);
    await page.getByLabel("Method", { exact: true }).selectOption(method);
    await page.getByLabel("From (optional)").fill("2019-01-01");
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
    await expectCharts(3);
  });

  test("a scenario has a fan and its risk, on a narrow screen too", async () => {
    await open("scenarios", { viewport: { width: 390, height: 800 } });
    await page.getByLabel("Series", { exact: true }).selectOption("SIM-LONDON");
    await page.getByLabel("Paths", { exact: true }).fill("2000");
    await page.getByLabel("Stress: first").fill("-10");
    await run("Simulate");
    const { simulation } = await api.request(
      "query ($id: ID!) { simulation(id: $id) { stress { shock } risk { valueAtRiskShare } } }",
      { id: param("id") },
    );
    expect(simulation.stress.shock).toBeCloseTo(Math.log(0.9), 12);
    await see(`${(100 * simulation.risk.valueAtRiskShare).toFixed(1)}%`, card("After 63 trading days"));
    await see("Simulated", card("Price fan"));
    await expectCharts(1);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(390);
  });

  test("a training shows its losses as they come, and can be cancelled", async () => {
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
    } finally {
      await api.request(`mutation { cancelJob(id: "${id}") { id } }`);
    }
  });

  test("a dropped file that is refused is settled by an option, and its notices are shown", async () => {
    const symbol = uniqueSymbol();
    await open(`overview?search=${symbol}`);
    await see("No series matches");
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
    await open("overview");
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
  });

  test("markup in a series' name stays text, in the charts' tooltips too", async () => {
    const symbol = `<img src=x id=planted>{b}&${uniqueSymbol()}`;
    await open("network");
    const chooser = page.waitForEvent("filechooser");
    await press("Import a file");
    const csv = prices(400, 4).replace(/^(?=.)/gm, (_, at) => (at === 0 ? "symbol," : `${symbol},`));
    await (await chooser).setFiles({ name: "<i id=planted>.csv", mimeType: "text/csv", buffer: Buffer.from(csv) });
    await see(symbol, page.getByRole("dialog"));
    await press("Close");
    await page.getByLabel(symbol).waitFor();
    await choose("symbols", [symbol, "SPX"]);
    await run("Build network");
    await see(symbol, card("Markets"));
    const map = card("Heat map").locator(".chart");
    const { width, height } = await map.boundingBox();
    await until(async () => {
      await map.hover({ position: { x: 0.85 * width, y: 0.3 * height } });
      return (await page.locator(".tip").count()) > 0;
    });
    expect(await page.locator(".tip strong").textContent()).toBe(`SPX → ${symbol}`);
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
      // Chromium logs each refusal itself.
      faults = faults.filter((fault) => !/status of 40[13]/.test(fault));
      await page.close();
    } finally {
      await server.dispose();
    }
  });
});
