import { hasReturns, type Series } from "../../api/use-catalog.ts";
import { useQuery } from "../../api/use-query.ts";
import { Chart } from "../../charts/chart.tsx";
import { plotChart } from "../../charts/plot.ts";
import { fixed, price, shortNumber, shortPercent, signedPercent } from "../../format.ts";
import { ComovementDocument, IndexHistoryDocument } from "../../generated/graphql.ts";
import { Card, QueryCard } from "../../parts/card.tsx";
import { Form, SymbolField } from "../../parts/fields.tsx";
import { Notices } from "../../parts/notices.tsx";
import { Empty, Loaded } from "../../parts/states.tsx";
import { adjust } from "../../state/place.ts";

interface Props {
  readonly series: Series;
  readonly from?: string;
  readonly to?: string;
}

export function History({ series, from, to }: Props) {
  const { symbol } = series;
  const query = useQuery(IndexHistoryDocument, { symbol, from, to }, { keep: true });
  const history = query.data?.index?.history;
  const x = history?.dates ?? [];
  const name = hasReturns(series) ? "Price" : "Level";
  const priceCard = (
    <QueryCard
      title={name}
      note={hasReturns(series) ? "At each close" : "As imported"}
      query={query}
      pick={() => history?.close}
      missing={<Empty title="This series has no prices" />}
    >
      {(y) => (
        <Chart
          label={`${name} of ${symbol}`}
          figure={plotChart({ plots: [{ name, x, y }], formats: [price, shortNumber] })}
        />
      )}
    </QueryCard>
  );
  if (!hasReturns(series)) return priceCard;
  return (
    <div className="pair">
      {priceCard}
      <QueryCard
        title="Returns"
        note="From close to close, as shares of value"
        query={query}
        pick={() => history?.logReturn?.map((value) => value && Math.expm1(value))}
        missing={<Empty title="This series has no returns" />}
      >
        {(y) => (
          <Chart
            label={`Returns of ${symbol}`}
            figure={plotChart({
              plots: [{ name: "Return", x, y, shape: "bars" }],
              formats: [signedPercent, shortPercent],
              fromZero: true,
            })}
          />
        )}
      </QueryCard>
    </div>
  );
}

export function Beta({ series: { symbol }, from = "", to, benchmark = "" }: Props & { benchmark?: string }) {
  const query = useQuery(ComovementDocument, { symbol, benchmark, to }, { skip: !benchmark });
  const next = query.data?.index?.comovement.next;
  return (
    <Card
      title="Beta through time"
      note={
        next
          ? `Next, a beta of ${fixed(next.beta)} and a correlation of ${fixed(next.correlation)}. From a DCC, fitted to all these dates.`
          : "How it moves with another series"
      }
      queries={benchmark ? [query] : undefined}
    >
      <Form key={benchmark} inline action="Compare" submit={({ text }) => adjust({ benchmark: text("benchmark") })}>
        <SymbolField label="Benchmark" name="benchmark" defaultValue={benchmark} />
      </Form>
      {benchmark && (
        <Loaded query={query} pick={({ index }) => index?.comovement}>
          {({ dates, beta, correlation, notices }) => {
            const start = dates.filter((date) => date < from).length;
            const plot = (name: string, values: number[]) => ({ name, x: dates.slice(start), y: values.slice(start) });
            const plots = [plot("Beta", beta), plot("Correlation", correlation)];
            return (
              <>
                <Chart
                  label={`${symbol} against ${benchmark}`}
                  figure={plotChart({ plots, formats: [fixed, shortNumber] })}
                />
                <Notices notices={notices} />
              </>
            );
          }}
        </Loaded>
      )}
    </Card>
  );
}
