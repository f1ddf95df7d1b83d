import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { emptyDataDirectory, ROOT, startServer, volgraph } from "../../scripts/processes.ts";
import { expectClose } from "../support/close.ts";
import { withinRounding } from "../support/rounding.ts";

// Each backup was made by scripts/backup-fixture.ts or store-fixture.ts, and the JSON beside it is what its release answered.
const folder = join(ROOT, "test/fixtures/backups");
const names = readdirSync(folder).flatMap((file) => /^(.*)\.gz$/.exec(file)?.[1] ?? []);

/** Spillover networks answer the fields that came after them, from the revisions that they keep. */
async function expectNewerViews(client) {
  const totals = "totalConnectedness totalUnderIndependence";
  const { networks, rollingNetworks } = await client.request(`{
    networks { nodes { totalUnderIndependence totalInterval { lower } } }
    rollingNetworks { nodes { ${totals} bands(cycles: [10]) { ${totals} } } }
  }`);
  for (const network of networks.nodes) {
    expect(network.totalInterval).toBeNull();
    expectClose(network.totalUnderIndependence, 0.05, { absolute: 0.0499 });
  }
  const [rolling] = rollingNetworks.nodes;
  for (const total of totals.split(" ")) {
    const [fast, slow] = rolling.bands.map((band) => band[total]);
    expectClose(
      fast.map((part, frame) => part + slow[frame]),
      rolling[total],
      { absolute: 1e-6 },
    );
  }
}

test.each(names)("the backup %s opens, and answers as it did when it was made", async (name) => {
  const { query, data } = JSON.parse(readFileSync(join(folder, `${name}.json`), "utf8"));
  const dataDir = await emptyDataDirectory();
  expect(await volgraph(["restore", join(folder, `${name}.gz`), "--data-dir", dataDir]).ended).toMatchObject({
    code: 0,
  });
  const server = await startServer({ dataDir, args: ["--no-sample"] });
  try {
    expect(await server.client.request(query)).toEqual(withinRounding(data));
    const { portfolioRisks } = await server.client.request(`{ portfolioRisks { nodes {
      stored currency value valueAtRisk valueAtRiskShare correlation
      holdings { symbol weight nextVolatility coVaR valueAtRiskContribution index { symbol } tags { key } }
    } } }`);
    const [{ holdings, correlation, valueAtRisk, ...rest }] = portfolioRisks.nodes.slice(-1);
    expect(rest).toMatchObject({ stored: true, currency: null, value: 2 });
    expect(holdings.map(({ symbol, weight }, i) => [symbol, weight, correlation[i][i]])).toEqual([
      ["SIM-NEWYORK", 1, 1],
      ["SIM-TOKYO", 1, 1],
    ]);
    expect(holdings[0].valueAtRiskContribution + holdings[1].valueAtRiskContribution).toBeCloseTo(valueAtRisk, 12);
    await expectNewerViews(server.client);
  } finally {
    await server.dispose();
  }
});
