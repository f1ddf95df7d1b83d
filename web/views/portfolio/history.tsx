import { useQuery } from "../../api/use-query.ts";
import { breachChart, inMoney } from "../../charts/breaches.ts";
import { Chart } from "../../charts/chart.tsx";
import { plotChart } from "../../charts/plot.ts";
import { count, counted, daysBefore, fixed, shortPercent } from "../../format.ts";
import { PortfolioHistoryDocument } from "../../generated/graphql.ts";
import { Badge } from "../../parts/badges.tsx";
import { Card, QueryCard, Tiles } from "../../parts/card.tsx";
import { ConfidenceMenu, ParamDate } from "../../parts/controls.tsx";
import { Notices } from "../../parts/notices.tsx";
import { Empty } from "../../parts/states.tsx";
import { Table } from "../../parts/table.tsx";
import { linkTo } from "../../state/place.ts";
import { latestClose, type TabProps } from "./book.ts";

/** Each day is a measurement of its own, so the tab opens on a quarter. */
const USUAL_DAYS = 92;

export function HistoryTab({ book, measure: { name, confidence }, money, params }: TabProps) {
  const { to } = params;
  const latest = to ?? latestClose(book);
  const from = params.from ?? (latest && daysBefore(latest, USUAL_DAYS));
  const query = useQuery(PortfolioHistoryDocument, { name, confidence, from, to });
  const history = query.data?.portfolio?.history;
  const days = history?.days ?? [];
  const dates = days.map(({ date }) => date);
  const judged = days.filter(({ profit }) => profit != null);
  const breaches = days.flatMap(({ exceeded }, t) => (exceeded ? [t] : []));
  const level = shortPercent(confidence);
  // A day's profit is judged by the risk of the evening before.
  const covered = {
    dates,
    returns: days.map(({ profit }) => profit),
    valueAtRisk: days.map(({ change }) => change?.previous),
    violationIndices: breaches,
  };
  return (
    <>
      <QueryCard
        title="Profit against VaR"
        note={`The positions as they were held on each day, and the one-day ${level} VaR of the evening before`}
        query={query}
        pick={() => history}
        tools={
          <div className="controls">
            <ConfidenceMenu value={confidence} />
            <ParamDate label="From" name="from" usual={from} />
            <ParamDate label="To" name="to" />
          </div>
        }
      >
        {({ notices }) => (
          <>
            {judged.length === 0 ? (
              <Empty title="These positions have no past yet">
                Give the day since which they are held under{" "}
                <a href={linkTo("portfolio", { name, tab: "positions" })}>Positions</a>, or{" "}
                <a href={linkTo("portfolio", { name, tab: "backtest" })}>backtest</a> them.
              </Empty>
            ) : (
              <>
                <Tiles
                  tiles={[
                    [
                      "Profit",
                      money.signed(judged.reduce((sum, day) => sum + (day.profit ?? 0), 0)),
                      `Over ${counted(judged.length, "day")}`,
                    ],
                    [
                      "Worst day",
                      money.signed(Math.min(...judged.map((day) => day.profit ?? 0))),
                      "Without trades and deposits",
                    ],
                    ["Breaches", count(breaches.length), `${fixed(judged.length * (1 - confidence), 1)} were expected`],
                  ]}
                />
                <Chart
                  label={`Profit against the ${level} VaR: ${name}`}
                  figure={breachChart(covered, inMoney(money))}
                  height={300}
                />
              </>
            )}
            <Notices notices={notices} />
          </>
        )}
      </QueryCard>
      {judged.length > 0 && (
        <div className="pair top">
          <Card title="Value" note="At each close, with trades and deposits" queries={[query]}>
            <Chart
              label={`Value by date: ${name}`}
              figure={plotChart({
                plots: [{ name: "Value", x: dates, y: days.map(({ value }) => value) }],
                formats: [money.plain, money.short],
              })}
            />
          </Card>
          <Card title="Days" note="The latest first. VaR and ES are for the next day." queries={[query]}>
            <Table
              rows={days.toReversed()}
              first={7}
              file={`History of ${name}`}
              columns={[
                {
                  name: "Date",
                  value: ({ date }) => date,
                  show: ({ date, exceeded }) => (
                    <>
                      {date} {exceeded && <Badge tone="bad">Breach</Badge>}
                    </>
                  ),
                },
                { name: "Profit", value: (day) => day.profit, format: money.signed },
                { name: "VaR", value: (day) => day.valueAtRisk, format: money.plain },
                { name: "ES", value: (day) => day.expectedShortfall, format: money.plain },
              ]}
            />
          </Card>
        </div>
      )}
    </>
  );
}
