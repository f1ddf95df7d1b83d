import { basename } from "node:path";
import type { CsvCell } from "../../../domain/csv.ts";
import { DomainError } from "../../../domain/errors.ts";
import { DECIMAL_MARKS } from "../../../domain/ingest/options.ts";
import { formatSize } from "../../../domain/portfolio/money.ts";
import { Client } from "../../client.ts";
import type { Command } from "../../command.ts";
import { oneOf } from "../../enum-options.ts";
import { readInput } from "../../files.ts";
import { graphql } from "../../generated/gql.ts";
import type { PortfolioSummaryFragment, SavePortfolioInput, ShowPortfolioQuery } from "../../generated/graphql.ts";
import { type ClientFlags, clientCommand, inputOf, numberValue } from "../../options.ts";
import { print, table } from "../../output.ts";
import { allNodes } from "../../pages.ts";
import { addPortfolioNetworkCommands } from "../network/portfolio.ts";
import { addPortfolioBacktestCommand } from "./backtest.ts";
import { found } from "./book-options.ts";
import { addBreakdownCommands } from "./breakdown.ts";
import { addHedgeCommands } from "./hedge.ts";
import { addHistoryCommand } from "./history.ts";
import { addPortfolioRiskCommand } from "./risk.ts";
import { addStressCommands } from "./stress.ts";

graphql(`fragment PortfolioSummary on Portfolio {
  name currency calendar positionCount revision { number effectiveFrom }
}`);
const SAVE = graphql(`mutation SavePortfolio($input: SavePortfolioInput!) {
  portfolio: savePortfolio(input: $input) { ...PortfolioSummary notices { code message } }
}`);
const CURRENCY = graphql(`query PortfolioCurrency($name: String!) { portfolio(name: $name) { currency } }`);
const LIST = graphql(`query Portfolios($search: String, $after: String) {
  page: portfolios(search: $search, after: $after) { nodes { ...PortfolioSummary } pageInfo { hasNextPage endCursor } }
}`);
const SHOW = graphql(`query ShowPortfolio($name: String!, $revision: Int) {
  portfolio(name: $name, revision: $revision) {
    ...PortfolioSummary
    positions { kind symbol quantity multiplier value dv01 currency tags { key value } }
    notices { code message }
  }
}`);
const RENAME = graphql(`mutation RenamePortfolio($name: String!, $newName: String!) {
  portfolio: renamePortfolio(name: $name, newName: $newName) { ...PortfolioSummary }
}`);
const DELETE = graphql(`mutation DeletePortfolio($name: String!) {
  portfolio: deletePortfolio(name: $name) { ...PortfolioSummary }
}`);

function summaryRows(portfolios: readonly PortfolioSummaryFragment[]): CsvCell[][] {
  return [
    ["name", "currency", "calendar", "positions", "revision", "from"],
    ...portfolios.map(({ name, currency, calendar, positionCount, revision }) => [
      name,
      currency,
      calendar,
      positionCount,
      revision.number,
      revision.effectiveFrom,
    ]),
  ];
}

/** In the columns that `save` reads, with one for each key of a tag. */
function positionRows({ currency, positions }: NonNullable<ShowPortfolioQuery["portfolio"]>): CsvCell[][] {
  const keys = [...new Set(positions.flatMap(({ tags }) => tags.map(({ key }) => key)))];
  return [
    ["symbol", "quantity", "multiplier", `value (${currency})`, `dv01 (${currency})`, "currency", ...keys],
    ...positions.map((position) => [
      position.symbol,
      position.quantity,
      position.kind === "QUANTITY" ? position.multiplier : null,
      position.value,
      position.dv01,
      position.currency,
      ...keys.map((key) => position.tags.find((tag) => tag.key === key)?.value),
    ]),
  ];
}

