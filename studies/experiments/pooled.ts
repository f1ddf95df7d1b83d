import { parseDay } from "../../domain/calendar/day.ts";
import type { StudyContext } from "../harness.ts";
import { CUT_OFF, type Group, heldOutMarkets, REHEARSAL_FROM, REPEATED, rehearsalMarkets } from "../pooled-series.ts";
import { breachTable, dailyRiskTable, type Entry, gainTable, shapeTable } from "../pooled-tables.ts";
import { type Candidate, FORMER_DEFAULT, walk } from "../pooled-walk.ts";

const CANDIDATES: readonly Candidate[] = [
  { label: "Pooled", simulated: true },
  { label: "Pooled, closes only", model: { pooled: { closesOnly: true } } },
  { label: "MF2-GARCH", model: { mf2: {} }, tail: "AGE_WEIGHTED", simulated: true },
  {
    label: "EGARCH skew-t",
    model: { garch: { process: "EGARCH", distribution: "SKEW_T" } },
    tail: "AGE_WEIGHTED",
    simulated: true,
  },
  { ...FORMER_DEFAULT, simulated: true },
];

/** The default model and its rivals, on series and days that neither its design nor its weights have seen. */
export default async function pooled({ dataDir, quick, printTable }: StudyContext) {
  const markets = await (quick ? rehearsalMarkets : heldOutMarkets)(dataDir);
  const from = parseDay(quick ? REHEARSAL_FROM : CUT_OFF);
  const all: Entry[] = [];
  for (const candidate of CANDIDATES) {
    const walks = [];
    for (const { history } of markets) walks.push(await walk(candidate, history, from));
    all.push({ label: candidate.label, walks });
  }
  const among = (isIn: (group: Group) => boolean) =>
    all.map(({ label, walks }) => ({ label, walks: walks.filter((_, i) => isIn(markets[i].group)) }));
  const simulated = (entries: Entry[]) => entries.filter((_, i) => CANDIDATES[i].simulated);
  const base = CANDIDATES.length - 1;

  const entries = among((group) => group !== REPEATED);
  const rivals = entries.slice(0, base).map((entry) => [entry, entries[base]] as const);
  printTable(`Gain in QLIKE over ${FORMER_DEFAULT.label}`, gainTable(rivals, true));
  const byGroup = [...new Set(markets.map(({ group }) => group))].flatMap((group) => {
    const own = among((each) => each === group);
    return own.slice(0, 2).map((entry) => [{ ...entry, label: `${group}: ${entry.label}` }, own[base]] as const);
  });
  printTable("The same, by kind of series", gainTable(byGroup));
  printTable(`One-day risk on ${entries[0].walks.length} series, at 99% / 95%`, dailyRiskTable(entries));
  printTable("Breaches beyond one day, in percent", breachTable(simulated(entries)));
  const broad = among((group) => group === "Indices" || group === "Funds and commodities");
  printTable(
    "Indices, funds and commodities: 95% VaR / 99% VaR / 99% ES in volatilities",
    shapeTable(simulated(broad)),
  );
}
