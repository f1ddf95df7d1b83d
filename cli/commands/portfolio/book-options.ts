import { InvalidArgumentError, Option } from "commander";
import { DomainError } from "../../../domain/errors.ts";
import type { Command } from "../../command.ts";
import type { ModelSpec, PortfolioMethod, PositionInput } from "../../generated/graphql.ts";
import { modelValue } from "../../model-option.ts";
import { type ClientFlags, clientCommand, enumValue, numberValue } from "../../options.ts";
import { methodOption } from "./risk-report.ts";

// What the commands that ask about a stored portfolio share.

export interface BookFlags extends ClientFlags {
  readonly asOf?: string;
  readonly trade?: PositionInput[];
}

export interface BookRiskFlags extends BookFlags {
  readonly confidence?: number;
  readonly horizon?: number;
  readonly method?: string;
  readonly model?: ModelSpec;
}

const NUMBERS = ["quantity", "value", "dv01", "multiplier"];

/** Reads "SPX,value=-250000" or "currency=EUR,quantity=5000". The symbol is first, since it may hold a sign, as ZC=F does. */
export function addTrade(text: string, earlier: readonly PositionInput[] = []): PositionInput[] {
  const fields: Record<string, string | number> = {};
  const tags: { key: string; value: string }[] = [];
  text.split(",").forEach((part, place) => {
    const [, name = "", value = ""] = /^([^=]*)=(.*)$/s.exec(part.trim()) ?? [];
    if (name in fields) throw new InvalidArgumentError(`It gives ${name} twice.`);
    if (NUMBERS.includes(name)) fields[name] = numberValue(value);
    else if (name === "currency") fields[name] = value;
    else if (name.startsWith("tag.")) tags.push({ key: name.slice("tag.".length), value });
    else if (place === 0) fields.symbol = part.trim();
    else
      throw new InvalidArgumentError(
        `After the symbol come ${NUMBERS.join("=, ")}=, currency= or tag.KEY=, and numbers have no commas.`,
      );
  });
  if (!NUMBERS.some((name) => name in fields)) {
    throw new InvalidArgumentError("Write it as SYMBOL,value=N or SYMBOL,quantity=N or SYMBOL,dv01=N.");
  }
  return [...earlier, { ...fields, tags }];
}

export const tradeOption = () =>
  new Option(
    "--trade <position>",
    "add a position, unsaved: SPX,value=-250000 or ES,quantity=-3,multiplier=50; may be repeated",
  ).argParser(addTrade);

export const holdingModelOption = () =>
  new Option(
    "--model <model>",
    "each holding's model: pooled, a GARCH such as gjr, or pretrained:checkpoint=TITLE (default: pooled)",
  ).argParser(modelValue);

export function bookCommand(portfolios: Command, usage: string): Command {
  return clientCommand(portfolios, usage).option("--as-of <date>", "the last date to use").addOption(tradeOption());
}

export function bookRiskCommand(portfolios: Command, usage: string): Command {
  return bookCommand(portfolios, usage)
    .option("--confidence <level>", "0.99 is a 99% VaR (default: 0.99)", numberValue)
    .option("--horizon <days>", "days of its calendar ahead (default: 1)", numberValue)
    .addOption(methodOption())
    .addOption(holdingModelOption());
}

export const bookVariables = ({ asOf, trade }: BookFlags) => ({ asOf, trades: trade });

export function bookRiskVariables(flags: BookRiskFlags) {
  const { confidence, horizon, model } = flags;
  return { ...bookVariables(flags), confidence, horizon, model, method: enumValue<PortfolioMethod>(flags.method) };
}

/** The portfolio of a reply. */
export function found<Portfolio>(name: string, { portfolio }: { portfolio?: Portfolio | null }): Portfolio {
  if (portfolio) return portfolio;
  throw new DomainError("UNKNOWN_PORTFOLIO", `There is no portfolio ${JSON.stringify(name)}.`);
}