async function save(name: string, file: string, flags: ClientFlags & Partial<SavePortfolioInput>): Promise<void> {
  const client = new Client(flags);
  const bytes = await readInput(file);
  const currency = flags.currency ?? (await client.request(CURRENCY, { name })).portfolio?.currency;
  if (currency === undefined) throw new DomainError("BAD_FLAGS", "A new portfolio needs --currency, such as USD.");
  const { portfolio } = await client.upload(SAVE, { ...inputOf(flags), name, currency }, bytes, basename(file));
  print(flags, { json: portfolio, rows: summaryRows([portfolio]), notices: portfolio.notices });
}

async function list(search: string | undefined, flags: ClientFlags): Promise<void> {
  const all = await allNodes(new Client(flags), LIST, { search });
  print(flags, { json: all, rows: summaryRows(all) });
}

async function show(name: string, flags: ClientFlags & { revision?: number }): Promise<void> {
  const portfolio = found(name, await new Client(flags).request(SHOW, { name, revision: flags.revision }));
  const rows = positionRows(portfolio);
  const lines = rows.map((row) => row.map((cell) => (typeof cell === "number" ? formatSize(cell) : cell)));
  const text = `${table(summaryRows([portfolio]))}\n\n${table(lines, 1)}`;
  print(flags, { json: portfolio, rows, text, notices: portfolio.notices });
}

async function rename(name: string, newName: string, flags: ClientFlags): Promise<void> {
  const { portfolio } = await new Client(flags).request(RENAME, { name, newName });
  print(flags, { json: portfolio, rows: summaryRows([portfolio]) });
}

async function remove(name: string, flags: ClientFlags): Promise<void> {
  const { portfolio } = await new Client(flags).request(DELETE, { name });
  const rows = summaryRows([portfolio]);
  print(flags, { json: portfolio, rows, text: `Deleted:\n${table(rows)}` });
}

export function addStoredPortfolioCommands(program: Command): void {
  const saveExample = "volgraph portfolios save Growth positions.csv --currency USD";
  const portfolios = program
    .command("portfolios")
    .description("save, list, show, rename or delete stored portfolios, and measure, stress and backtest their risk")
    .examples(saveExample, "volgraph portfolios list");

  clientCommand(portfolios, "save <name> <file>")
    .description("store a CSV or xlsx file of positions as a portfolio, or as its next revision")
    .option("--currency <code>", "what its money is counted in, such as USD (default: as last saved)")
    .option("--calendar <name>", "WEEKDAYS, EVERY_DAY or an exchange's code (default: as last saved, or WEEKDAYS)")
    .option("--effective-from <date>", "the first day on which the positions were held (default: today)")
    .option("--symbol-column <column>", "the header or position of the symbols")
    .option("--quantity-column <column>", "the header or position of the quantities")
    .option("--value-column <column>", "the header or position of the market values, in the portfolio's currency")
    .option("--decimal-mark <mark>", "POINT for 1,234.5 or COMMA for 1.234,5", oneOf(DECIMAL_MARKS))
    .option("--encoding <name>", "such as windows-1250")
    .option("--sheet <name>", "the sheet of a workbook")
    .examples(saveExample, "volgraph portfolios save Growth march.xlsx --effective-from 2020-03-02")
    .action(save);

  clientCommand(portfolios, "list [search]")
    .description("list the stored portfolios")
    .examples("volgraph portfolios list")
    .action(list);

  clientCommand(portfolios, "show <name>")
    .description("print a portfolio's positions; with --csv, as a file that save reads")
    .option("--revision <number>", "an earlier revision", numberValue)
    .examples("volgraph portfolios show Growth --csv > positions.csv")
    .action(show);

  clientCommand(portfolios, "rename <name> <new-name>")
    .description("give a portfolio another name")
    .examples('volgraph portfolios rename Growth "Global growth"')
    .action(rename);

  clientCommand(portfolios, "delete <name>")
    .description("remove a portfolio with its revisions and limits; its series and alerts stay")
    .examples("volgraph portfolios delete Growth")
    .action(remove);

  addPortfolioRiskCommand(portfolios);
  addBreakdownCommands(portfolios);
  addHedgeCommands(portfolios);
  addStressCommands(portfolios);
  addHistoryCommand(portfolios);
  addPortfolioBacktestCommand(portfolios);
  addPortfolioNetworkCommands(portfolios);
}
