import { WEEKDAYS } from "../../domain/calendar/day.ts";
import { DomainError } from "../../domain/errors.ts";
import { Client } from "../client.ts";
import type { Command } from "../command.ts";
import { readInput } from "../files.ts";
import { graphql } from "../generated/gql.ts";
import type { ExchangeFragment, ExchangeInput } from "../generated/graphql.ts";
import { type ClientFlags, clientCommand, inputOf } from "../options.ts";
import { print } from "../output.ts";
import { allNodes } from "../pages.ts";

graphql(`fragment Exchange on Exchange { code name timeZone open close weekend hasHolidayRules listedHolidays }`);
const LIST = graphql(`query Exchanges($after: String) {
  page: exchanges(after: $after) { nodes { ...Exchange } pageInfo { hasNextPage endCursor } }
}`);
const SAVE = graphql(`mutation SaveExchange($input: ExchangeInput!) { saveExchange(input: $input) { ...Exchange } }`);
const SET_HOLIDAYS = graphql(`mutation SetHolidays($code: String!, $dates: [Date!]!) {
  saved: setExchangeHolidays(code: $code, dates: $dates) { ...Exchange }
}`);
const DELETE = graphql(`mutation DeleteExchange($code: String!) { deleted: deleteExchange(code: $code) }`);

/** Reads "fri,sat", or "none". What is not a day is left for the API to refuse. */
function weekendValue(text: string): string[] {
  const names = text.toUpperCase().split(/\s*,\s*/);
  return names
    .filter((name) => name !== "NONE")
    .map((name) => WEEKDAYS.find((day) => name.length > 1 && day.startsWith(name)) ?? name);
}

function show(flags: ClientFlags, found: ExchangeFragment | ExchangeFragment[]): void {
  const rows = [found].flat().map(({ code, name, timeZone, open, close, weekend, hasHolidayRules, listedHolidays }) => {
    const holidays = [hasHolidayRules && "by rule", listedHolidays.length > 0 && `${listedHolidays.length} listed`];
    const days = weekend.map((day) => day.slice(0, 3).toLowerCase());
    return [code, name, timeZone, open, close, days.join(" "), holidays.filter(Boolean).join(", ")];
  });
  print(flags, { json: found, rows: [["code", "name", "timeZone", "open", "close", "weekend", "holidays"], ...rows] });
}

async function add(code: string, flags: ClientFlags & Omit<ExchangeInput, "code">): Promise<void> {
  show(flags, (await new Client(flags).request(SAVE, { input: { code, ...inputOf(flags) } })).saveExchange);
}

/** The first cell of each line. A first line without a digit is a header. */
function datesIn(text: string): string[] {
  const cells = text.split(/\r?\n/).map((line) =>
    line
      .split(/[,;\t]/)[0]
      .replaceAll('"', "")
      .trim(),
  );
  return cells.filter((cell, line) => {
    if (/^\d{4}-\d\d-\d\d$/.test(cell)) return true;
    if (cell === "" || cell.startsWith("#") || (line === 0 && !/\d/.test(cell))) return false;
    throw new DomainError("BAD_DATE", `Line ${line + 1} does not start with a date. Write it as YYYY-MM-DD.`);
  });
}

async function setHolidays(code: string, file: string, flags: ClientFlags): Promise<void> {
  const dates = datesIn(new TextDecoder().decode(await readInput(file)));
  show(flags, (await new Client(flags).request(SET_HOLIDAYS, { code, dates })).saved);
}

async function remove(code: string, flags: ClientFlags): Promise<void> {
  const { deleted } = await new Client(flags).request(DELETE, { code });
  print(flags, { json: { deleted }, rows: [["deleted"], [deleted]], text: `Deleted ${deleted}.` });
}

export function addExchangeCommands(program: Command): void {
  const addExample = "volgraph exchange add XWAR --time-zone Europe/Warsaw --open 09:00 --close 17:00";
  const exchange = program
    .command("exchange")
    .description("list exchanges, add your own, and set holidays")
    .examples("volgraph exchange list", addExample);
  clientCommand(exchange, "list")
    .description("list the exchanges")
    .examples("volgraph exchange list --csv")
    .action(async (flags: ClientFlags) => show(flags, await allNodes(new Client(flags), LIST)));
  clientCommand(exchange, "add <code>")
    .description("add an exchange, or replace one that you added")
    .requiredOption("--time-zone <zone>", "an IANA name, such as Europe/Warsaw")
    .requiredOption("--open <time>", "HH:MM in local time")
    .requiredOption("--close <time>", "HH:MM in local time")
    .option("--name <name>", "a name for people")
    .option("--weekend <days>", "such as fri,sat or none (default: sat,sun)", weekendValue)
    .examples(addExample)
    .action(add);
  clientCommand(exchange, "holidays <code> <file>")
    .description("replace an exchange's holiday list with a file of dates, one YYYY-MM-DD a line")
    .examples("volgraph exchange holidays XLON holidays.csv")
    .action(setHolidays);
  clientCommand(exchange, "delete <code>")
    .description("delete an exchange that you added")
    .examples("volgraph exchange delete XWAR")
    .action(remove);
}
