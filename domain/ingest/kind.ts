import { DomainError, type Notice } from "../errors.ts";
import { quantile } from "../numerics/statistics.ts";
import { isReturnKind, type Series, type SeriesKind } from "../series/series.ts";
import { option } from "./options.ts";

/** The typical size of a daily return of anything traded, in natural units and in percent. */
const NATURAL = { least: 0.0015, most: 0.04 };
const PERCENT = { least: 0.15, most: 5 };
/** A daily volatility of 10%. */
const LARGE_VARIANCE = 0.01;

const present = (values: Float64Array) => values.filter(Number.isFinite);
const typicalSize = (values: Float64Array) =>
  quantile(
    values.map(Math.abs).filter((size) => size > 0),
    0.5,
  );

/** Prices and levels keep their sign for long; returns change it about every other day. */
function looksLikeReturns(values: Float64Array): boolean {
  const signed = values.filter((value) => value !== 0);
  const turns = signed.filter((value, t) => value * signed[t - 1] < 0).length;
  return signed.length >= 8 ? turns >= signed.length / 4 : turns > 0 && values.every((value) => Math.abs(value) < 3);
}

const askForKind = (fault: string) =>
  new DomainError(
    "AMBIGUOUS_KIND",
    `${fault} Set ${option("kind")} to RETURN (0.01 is 1%), PERCENT_RETURN (1 is 1%) or LEVEL.`,
  );

function kindOfReturns(
  symbol: string,
  returns: Float64Array,
  given: SeriesKind,
  inPercent: boolean,
  notices: Notice[],
): SeriesKind {
  const size = typicalSize(returns);
  const isIn = ({ least, most }: typeof NATURAL) => size >= least && size <= most;
  if (returns.length >= 8 && returns.every((value) => value > 0.5)) {
    throw new DomainError(
      "WRONG_KIND",
      `The returns of ${symbol} are all above 0.5, like prices. Set ${option("kind")} to PRICE or LEVEL.`,
    );
  }
  if (isReturnKind(given) && !(inPercent && given === "RETURN")) {
    if (given === "RETURN" ? size > PERCENT.least : size < NATURAL.most) {
      const other = given === "RETURN" ? "PERCENT_RETURN" : "RETURN";
      const message = `A typical return of ${symbol} is ${size.toPrecision(2)}, which is odd for ${given}. Should ${option("kind")} be ${other}?`;
      notices.push({ code: "UNUSUAL_SCALE", message });
    }
    return given;
  }
  const kind = inPercent || isIn(PERCENT) ? "PERCENT_RETURN" : isIn(NATURAL) ? "RETURN" : null;
  if (!kind) throw askForKind(`${symbol} has returns, not prices, and their size does not settle their unit.`);
  const unit = kind === "RETURN" ? "0.01 is 1%" : "1 is 1%";
  notices.push({
    code: "KIND_INFERRED",
    message: `${symbol} was read as ${kind}, where ${unit}. If not, set ${option("kind")}.`,
  });
  return kind;
}

/**
 * Gives a series its kind, and returns their natural unit. PRICE is what a user gets by saying nothing, so values
 * that are plainly returns overrule it. `inPercent` says that the header or the cells carry a percent sign.
 */
export function withKind(data: Omit<Series, "kind">, given: SeriesKind, inPercent: boolean, notices: Notice[]): Series {
  const { symbol, columns } = data;
  const { close, logReturn, realizedVariance } = columns;
  if (realizedVariance && typicalSize(realizedVariance) > LARGE_VARIANCE) {
    const message =
      `A typical realized variance of ${symbol} is ${typicalSize(realizedVariance).toPrecision(2)}. Models expect ` +
      "squared log returns per day, where a volatility of 1% is 0.0001.";
    notices.push({ code: "UNUSUAL_SCALE", message });
  }
  if (!logReturn) {
    if (close && given === "PRICE" && looksLikeReturns(present(close))) {
      throw askForKind(`The values of ${symbol} keep changing sign, so they are not prices.`);
    }
    return { ...data, kind: given };
  }
  const { logReturn: _, ...rest } = columns;
  if (given === "LEVEL") return { ...data, kind: given, columns: { ...rest, close: logReturn } };
  const kind = kindOfReturns(symbol, present(logReturn), given, inPercent, notices);
  return {
    ...data,
    kind,
    columns: { ...rest, logReturn: kind === "RETURN" ? logReturn : logReturn.map((value) => value / 100) },
  };
}
