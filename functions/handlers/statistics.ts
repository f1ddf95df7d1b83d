import {
  archLm,
  autocorrelations,
  ljungBox,
  partialAutocorrelations,
} from "../../domain/diagnostics/autocorrelation.ts";
import {
  diagnosticsOf,
  dynamicsOfFit,
  inSampleOf,
  newsImpactOf,
  qqPlotOf,
} from "../../domain/diagnostics/fit-report.ts";
import { momentsOf } from "../../domain/diagnostics/series-statistics.ts";
import { augmentedDickeyFuller, type UnitRootOptions } from "../../domain/diagnostics/unit-root.ts";

interface Values {
  readonly values: Float64Array;
}

interface Lagged extends Values {
  readonly lags: number;
}

export const statisticsHandlers = {
  fitDiagnostics: diagnosticsOf,
  fitDynamics: dynamicsOfFit,
  fitInSample: inSampleOf,
  fitNewsImpact: newsImpactOf,
  fitQqPlot: qqPlotOf,
  seriesMoments: ({ values }: Values) => momentsOf(values),
  seriesUnitRoot: (input: Values & UnitRootOptions) => augmentedDickeyFuller(input.values, input),
  seriesArchLm: ({ values, lags }: Lagged) => archLm(values, lags),
  seriesLjungBox: ({ values, lags, squared }: Lagged & { squared: boolean }) =>
    ljungBox(squared ? values.map((value) => value * value) : values, lags),
  seriesCorrelogram({ values, lags }: Lagged) {
    const acf = autocorrelations(values, lags);
    return { acf, pacf: partialAutocorrelations(acf) };
  },
};
