import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { api, sharedServer, until } from "../support/api.ts";
import { launchBrowser, openPage } from "../support/browser.ts";
import { priceCsv, pricesFrom, simulatedReturns } from "../support/data.ts";

let browser;
let faults;
export let page;

/** Gives a suite a browser, and fails each of its tests that logs an error or reaches another origin. */
export function withBrowser() {
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser?.close());
  afterEach(async () => {
    await page.close();
    // Chromium logs each refusal of a key itself.
    expect(faults.filter((fault) => !/status of 40[13]/.test(fault))).toEqual([]);
  });
}

export async function open(link, { url = sharedServer.url, ...options } = {}) {
  ({ page, faults } = await openPage(browser, `${url}/#/${link}`, options));
}

export const card = (name) => page.getByRole("region", { name });
export const row = (text, within = page) => within.getByRole("row").filter({ hasText: text });
export const field = (label, within = page) => within.getByLabel(label, { exact: true });
export const press = (name, within = page) => within.getByRole("button", { name, exact: true }).click();
export const see = (text, within = page) => within.getByText(text).first().waitFor();
export const param = (name) => new URLSearchParams(page.url().split("?")[1]).get(name);
export const percent = (value, digits = 2) => `${(100 * value).toFixed(digits)}%`;
export const prices = (days, seed) => priceCsv(pricesFrom(simulatedReturns(days, { seed })));

/** Goes ahead in the dialog that is on top, and waits for it to close. */
export async function confirm(name) {
  const dialogs = await page.getByRole("dialog").count();
  await press(name, page.getByRole("dialog").last());
  await until(async () => (await page.getByRole("dialog").count()) < dialogs);
}

/** The bytes of the file that a button gives. */
export async function downloaded(name, within) {
  const [file] = await Promise.all([page.waitForEvent("download"), press(name, within)]);
  return Buffer.concat(await (await file.createReadStream()).toArray());
}

/** Each of the view's charts is drawn, and its card shows a query that runs. */
export async function expectCharts(count) {
  await until(async () => (await page.locator(".chart:has(canvas)").count()) === count);
  for (const each of await page.locator(".card:has(.chart)").all()) {
    await press("GraphQL", each);
    const [query, variables] = await each.locator("pre").allTextContents();
    expect(await api.request(query, JSON.parse(variables))).toBeTruthy();
  }
  expect(await page.getByRole("alert").allTextContents()).toEqual([]);
}

/** Submits a view's form, and waits for the result of that job rather than an earlier one. */
export async function run(action) {
  await page.getByRole("button", { name: action, exact: true }).waitFor();
  const started = page.waitForURL(/job=/);
  await press(action);
  await started;
  await until(() => !param("job"));
}

export async function choose(name, values) {
  await page.locator(`[name=${name}]`).first().waitFor();
  await page.$$eval(
    `[name=${name}]`,
    (boxes, values) => {
      for (const box of boxes) if (box.checked !== values.includes(box.value)) box.click();
    },
    values,
  );
}

export const chosen = (name) => page.$$eval(`[name=${name}]:checked`, (boxes) => boxes.map(({ value }) => value));
