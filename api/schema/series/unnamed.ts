import { discardData, holdData, lendData } from "../../services/unnamed.ts";
import { builder, COMPUTED } from "../builder.ts";
import { AnalysisType, IndexType } from "../refs.ts";
import { SeriesKindType } from "./enums.ts";

const DataInput = builder.inputType("DataInput", {
  description: "One series as parallel columns, in which null is a missing value. It is read as a file would be.",
  fields: (t) => {
    const column = (description: string) => t.floatList({ required: { list: false, items: false }, description });
    return {
      values: t.floatList({
        required: { list: true, items: false },
        description: "Closes or levels as quoted, or returns in the units of `kind`.",
      }),
      dates: t.field({
        type: ["Date"],
        description: "If left out, the rows are oldest first, and stand for the weekdays from 1800 on.",
      }),
      kind: t.field({
        type: SeriesKindType,
        description: "If left out, prices; plain returns and yields are recognised, with a notice.",
      }),
      open: column("The opening prices."),
      high: column("The highest prices."),
      low: column("The lowest prices."),
      realizedVariance: column("In squared log-return units per day."),
      label: t.string({ description: 'What notices call it; "data" if left out.' }),
      exchange: t.string({ description: "Market identifier code, such as XNYS." }),
      currency: t.string({ description: "What the prices are in: an ISO 4217 code, or GBX for pence." }),
    };
  },
});

AnalysisType.implement({ description: "Unnamed data, for the length of one query." });

builder.queryField("analyse", (t) =>
  t.field({
    ...COMPUTED,
    type: AnalysisType,
    description: "The risk and statistics of data that are sent with the query. Nothing is stored.",
    args: { data: t.arg({ type: DataInput, required: true, description: "The series." }) },
    resolve: (_root, { data }, context) => lendData(context, data),
  }),
);

builder.mutationFields((t) => ({
  holdData: t.field({
    ...COMPUTED,
    type: [IndexType],
    description:
      "Holds unnamed data for jobs, each under a `symbol` that any job takes and no list shows. The same data get " +
      "the same symbol. A day after they were last sent they go, with their jobs and their results without a title.",
    args: {
      data: t.arg({ type: [DataInput], required: true, description: "The series, which come back in this order." }),
    },
    resolve: (_root, { data }, context) => holdData(context, data),
  }),
  discardData: t.stringList({
    description:
      "Has unnamed data go now, or for those that a job is working on, soon after it ends. Returns the symbols that " +
      "were still held.",
    args: { symbols: t.arg.stringList({ required: true, description: "From `holdData`." }) },
    resolve: (_root, { symbols }, context) => discardData(context, symbols),
  }),
}));
