import { InvalidArgumentError, Option } from "commander";
import { LOSSES } from "../domain/forecasting/losses.ts";
import { enumValue } from "./options.ts";

/** Reads one of an enum's values in any letter case, with dashes or underscores. */
export function oneOf<Value extends string>(values: readonly Value[]): (text: string) => Value {
  return (text) => {
    const value = values.find((each) => each === enumValue(text));
    if (value) return value;
    throw new InvalidArgumentError(`It must be one of ${values.join(", ")}.`);
  };
}

/** A flag whose help lists the values of its enum. */
export function enumOption(flags: string, description: string, values: readonly string[]): Option {
  return new Option(flags, `${description}: ${values.join(", ")}`).argParser(oneOf(values));
}

export const lossOption = () => enumOption("--loss <loss>", "rank by a loss of the forecasts", LOSSES);

export const riskLossOption = () =>
  enumOption("--risk-loss <loss>", "rank by a loss of the risk figures", ["QUANTILE", "FISSLER_ZIEGEL"]).conflicts(
    "loss",
  );
