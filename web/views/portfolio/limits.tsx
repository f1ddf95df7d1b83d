import { useState } from "react";
import { change } from "../../api/client.ts";
import { useQueries, useQuery } from "../../api/use-query.ts";
import { counted, type Money, percent } from "../../format.ts";
import {
  DeleteLimitDocument,
  type LimitStatus,
  LimitsDocument,
  type PositionInput,
  TradedRiskDocument,
} from "../../generated/graphql.ts";
import { Ask } from "../../parts/action.tsx";
import { Badge, type Tone } from "../../parts/badges.tsx";
import { Card, QueryCard } from "../../parts/card.tsx";
import { Notices } from "../../parts/notices.tsx";
import { Failure, unlessEmpty } from "../../parts/states.tsx";
import { type Column, Table } from "../../parts/table.tsx";
import { asSentence } from "../../sentence.ts";
import type { TabProps } from "./book.ts";
import { type Limit, SetLimit } from "./limit-form.tsx";

const STATES: Record<LimitStatus, readonly [text: string, tone: Tone]> = {
  WITHIN: ["Within", "good"],
  BREACHED: ["Breached", "bad"],
  STALE: ["Stale data", "warn"],
  UNCHECKED: ["Unchecked", "warn"],
  PENDING: ["Checking", "plain"],
};

/** Limits are checked in the background, as data arrive. */
const POLL_MS = { pending: 1_000, settled: 30_000 };

function useLimits(name: string) {
  const [isPending, setIsPending] = useState(false);
  const query = useQuery(LimitsDocument, { name }, { poll: isPending ? POLL_MS.pending : POLL_MS.settled });
  const limits = query.data?.portfolio?.limits.nodes ?? [];
  if (isPending !== limits.some(({ status }) => status === "PENDING")) setIsPending(!isPending);
  return { query, limits };
}

interface Reading {
  readonly limit: Limit;
  readonly figure?: number | null;
  readonly threshold?: number | null;
  readonly utilisation?: number | null;
  readonly status?: LimitStatus;
  readonly remark?: string;
}

function Meter({ used }: { used?: number | null }) {
  const tone = (used ?? 0) > 1 ? "bad" : (used ?? 0) > 0.8 ? "warn" : "good";
  return (
    <>
      {percent(used, 0)}
      <span className={`bars meter ${tone}`} aria-hidden="true">
        <span style={{ width: `${100 * Math.min(1, used ?? 0)}%` }} />
      </span>
    </>
  );
}

function Readings({ rows, money, more }: { rows: readonly Reading[]; money: Money; more?: Column<Reading> }) {
  return (
    <Table
      rows={rows}
      first={100}
      columns={[
        {
          name: "Limit",
          show: ({ limit, remark }) => (
            <>
              {limit.name}
              {limit.description !== limit.name && <small className="whole">{limit.description}</small>}
              {remark && <small className="whole">{asSentence(remark)}</small>}
            </>
          ),
        },
        { name: "Figure", value: ({ figure }) => figure, format: money.plain },
        { name: "At most", value: ({ threshold }) => threshold, format: money.plain },
        {
          name: "Used",
          value: (row) => row.utilisation,
          format: percent,
          bars: true,
          show: (row) => <Meter used={row.utilisation} />,
        },
        {
          name: "Status",
          show: ({ status = "PENDING" }) => <Badge tone={STATES[status][1]}>{STATES[status][0]}</Badge>,
        },
        more ?? false,
      ]}
    />
  );
}

export function Limits({ book, money }: TabProps) {
  const { query, limits } = useLimits(book.name);
  const rows = limits.map((limit): Reading => {
    const { check } = limit;
    const remark = limit.status === "UNCHECKED" ? check?.summary : undefined;
    return { limit, ...check, status: limit.status, remark };
  });
  const [latest] = limits
    .flatMap(({ check }) => check?.date ?? [])
    .sort()
    .reverse();
  const stale = [
    ...new Map(limits.flatMap(({ check }) => check?.staleSeries ?? []).map((each) => [each.symbol, each])).values(),
  ];
  const [oldest] = stale.toSorted((a, b) => a.lastDate.localeCompare(b.lastDate));
  const others =
    stale.length > 1 ? `, and ${stale.length - 1} more series ${stale.length > 2 ? "lag" : "lags"} too` : "";
  const message = `The data are stale: ${oldest?.symbol} has no close after ${oldest?.lastDate}${others}.`;
  const edits = ({ limit }: Reading) => (
    <span className="advice">
      <SetLimit book={book} limit={limit} />
      <Ask
        label="Delete"
        look="link"
        title={`Delete ${limit.name}?`}
        submit={() => change(DeleteLimitDocument, { id: limit.id })}
      >
        <p>Its past alerts stay.</p>
      </Ask>
    </span>
  );
  return (
    <QueryCard
      title="Limits"
      note={
        latest
          ? `At the close of ${latest}, each by its own settings. They are checked whenever data or positions change.`
          : undefined
      }
      query={query}
      pick={() => unlessEmpty(rows)}
      missing={
        <p className="muted">None is set. A limit is checked whenever data arrive, and its breach raises an alert.</p>
      }
      tools={<SetLimit book={book} />}
    >
      {() => (
        <>
          <Readings rows={rows} money={money} more={{ name: "", show: edits }} />
          <Notices notices={stale.length > 0 ? [{ code: "STALE_END", message }] : []} />
        </>
      )}
    </QueryCard>
  );
}

/** The limits on the whole portfolio's VaR or ES, as they would stand after some trades. */
export function TradedLimits({ book: { name }, money, trades }: TabProps & { trades: PositionInput[] }) {
  const { limits } = useLimits(name);
  const tried = limits.filter(
    ({ measure, symbol, tag }) => ["VALUE_AT_RISK", "EXPECTED_SHORTFALL"].includes(measure) && !symbol && !tag,
  );
  const queries = useQueries(
    TradedRiskDocument,
    tried.map(({ confidence, horizon }) => ({ name, confidence, horizon, trades })),
    { keep: true },
  );
  if (limits.length === 0) return null;
  const rows = tried.map((limit, i): Reading => {
    const risk = queries[i].error ? undefined : queries[i].data?.portfolio?.risk;
    if (!risk) return { limit, status: queries[i].error && "UNCHECKED" };
    const figure = limit.measure === "VALUE_AT_RISK" ? risk.valueAtRisk : risk.expectedShortfall;
    const threshold = limit.amount ?? (limit.share ?? 0) * risk.value;
    // An amount in another currency, or a share of nothing, cannot be judged.
    if (threshold <= 0 || limit.status === "UNCHECKED") return { limit, figure, status: "UNCHECKED" };
    const kept = limit.check?.staleSeries.length ? "STALE" : "WITHIN";
    return {
      limit,
      figure,
      threshold,
      utilisation: figure / threshold,
      status: figure > threshold ? "BREACHED" : kept,
    };
  });
  const untried = limits.length - tried.length;
  return (
    <Card
      title="Limits after the trades"
      note={
        untried > 0 &&
        `Not tried here, and checked once the trades are saved: ${counted(untried, "limit")} on a part, a stress test or a day's loss.`
      }
      queries={queries}
    >
      {rows.length > 0 && <Readings rows={rows} money={money} />}
      <Failure error={queries.find(({ error }) => error)?.error} />
    </Card>
  );
}
