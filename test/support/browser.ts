import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

// The shell is the same engine without a window around it, and takes far less of the processor.
const onPath = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"].flatMap((name) =>
  (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name)),
);
const executablePath = process.env.VOLGRAPH_TEST_CHROMIUM || onPath.find(existsSync);

/** For `test.skipIf`. In CI a missing Chromium fails instead. */
export const noBrowser = !executablePath && !process.env.CI;

export async function launchBrowser() {
  if (!executablePath) throw new Error("Chromium is not on PATH. Install it, or set VOLGRAPH_TEST_CHROMIUM.");
  const { chromium } = await import("playwright-core");
  // With these it makes no requests of its own.
  const args = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
  ];
  // A page lives for seconds, in which optimising its code costs more than it saves.
  const cheaper = ["--process-per-site", "--js-flags=--max-optimized-bytecode-size=0 --no-maglev"];
  return chromium.launch({ executablePath, args: [...args, ...cheaper], timeout: 150_000 });
}

/** Pages are tabs of one window and one process, which a tab of their site keeps open, with the code that was compiled. */
async function newTab(browser, url) {
  if (browser.contexts().length === 0) {
    const keeper = await (await browser.newContext()).newPage();
    const blank = new URL("/blank", url).href;
    await keeper.route(blank, (route) => route.fulfill({ contentType: "text/html", body: "" }));
    await keeper.goto(blank, { timeout: 120_000 });
    await keeper.unrouteAll();
  }
  return browser.contexts()[0].newPage();
}

/** A page with empty storage. `faults` gathers its console errors, and its requests to any other origin. */
export async function openPage(browser, url, { viewport = { width: 1360, height: 900 }, ...media } = {}) {
  const page = await newTab(browser, url);
  const devTools = await page.context().newCDPSession(page);
  await devTools.send("Storage.clearDataForOrigin", { origin: new URL(url).origin, storageTypes: "all" });
  await page.setViewportSize(viewport);
  // Without a GPU, the pulse of what is loading would take a core.
  await page.emulateMedia({ reducedMotion: "reduce", ...media });
  page.setDefaultTimeout(120_000);
  const faults = [];
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("request", (request) => new URL(request.url()).origin !== new URL(url).origin && faults.push(request.url()));
  await page.goto(url);
  return { page, faults };
}

/** Drops a file on the page, as from a file manager. */
export function dropFile(page, name, text) {
  return page.evaluate(
    ([name, text]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([text], name));
      for (const type of ["dragover", "drop"]) {
        document
          .querySelector("h1")
          .dispatchEvent(new DragEvent(type, { dataTransfer, bubbles: true, cancelable: true }));
      }
    },
    [name, text],
  );
}
