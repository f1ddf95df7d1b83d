import { DomainError } from "../../../domain/errors.ts";
import { deletePortfolio, renamePortfolio } from "../../services/portfolio/portfolios.ts";
import { savePortfolio } from "../../services/portfolio/save.ts";
import { builder, COMPUTED } from "../builder.ts";
import { DecimalMarkType } from "../series/enums.ts";
import { bytesOf } from "../upload.ts";
import { PortfolioRef } from "./portfolio.ts";
import { PositionInput } from "./positions.ts";

const SavePortfolioInput = builder.inputType("SavePortfolioInput", {
  description: "A whole portfolio. Give one of `positions`, `file` and `csv`.",
  fields: (t) => ({
    name: t.string({ required: true, description: "Saving under an existing name makes a new revision." }),
    currency: t.string({ required: true, description: "The ISO 4217 code to count money in, such as USD." }),
    calendar: t.string({
      description:
        "WEEKDAYS, EVERY_DAY, or an exchange's code such as XNYS. If left out, that of the last revision, or WEEKDAYS.",
    }),
    effectiveFrom: t.field({
      type: "Date",
      description: "The first day at whose close these positions were held. If left out, today in UTC.",
    }),
    positions: t.field({
      type: [PositionInput],
      description: "All of them: up to 2,000 by default, and it may be none.",
    }),
    file: t.field({ type: "File", description: "CSV or xlsx, as a broker or a spreadsheet writes it." }),
    csv: t.string({ description: "A file's text." }),
    symbolColumn: t.string({
      description: "The header of the symbols, where it cannot be recognised, or its position from 1.",
    }),
    quantityColumn: t.string({ description: "The header of the quantities, or its position from 1." }),
    valueColumn: t.string({
      description:
        "The header of the market values in the portfolio's currency, or its position from 1. Named alone, they serve in place of any quantities.",
    }),
    decimalMark: t.field({ type: DecimalMarkType, description: "Where no number in the file settles it." }),
    encoding: t.string({ description: "Such as windows-1250, where the file is neither UTF-8 nor UTF-16." }),
    sheet: t.string({ description: "The name of a workbook's sheet; the first with positions if left out." }),
  }),
});

builder.mutationFields((t) => ({
  savePortfolio: t.field({
    ...COMPUTED,
    type: PortfolioRef,
    description:
      "Stores a portfolio, or its next revision. Saving the same again changes nothing. " +
      "Bad input saves nothing, and its error names the row.",
    args: { input: t.arg({ type: SavePortfolioInput, required: true, description: "The portfolio." }) },
    async resolve(_root, { input }, context) {
      const { name, currency, calendar, effectiveFrom, positions, file, csv, ...options } = input;
      if ([positions, file, csv].filter((source) => source != null).length !== 1) {
        throw new DomainError("NO_POSITIONS", "Give one of `positions`, `file` and `csv`.");
      }
      const [misplaced] = Object.entries(options).find(([, value]) => positions && value != null) ?? [];
      if (misplaced) throw new DomainError("NOT_A_FILE", `\`${misplaced}\` is for a file, not for \`positions\`.`);
      const source = positions ? { positions } : { bytes: await bytesOf(context, input), options };
      return savePortfolio(context, { name, currency, calendar, effectiveFrom, source });
    },
  }),
  renamePortfolio: t.field({
    type: PortfolioRef,
    description: "Gives a portfolio another name. Its revisions go with it.",
    args: {
      name: t.arg.string({ required: true, description: "Its name now." }),
      newName: t.arg.string({ required: true, description: "A name that no other portfolio has." }),
    },
    resolve: (_root, { name, newName }, context) => renamePortfolio(context, name, newName),
  }),
  deletePortfolio: t.field({
    type: PortfolioRef,
    description: "Removes a portfolio with its revisions and limits, and frees its name. Its series and alerts stay.",
    args: { name: t.arg.string({ required: true, description: "The portfolio to remove." }) },
    resolve: (_root, { name }, context) => deletePortfolio(context, name),
  }),
}));
