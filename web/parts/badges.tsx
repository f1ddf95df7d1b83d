import type { ReactNode } from "react";
import { useCatalog } from "../api/use-catalog.ts";
import { inWords } from "../format.ts";
import type { TrafficLightZone } from "../generated/graphql.ts";
import { linkTo } from "../state/place.ts";

export type Tone = "plain" | "good" | "warn" | "bad" | "accent";

export function Badge({ tone = "plain", children }: { tone?: Tone; children: ReactNode }) {
  return <span className={`badge ${tone}`}>{children}</span>;
}

export interface Named {
  readonly symbol: string;
  readonly simulated: boolean;
}

export function SeriesName({ series: { symbol, simulated }, linked = false }: { series: Named; linked?: boolean }) {
  return (
    <span className="series">
      {linked ? <a href={linkTo("index", { symbol })}>{symbol}</a> : <bdi>{symbol}</bdi>}{" "}
      {simulated && <Badge>Simulated</Badge>}
    </span>
  );
}

/** A held series, or cash. */
export function HoldingName({ symbol, currency }: { symbol?: string | null; currency?: string }) {
  const simulated = useCatalog().data?.find((series) => series.symbol === symbol)?.simulated ?? false;
  return symbol ? <SeriesName series={{ symbol, simulated }} linked /> : currency ? `${currency} cash` : "Cash";
}

/** The first of some series, and how many follow. There are `count` in all, where only the first few are given. */
export function SeriesNames({ series, count = series.length }: { series: readonly Named[]; count?: number }) {
  if (series.length === 0) return null;
  const [first] = series;
  const simulated = series.filter((each) => each.simulated).length;
  const some = count > series.length ? `At least ${simulated}` : simulated;
  return (
    <span className="series">
      <bdi>{first.symbol}</bdi>
      {count > 1 && ` and ${count - 1} more`}{" "}
      {simulated > 0 && <Badge>{simulated < count ? `${some} simulated` : "Simulated"}</Badge>}
    </span>
  );
}

const TONES: Record<TrafficLightZone, Tone> = { GREEN: "good", YELLOW: "warn", RED: "bad" };

/** The zone is written out, since colour alone does not reach everyone. */
export function Light({ light }: { light: { zone: TrafficLightZone; violations: number; days: number } }) {
  return (
    <span className="light">
      <Badge tone={TONES[light.zone]}>{inWords(light.zone)}</Badge>{" "}
      <span className="muted">
        {light.violations} in {light.days}
      </span>
    </span>
  );
}
