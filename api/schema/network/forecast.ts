import type { ForecastInput, OpenForecast } from "../../../domain/network/next-open.ts";
import { forecastsOf } from "../../services/network/views.ts";
import { builder, COMPUTED } from "../builder.ts";
import { NoticeType } from "../common.ts";
import { NetworkType } from "./network.ts";

const InputType = builder.objectRef<ForecastInput>("LinkedClose").implement({
  description: "A linked market's close that enters a forecast.",
  fields: (t) => ({
    symbol: t.exposeString("symbol", { description: "The source." }),
    lag: t.exposeInt("lag", { description: "1 is its latest close before the open." }),
    date: t.expose("day", { type: "Date", description: "The date of the close, in the source's own time zone." }),
    closesAt: t.field({
      type: "DateTime",
      description: "The instant of the close.",
      resolve: ({ closesAt }) => new Date(closesAt),
    }),
    residual: t.exposeFloat("residual", {
      nullable: true,
      description: "Its surprise on that day, in standard deviations. Null while the close is not in the data.",
    }),
    contribution: t.exposeFloat("contribution", {
      description: "What it adds to `expectedReturn`, as a signed log return.",
    }),
  }),
});

const OpenForecastType = builder.objectRef<OpenForecast>("OpenForecast").implement({
  description: "A market's close-to-close return, forecast before its open from whatever has closed by then.",
  fields: (t) => ({
    symbol: t.exposeString("symbol", { description: "The market." }),
    date: t.expose("day", { type: "Date", description: "The session that is forecast." }),
    opensAt: t.field({
      type: "DateTime",
      description: "The instant of its open. No later close is used.",
      resolve: ({ opensAt }) => new Date(opensAt),
    }),
    expectedReturn: t.exposeFloat("expectedReturn", {
      description: "A signed log return: `ownMean` plus each close's contribution.",
    }),
    ownMean: t.exposeFloat("ownMean", { description: "The signed log return that its ARMA mean expects by itself." }),
    volatility: t.exposeFloat("volatility", {
      description: "Its GARCH volatility for the day, in log-return units.",
    }),
    closes: t.expose("inputs", { type: [InputType], description: "One for each link into this market." }),
    notices: t.expose("notices", {
      type: [NoticeType],
      description: "Reasons to take it with care, beyond those of its spillover network.",
    }),
  }),
});

builder.objectField(NetworkType, "forecasts", (t) =>
  t.field({
    ...COMPUTED,
    type: [OpenForecastType],
    description:
      "NAR-GARCH only: each market's forecast before its open. The parameters stay fixed, and closes after the " +
      "sample are used as far as they precede that open.",
    args: {
      date: t.arg({
        type: "Date",
        description:
          "A date after the sample; markets that are shut then are left out. If left out, each market's first session after it.",
      }),
    },
    resolve: (network, { date }, context) => forecastsOf(context, network, date ?? null),
  }),
);
