import { useQueries } from "../../api/use-query.ts";
import { Chart } from "../../charts/chart.tsx";
import { colourAt } from "../../charts/palette.ts";
import { type Plot, plotChart } from "../../charts/plot.ts";
import { share, shortPercent } from "../../format.ts";
import {
  FitForecastDocument,
  FitVolatilityDocument,
  type FitVolatilityQuery,
  type Frequency,
} from "../../generated/graphql.ts";
import { HORIZON } from "../../models.ts";
import { Card } from "../../parts/card.tsx";
import { Overlay, overlaidOf } from "../../parts/controls.tsx";
import { Notices } from "../../parts/notices.tsx";
import { Empty, Failure, Loaded } from "../../parts/states.tsx";
import { annualised, volatilityUnit } from "../../periods.ts";
import type { Params } from "../../state/place.ts";

export interface Fit {
  readonly id: string;
  readonly name: string;
  readonly firstDate: string;
  readonly lastDate: string;
}

const STYLE = { formats: [share, shortPercent], fromZero: true } as const;
/** How many fitted periods lead up to the forecast. */
const LEAD_UP = 50;

/** The fitted volatility from a date on, annualised. */
function fittedFrom(data: FitVolatilityQuery | undefined, frequency: Frequency, from = "") {
  if (!data?.fittedModel?.inSample) return undefined;
  const { dates, volatility } = data.fittedModel.inSample;
  const start = dates.filter((date) => date < from).length;
  return { x: dates.slice(start), y: volatility.slice(start).map((each) => each && annualised(each, frequency)) };
}

/** A fit's volatility and forecast, with those of the series' `others` that are ticked laid over them. */
export function Volatility({
  fit,
  others,
  from,
  params,
}: {
  fit: Fit & { frequency: Frequency };
  others: readonly Fit[];
  from?: string;
  params: Params;
}) {
  const { frequency } = fit;
  const ticked = overlaidOf(
    others.map(({ id }) => id),
    params,
  );
  const fits = [fit, ...others.filter(({ id }) => ticked.includes(id))];
  const nameOf = ({ name, firstDate, lastDate }: Fit) =>
    [fit, ...others].filter((each) => each.name === name).length > 1 ? `${name}, ${firstDate} to ${lastDate}` : name;

  const fitted = useQueries(
    FitVolatilityDocument,
    fits.map(({ id }) => ({ id })),
  );
  const month = useQueries(
    FitForecastDocument,
    fits.map(({ id }) => ({ id, horizon: HORIZON })),
  );
  // A network that was fitted elsewhere may have been trained for less.
  const isShort = (i: number) => month[i].error?.reason === "HORIZON_NOT_TRAINED";
  const forecasts = useQueries(
    FitForecastDocument,
    fits.map(({ id }, i) => isShort(i) && { id, horizon: 1 }),
  ).map((day, i) => (isShort(i) ? day : month[i]));

  const past = fits.flatMap((each, i): Plot[] => {
    const points = fittedFrom(fitted[i].data, frequency, from);
    return points
      ? [{ name: nameOf(each), ...points, colour: colourAt(i), shape: fits.length > 1 ? "line" : "area" }]
      : [];
  });
  const ahead = fits.flatMap((each, i): Plot[] => {
    const { targetDates: x, returnVariance = [] } = forecasts[i].data?.fittedModel?.forecast ?? {};
    const y = returnVariance.map((variance) => annualised(Math.sqrt(variance), frequency));
    return x ? [{ name: fits.length > 1 ? nameOf(each) : "Forecast", x, y, colour: colourAt(i) }] : [];
  });
  const without = fits.filter((_, i) => fitted[i].data && !fitted[i].data.fittedModel?.inSample);
  const variance = forecasts[0].data?.fittedModel?.longRunVariance;
  const levels = variance ? [{ name: "Long run", value: annualised(Math.sqrt(variance), frequency) }] : [];

  return (
    <>
      <Overlay options={others.map((other) => [other.id, nameOf(other)])} ticked={ticked} />
      <div className="pair">
        <Card
          title="Volatility"
          note={`${volatilityUnit(frequency)}, as forecast at the close before`}
          queries={fitted}
        >
          <Loaded
            query={fitted[0]}
            pick={() => past[0]}
            missing={<Empty title="This model keeps no past volatility">GARCH and realized models do.</Empty>}
          >
            {() => (
              <>
                <Chart label="Fitted volatility" figure={plotChart({ plots: past, ...STYLE })} />
                {without.length > 0 && (
                  <p className="remark">No past volatility is kept by {without.map(nameOf).join(" or ")}.</p>
                )}
              </>
            )}
          </Loaded>
        </Card>
        <Card
          title="Forecast"
          note={`${volatilityUnit(frequency)}, for each step ahead${levels.map(({ value }) => `; in the long run it tends to ${share(value)}`)}`}
          queries={forecasts}
        >
          <Loaded query={forecasts[0]} pick={({ fittedModel }) => fittedModel?.forecast}>
            {({ notices }) => {
              const recent = fittedFrom(
                fitted[0].data,
                frequency,
                fitted[0].data?.fittedModel?.inSample?.dates.at(-LEAD_UP),
              );
              const plots: Plot[] = recent
                ? [{ name: "Fitted", ...recent, colour: "text", shape: "thin" }, ...ahead]
                : ahead;
              return (
                <>
                  <Chart label="Forecast volatility" figure={plotChart({ plots, levels, ...STYLE })} />
                  <Failure error={forecasts.find(({ error }) => error)?.error} />
                  <Notices notices={notices} />
                </>
              );
            }}
          </Loaded>
        </Card>
      </div>
    </>
  );
}
