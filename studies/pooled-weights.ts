// npm run weights -- DIR: trains the pooled weights that ship.
import { writeFileSync } from "node:fs";
import { parseDay } from "../domain/calendar/day.ts";
import { trainWeights } from "../domain/pooled/training.ts";
import { formatWeights } from "../domain/pooled/weights.ts";
import { CUT_OFF, trainingMarkets } from "./pooled-series.ts";

const [dataDir] = process.argv.slice(2);
if (!dataDir) {
  console.error("Usage: npm run weights -- DIR");
  process.exit(2);
}
const histories = (await trainingMarkets(dataDir)).map(({ history }) => history);
const { weights, origins } = trainWeights(histories, parseDay(CUT_OFF));
writeFileSync("domain/pooled/shipped-weights.json", formatWeights(weights));
console.log(`${histories.length} series. Origins for each part: ${JSON.stringify(origins)}`);
