import { planHoldingModel } from "../../domain/portfolio/holding-model.ts";
import { chooseEngine } from "../../gpu-runner/engines/choose.ts";
import type { StudyContext } from "../harness.ts";
import { GRU, POOLED, pretrainedOn, studyData } from "../neural/parts.ts";
import { readMarkets, readShares, studyBooks } from "../portfolio-books.ts";
import { AT_95, AT_99, figuresOf, type Tested, testBook } from "../portfolio-walk.ts";

/** From the spring of 2016 on, for the shares. */
const TEST_DAYS = 2_000;
const EVERY_NTH_BOOK = 3;
const METHOD = "FILTERED_HISTORICAL";

/** Books of shares under the first GARCH-GRU checkpoint of the neural study, beside the pooled model. */
export default async function neuralBooks({ dataDir, serverDataDir, quick, printTable }: StudyContext) {
  const data = await studyData(dataDir, quick);
  const engine = await chooseEngine({ engine: "cpu" });
  const context = { ...data, engine, checkpointDir: serverDataDir, seed: 1, quick };
  const { pretrained, registry } = await pretrainedOn(context, "recurrent", {});
  const shares = readShares(dataDir);
  const markets = readMarkets(dataDir, shares);
  const books = studyBooks(shares)
    .filter(({ group }, i) => group !== "global" && i % EVERY_NTH_BOOK === 0)
    .slice(0, quick ? 1 : undefined);
  const span = quick ? { to: data.from, days: 250 } : { to: null, days: TEST_DAYS };

  const rows = [];
  for (const [label, model] of [
    [POOLED, null],
    [GRU, { pretrained }],
  ] as const) {
    const test = { ...span, methods: [METHOD, "HISTORICAL"], plan: planHoldingModel(model), registry } as const;
    const tested: Tested[] = [];
    for (const book of books) tested.push(await testBook(book, markets, test));
    for (const group of new Set(books.map((book) => book.group))) {
      const own = tested.filter(({ book }) => book.group === group);
      const [daily, long] = (["daily", "long"] as const).map((each) =>
        figuresOf(
          own.map((one) => one[each]),
          METHOD,
        ),
      );
      const breaches = [daily, long].map((figures) => `${figures.breaches(AT_99)} / ${figures.breaches(AT_95)}`);
      rows.push([
        group,
        label,
        daily.loss,
        breaches[0],
        `${daily.passes(AT_99, "kupiec")} of ${own.length}`,
        daily.shortfall,
        breaches[1],
      ]);
    }
  }
  printTable(`${books.length} books of shares. Breaches are in percent, at 99% / 95%`, [
    [
      "Books",
      "Model",
      "Quantile loss over HISTORICAL's",
      "Breaches",
      "Kupiec passes",
      "Losses over ES",
      "Breaches at 10 days",
    ],
    ...rows.sort(([a], [b]) => a.localeCompare(b)),
  ]);
}
