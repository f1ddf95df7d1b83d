import { expect, test } from "vitest";
import { api } from "../support/api.ts";

test("the first query answers", async () => {
  const { index } = await api.request('{ index(symbol: "SPX") { risk { valueAtRisk expectedShortfall } } }');
  expect(index.risk.expectedShortfall).toBeGreaterThan(index.risk.valueAtRisk);
});
