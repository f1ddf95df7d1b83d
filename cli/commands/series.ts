import { basename } from "node:path";
import { DomainError } from "../../domain/errors.ts";
import { RANGE_ESTIMATORS } from "../../domain/series/range-variance.ts";
import { SERIES_KINDS } from "../../domain/series/series.ts";
import { Client } from "../client.ts";
import type { Command } from "../command.ts";
import { canAsk, confirm } from "../confirm.ts";
import { oneOf } from "../enum-options.ts";
import { withFileOptions } from "../file-options.ts";
import { readInput } from "../files.ts";
import { graphql } from "../generated/gql.ts";
import type { ExportQueryVariables, ImportMutation, ImportSeriesInput, SummaryFragment } from "../generated/graphql.ts";
import { type ClientFlags, clientCommand, inputOf, numberValue } from "../options.ts";
import { fieldRows, noticesAbout, print, showProgress, table } from "../output.ts";
import { allNodes } from "../pages.ts";

graphql(`fragment Summary on Index {
  symbol name kind frequency currency currencyPair firstDate lastDate observations simulated revision { number }
}`);
const IMPORT = graphql(`mutation Import($input: ImportSeriesInput!) {
  report: importSeries(input: $input) {
    indices { ...Summary } rowsRead rowsKept changed notices { code message }
    changes { symbol kind kindBefore daysAdded daysChanged daysRemoved firstChanged lastChanged largestChange rewritesHistory }
  }
}`);
const LIST = graphql(`query Indices($search: String, $after: String) {
  page: indices(search: $search, after: $after) { nodes { ...Summary } pageInfo { hasNextPage endCursor } }
}`);
const EXPORT = graphql(`query Export($symbol: String!, $from: Date, $to: Date, $revision: Int) {
  index(symbol: $symbol) { revision(number: $revision) { symbol number rangeEstimator history(from: $from, to: $to) {
    dates simulated open high low close adjustedClose volume logReturn
    realizedVariance bipowerVariation realizedQuarticity positiveSemivariance negativeSemivariance
  } } }
}`);
const EDIT = graphql(`mutation Edit($input: UpdateIndexInput!) {
  index: updateIndex(input: $input) { ...Summary notices { code message } }
}`);
const DELETE = graphql(`mutation DeleteIndex($symbol: String!, $force: Boolean) {
  index: deleteIndex(symbol: $symbol, force: $force) { ...Summary }
}`);

/** A series under the names that the tables give to its fields. */
function cellsOf({ firstDate, lastDate, observations, revision, ...rest }: SummaryFragment) {
  const currency = rest.currencyPair ?? rest.currency;
  return { ...rest, currency, first: firstDate, last: lastDate, days: observations, revision: revision.number };
}

/** Programs read the CSV by position, so only the table for people has the frequency and the currency. */
function summaryRows(indices: readonly SummaryFragment[], { csv }: ClientFlags) {
  const fields = [
    "symbol",
    "kind",
    "frequency",
    "currency",
    "first",
    "last",
    "days",
    "revision",
    "simulated",
    "name",
  ] as const;
  return fieldRows(
    csv ? fields.filter((field) => field !== "currency" && field !== "frequency") : fields,
    indices.map(cellsOf),
  );
}

type ImportFlags = ClientFlags & ImportSeriesInput & { readonly yes?: boolean };

/** Asks on a terminal before it rewrites history, and refuses elsewhere. `--replace` says as much as `--yes`. */
async function importFile(client: Client, file: string, { yes, ...flags }: ImportFlags) {
  const bytes = await readInput(file);
  const send = async (protectHistory: boolean) =>
    (await client.upload(IMPORT, { ...inputOf(flags), protectHistory }, bytes, basename(file))).report;
  try {
    return await send(!yes && !flags.replace);
  } catch (error) {
    if (!(error instanceof DomainError && error.reason === "REWRITES_HISTORY" && canAsk() && file !== "-")) throw error;
    showProgress(null);
    if (await confirm(`${file}: ${error.message}\nRewrite it?`)) return send(false);
    throw new DomainError("REWRITES_HISTORY", `${file} was not imported.`);
  }
}

/** A refused file does not stop the others, and the command ends with the first refusal. */
async function importFiles(files: string[], flags: ImportFlags): Promise<void> {
  if (flags.replace && flags.symbol && files.length > 1) {
    throw new DomainError(
      "BAD_FLAGS",
      "With --replace and --symbol, each file would replace the one before. Give one file.",
    );
  }
  const client = new Client(flags);
  const reports: (ImportMutation["report"] & { file: string })[] = [];
  const refusals: DomainError[] = [];
  for (const [done, file] of files.entries()) {
    showProgress(done / files.length, file);
    try {
      reports.push({ file, ...(await importFile(client, file, flags)) });
    } catch (error) {
      if (!(error instanceof DomainError)) throw error;
      const isOfFile = ["BAD_INPUT", "NOT_FOUND", "LIMIT_EXCEEDED"].includes(error.code);
      refusals.push(
        isOfFile && !error.message.includes(file)
          ? new DomainError(error.reason, `${file}: ${error.message}`, error.code)
          : error,
      );
      if (!isOfFile) break;
    }
  }
  showProgress(null);
  const rows = reports.flatMap(({ file, indices, changed }) =>
    indices.map((each) => ({ file, ...cellsOf(each), changed: changed.includes(each.symbol) })),
  );
  const changes = reports.flatMap(({ file, changes }) => changes.map((change) => ({ file, ...change })));
  if (reports.length > 0) {
    print(flags, {
      json: reports,
      rows: flags.dryRun
        ? fieldRows(["file", "symbol", "kind", "daysAdded", "daysChanged", "daysRemoved", "rewritesHistory"], changes)
        : fieldRows(["file", "symbol", "first", "last", "days", "revision", "changed"], rows),
      notices: reports.flatMap(({ file, notices }) => noticesAbout(file, notices)),
    });
  }
  if (refusals.length > 0)
    throw DomainError.from({ ...refusals[0], message: refusals.map(({ message }) => message).join("\n") });
}

