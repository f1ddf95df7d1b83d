import { hasReturns, type Series } from "../../api/use-catalog.ts";
import { useQuery } from "../../api/use-query.ts";
import { counted, inWords, NONE, percent, share, shortPercent, significant } from "../../format.ts";
import {
  IndexRiskDocument,
  type IndexRiskQuery,
  type TailMethod,
  TrafficLightDocument,
} from "../../generated/graphql.ts";
import { QueryCard, type Tile, Tiles } from "../../parts/card.tsx";
import { ConfidenceMenu, HorizonMenu, ParamDate, ParamMenu } from "../../parts/controls.tsx";
import { Notices } from "../../parts/notices.tsx";
import { annualised, PERIODS, periods, volatilityUnit } from "../../periods.ts";
import { asSentence } from "../../sentence.ts";
import type { Params } from "../../state/place.ts";

const TAILS = [
  ["", "Default"],
  ["FILTERED_HISTORICAL", "Filtered historical"],
  ["EXTREME_VALUE", "Extreme value"],
  ["SKEW_T", "Skew-t"],
  ["NORMAL", "Normal"],
] as const;

function tilesOf(risk: NonNullable<IndexRiskQuery["index"]>["risk"]): Tile[] {
  const { rise, frequency } = risk;
  const level = shortPercent(risk.confidence);
  const volatility = annualised(risk.volatility / Math.sqrt(risk.horizon), frequency);
  if (rise) {
    return [
      [
        `Fall, VaR ${level}`,
        significant(risk.valueAtRisk),
        `In its own points; ES ${significant(risk.expectedShortfall)}`,
      ],
      [
        `Rise, VaR ${level}`,
        significant(rise.valueAtRisk),
        `In its own points; ES ${significant(rise.expectedShortfall)}`,
      ],
      ["Volatility", significant(volatility), `${volatilityUnit(frequency)}, in its own points`],
    ];
  }
  return [
    [`VaR ${level}`, percent(risk.valueAtRiskShare), "A loss, as a share of value"],
    [`ES ${level}`, percent(risk.expectedShortfallShare), "Mean loss beyond VaR"],
    ["Volatility", share(volatility), volatilityUnit(frequency)],
  ];
}

export function SeriesRisk({ series, params: { from, asOf, ...params } }: { series: Series; params: Params }) {
  const { symbol } = series;
  const [confidence, horizon] = [Number(params.confidence ?? 0.99), Number(params.horizon ?? 1)];
  const tail = params.tail as TailMethod | undefined;
  const query = useQuery(IndexRiskDocument, { symbol, confidence, horizon, from, asOf, tail }, { keep: true });
  const risk = query.error ? undefined : query.data?.index?.risk;
  // The light is of the whole series as it is now.
  const hasLight = hasReturns(series) && !from && !asOf && !tail;
  const tested = useQuery(TrafficLightDocument, { symbol }, { skip: !risk || !hasLight });
  const light = tested.data?.index?.trafficLight;
  return (
    <QueryCard
      title="Risk"
      note={
        risk &&
        `Over ${periods(risk.horizon, risk.frequency)} from the close of ${risk.originDate} · ${risk.model}, the default model`
      }
      query={query}
      pick={() => risk}
      tools={
        <div className="controls">
          <ConfidenceMenu value={confidence} />
          <HorizonMenu value={horizon} noun={PERIODS[series.frequency].noun} />
          <ParamMenu label="Tail" name="tail" options={TAILS} value={tail ?? ""} />
          <ParamDate label="From" name="from" />
          <ParamDate label="As of" name="asOf" />
        </div>
      }
    >
      {(found) => (
        <>
          <Tiles
            tiles={[
              ...tilesOf(found),
              hasLight && [
                "Traffic light",
                light ? inWords(light.zone) : NONE,
                light
                  ? `99% VaR breached ${counted(light.violations, "time")} in ${light.days}`
                  : asSentence(tested.error?.message ?? "Testing…"),
              ],
            ]}
          />
          <Notices notices={found.notices} />
        </>
      )}
    </QueryCard>
  );
}
