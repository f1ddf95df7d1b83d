import { change } from "../../api/client.ts";
import { useQuery } from "../../api/use-query.ts";
import { moment } from "../../format.ts";
import {
  AcknowledgeAlertsDocument,
  type AlertKind,
  AlertsDocument,
  OpenAlertsDocument,
  ResendAlertDocument,
} from "../../generated/graphql.ts";
import { Action, Ask } from "../../parts/action.tsx";
import { Badge } from "../../parts/badges.tsx";
import { QueryCard } from "../../parts/card.tsx";
import { Field } from "../../parts/fields.tsx";
import { Empty } from "../../parts/states.tsx";
import { Pager } from "../../parts/table.tsx";
import { asSentence } from "../../sentence.ts";
import type { TabProps } from "./book.ts";

/** A browser holds six connections to a server, so alerts are polled and not subscribed to. */
const POLL_MS = 5_000;

const KINDS: Record<AlertKind, string> = { BREACH: "Breach", STALE: "Stale data", UNCHECKED: "Unchecked" };

/** Those that nobody has acknowledged. */
function useOpenAlerts(name: string) {
  const { totalCount = 0, nodes = [] } =
    useQuery(OpenAlertsDocument, { name }, { poll: POLL_MS }).data?.portfolio?.alerts ?? {};
  return { totalCount, ids: nodes.map(({ id }) => id) };
}

export function AlertCount({ name }: { name: string }) {
  const { totalCount } = useOpenAlerts(name);
  return totalCount > 0 && <Badge tone="bad">{totalCount}</Badge>;
}

function Acknowledge({ ids, label }: { ids: string[]; label: string }) {
  return (
    <Ask
      label={label}
      title={label}
      submit={({ text }) => change(AcknowledgeAlertsDocument, { ids, note: text("note") })}
    >
      <Field label="Note (optional)" name="note" />
    </Ask>
  );
}

export function AlertsTab({ book: { name }, params: { after } }: TabProps) {
  const { ids } = useOpenAlerts(name);
  return (
    <QueryCard
      title="Alerts"
      note="Raised when a limit is breached or cannot be relied on. The newest first."
      query={useQuery(AlertsDocument, { name, after }, { poll: POLL_MS })}
      pick={({ portfolio }) => (portfolio?.alerts.nodes.length ? portfolio.alerts : null)}
      missing={<Empty title="No alerts">Limits are set on the tab Risk.</Empty>}
      tools={ids.length > 1 && <Acknowledge ids={ids} label={`Acknowledge all ${ids.length}`} />}
    >
      {({ nodes, pageInfo }) => (
        <>
          <ul className="alerts">
            {nodes.map(({ id, kind, message, createdAt, endedAt, acknowledgedAt, acknowledgedBy, note, delivery }) => (
              <li key={id}>
                <div>
                  <Badge tone={endedAt ? "plain" : kind === "BREACH" ? "bad" : "warn"}>{KINDS[kind]}</Badge>{" "}
                  {asSentence(message)}
                  <small>
                    Raised {moment(createdAt)} · {endedAt ? `over since ${moment(endedAt)}` : "still holds"}
                    {acknowledgedAt &&
                      ` · acknowledged by ${acknowledgedBy} ${moment(acknowledgedAt)}${note ? `: ${note}` : ""}`}
                    {delivery &&
                      delivery.status !== "DELIVERED" &&
                      ` · not delivered${delivery.lastError ? `: ${delivery.lastError}` : " yet"}`}
                  </small>
                </div>
                {delivery?.status === "FAILED" && (
                  <Action act={() => change(ResendAlertDocument, { id })}>Send again</Action>
                )}
                {!acknowledgedAt && <Acknowledge ids={[id]} label="Acknowledge" />}
              </li>
            ))}
          </ul>
          <Pager after={after} pageInfo={pageInfo} />
        </>
      )}
    </QueryCard>
  );
}