async function list(search: string | undefined, flags: ClientFlags): Promise<void> {
  const all = await allNodes(new Client(flags), LIST, { search });
  print(flags, { json: all, rows: summaryRows(all, flags) });
}

async function exportSeries(symbol: string, flags: ClientFlags & Omit<ExportQueryVariables, "symbol">): Promise<void> {
  const client = new Client(flags);
  if (!flags.json) {
    const query = new URLSearchParams(Object.entries(inputOf(flags)).map(([name, value]) => [name, String(value)]));
    process.stdout.write(await client.download(`/series/${encodeURIComponent(symbol)}.csv?${query}`));
    return;
  }
  const { index } = await client.request(EXPORT, { symbol, ...inputOf(flags) });
  if (!index) throw new DomainError("UNKNOWN_SYMBOL", `There is no series ${JSON.stringify(symbol)}.`);
  print(flags, { json: index.revision, rows: [] });
}

async function editSeries(
  symbol: string,
  { split, splitRatio, ...flags }: ClientFlags & { split?: string; splitRatio?: number },
): Promise<void> {
  if (splitRatio !== undefined && !split)
    throw new DomainError("BAD_FLAGS", "--split-ratio needs the date, as --split.");
  const edits = Object.entries(inputOf(flags)).map(([name, value]) => [
    name,
    String(value).toLowerCase() === "none" ? null : value,
  ]);
  if (split) edits.push(["split", { date: split, ratio: splitRatio }]);
  if (edits.length === 0) throw new DomainError("BAD_FLAGS", "Nothing to change. See `volgraph help edit`.");
  const { index } = await new Client(flags).request(EDIT, { input: { symbol, ...Object.fromEntries(edits) } });
  print(flags, { json: index, rows: summaryRows([index], flags), notices: index.notices });
}

async function deleteSeries(symbol: string, flags: ClientFlags & { force?: boolean }): Promise<void> {
  const { index } = await new Client(flags).request(DELETE, { symbol, force: flags.force });
  const rows = summaryRows([index], flags);
  print(flags, { json: index, rows, text: `Deleted:\n${table(rows)}` });
}

export function addSeriesCommands(program: Command): void {
  const currencyHelp = "what the prices are in: an ISO 4217 code, or GBX for pence";
  const pairHelp = "mark an exchange rate: EURUSD is dollars for one euro";
  const estimatorHelp = `fill realized variance from daily prices: ${RANGE_ESTIMATORS.join(", ")}`;
  withFileOptions(clientCommand(program, "import <files...>"))
    .description("store files of market data, each under the symbols in it or else its file name")
    .option("--name <name>", "a name for people")
    .option("--currency <code>", currencyHelp)
    .option("--currency-pair <pair>", pairHelp)
    .option("--implied-volatility <symbol>", "the implied-volatility series that goes with it")
    .option("--range-estimator <name>", estimatorHelp, oneOf(RANGE_ESTIMATORS))
    .option("--replace", "keep none of the stored rows in the new revision")
    .option("--dry-run", "store nothing, and show what would change")
    .option("-y, --yes", "rewrite stored history without asking")
    .examples(
      "volgraph import prices/*.csv",
      "volgraph import vix.csv --symbol VIX --kind level",
      "volgraph import bars.csv --symbol SPY --sampling-minutes 10",
    )
    .action(importFiles);

  clientCommand(program, "list [search]")
    .description("list the stored series")
    .examples("volgraph list", "volgraph list sim --csv")
    .action(list);

  clientCommand(program, "export <symbol>")
    .description("print the data of a series as CSV, or as JSON columns")
    .option("--from <date>", "the first date, YYYY-MM-DD")
    .option("--to <date>", "the last date")
    .option("--revision <number>", "an earlier revision", numberValue)
    .examples("volgraph export SPX --from 2020-01-01 > spx.csv")
    .action(exportSeries);

  clientCommand(program, "edit <symbol>")
    .description("change a series; the value none clears a setting")
    .option("--name <name>", "a name for people")
    .option("--exchange <code>", "market identifier code, such as XNYS")
    .option("--currency <code>", currencyHelp)
    .option("--currency-pair <pair>", pairHelp)
    .option("--implied-volatility <symbol>", "the implied-volatility series that goes with it")
    .option("--kind <kind>", "PRICE or LEVEL, or for returns another kind of returns", oneOf(SERIES_KINDS))
    .option("--range-estimator <name>", estimatorHelp, oneOf([...RANGE_ESTIMATORS, "NONE"]))
    .option("--remove-dates <dates>", "rows to take out, with commas between", (text) => text.split(","))
    .option("--split <date>", "correct a split, by the first day of trading in the new shares")
    .option("--split-ratio <ratio>", "new shares for each old one; told from the move if left out", numberValue)
    .option("--restore-revision <number>", "go back to the data of an earlier revision", numberValue)
    .examples("volgraph edit SPX --range-estimator parkinson", "volgraph edit CL=F --remove-dates 2020-04-20")
    .action(editSeries);

  clientCommand(program, "delete <symbol>")
    .description("remove a series; results that used it stay readable")
    .option("--force", "even if a portfolio holds it")
    .examples("volgraph delete SIM-TOKYO")
    .action(deleteSeries);
}
