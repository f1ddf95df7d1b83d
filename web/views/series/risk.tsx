import { hasReturns, type Series } from "../../api/use-catalog.ts";
import { useQuery } from "../../api/use-query.ts";
import { annualised, counted, NONE, percent, share, shortPercent } from "../../format.ts";
import { IndexRiskDocument, type TailMethod, TrafficLightDocument } from "../../generated/graphql.ts";
import { Light } from "../../parts/badges.tsx";
import { QueryCard, Tiles } from "../../parts/card.tsx";
import { ConfidenceMenu, HorizonMenu, ParamDate, ParamMenu } from "../../parts/controls.tsx";
import { Notices } from "../../parts/notices.tsx";
import type { Params } from "../../state/place.ts";

const TAILS = [
  ["", "Blended"],
  ["FILTERED_HISTORICAL", "Filtered historical"],
  ["EXTREME_VALUE", "Extreme value"],
  ["SKEW_T", "Skew-t"],
  ["NORMAL", "Normal"],
] as const;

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
        `Over ${counted(risk.horizon, "day")} from the close of ${risk.originDate} · ${risk.model}, the default model`
      }
      query={query}
      pick={() => risk}
      tools={
        <div className="controls">
          <ConfidenceMenu value={confidence} />
          <HorizonMenu value={horizon} />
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
              [`VaR ${shortPercent(found.confidence)}`, percent(found.valueAtRiskShare), "A loss, as a share of value"],
              [`ES ${shortPercent(found.confidence)}`, percent(found.expectedShortfallShare), "Mean loss beyond VaR"],
              ["Volatility", share(annualised(found.volatility / Math.sqrt(found.horizon))), "Annualised"],
              hasLight && [
                "Traffic light",
                light ? <Light key="light" light={light} /> : NONE,
                tested.error ? "The series is too short to test" : "Breaches of the 99% VaR",
              ],
            ]}
          />
          <Notices notices={found.notices} />
        </>
      )}
    </QueryCard>
  );
}
