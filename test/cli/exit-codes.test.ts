import { once } from "node:events";
import { createServer } from "node:http";
import { join } from "node:path";
import { expect, test } from "vitest";
import { launch, ROOT } from "../../scripts/processes.ts";
import { api, cli, importCsv } from "../support/api.ts";
import { priceCsv, pricesFrom, simulatedReturns } from "../support/data.ts";

/** Runs `list` against a stand-in for an API, which answers every request in one way. */
async function listFrom(answer) {
  const server = createServer(answer).listen(0, "127.0.0.1");
  await once(server, "listening");
  try {
    return await cli(["list", "--api", `http://127.0.0.1:${server.address().port}`]);
  } finally {
    server.close();
  }
}

const refusing = (code) => (_request, response) =>
  response.end(JSON.stringify({ errors: [{ message: "Refused.", extensions: { code } }] }));

test.each([
  [2, "an unknown flag", () => cli(["list", "--colour"]), /unknown option.*--help/s],
  [2, "an unknown model", () => cli(["fit", "SPX", "--model", "nope"]), /^volgraph: Bad model: .*"nope".*BAD_INPUT/],
  [3, "an unknown series", () => cli(["fit", "NO-SUCH-SERIES"]), /NOT_FOUND/],
  [4, "a missing key", () => listFrom(refusing("UNAUTHENTICATED")), /UNAUTHENTICATED/],
  [4, "a key that may not", () => listFrom(refusing("FORBIDDEN")), /FORBIDDEN/],
  [5, "a limit", () => cli(["fit", "SPX", "--horizon", "9999"]), /LIMIT_EXCEEDED/],
  [6, "no API", () => listFrom((request) => request.destroy()), /volgraph serve/],
  [1, "a fault of the server", () => listFrom(refusing("INTERNAL")), /INTERNAL/],
])("exits with %i for %s, and explains it on standard error alone", async (code, _why, run, message) => {
  expect(await run()).toEqual({ code, stdout: "", stderr: expect.stringMatching(message) });
});

test("a terminal gets a progress bar, and Ctrl-C cancels the job and exits with 130", async () => {
  const symbol = await importCsv(priceCsv(pricesFrom(simulatedReturns(4_000))));
  const asTerminal = "data:text/javascript,process.stderr.isTTY=true";
  const backtest = [
    "backtest",
    symbol,
    "-m",
    "egarch",
    "--refit-every",
    "1",
    "--test-days",
    "3000",
    "--horizons",
    "10",
  ];
  const running = launch(process.execPath, ["--import", asTerminal, join(ROOT, "dist/cli/main.js"), ...backtest], {
    env: { VOLGRAPH_API: api.url },
  });
  await running.waitFor(/\r.*\[[#-]{24}\] \d+%/);
  expect(await running.stop("SIGINT")).toMatchObject({
    code: 130,
    stdout: "",
    stderr: expect.stringContaining("cancelled"),
  });
});

test("a pipe gets no progress bar", async () => {
  const { code, stdout, stderr } = await cli(["fit", "SPX", "--from", "2017-03-01", "--json"]);
  expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
  expect(JSON.parse(stdout).converged).toBe(true);
});
