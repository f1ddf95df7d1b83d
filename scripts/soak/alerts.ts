import { setTimeout as sleep } from "node:timers/promises";
import { formatDay } from "../../domain/calendar/day.ts";
import type { Receiver } from "../receiver.ts";
import type { Deployment } from "./deployment.ts";
import { Prices } from "./prices.ts";
import { type Caller, PATIENCE_MS, type Work } from "./work.ts";

const BOOK = "Soaked";
/** The book's VaR is always over the first. Its loss is beyond its VaR on the days of a crash, and all others are gains. */
const LIMITS = [
  { portfolio: BOOK, name: "risk", measure: "VALUE_AT_RISK", amount: 1 },
  { portfolio: BOOK, name: "loss", measure: "LOSS_BEYOND_VAR" },
];
/** Crashes are rare enough for the VaR to have calmed down before the next. */
const [CRASH, CRASH_EVERY] = [-0.3, 30];
/** Should a crash not have been beyond the VaR after all, no alert is owed for it. */
const VAR_BEFORE = `query ($asOf: Date) { portfolio(name: "${BOOK}") { risk(asOf: $asOf) { valueAtRiskShare } } }`;

interface Alert {
  readonly id: string;
  readonly kind: string;
  readonly limitName: string;
  readonly date: string | null;
  readonly message: string;
  readonly acknowledgedAt: string | null;
  readonly delivery: { status: string } | null;
}

const SELECTION = "id kind limitName date message acknowledgedAt delivery { status }";

function deliveryFaults(alerts: readonly Alert[], { received }: Receiver): string[] {
  const ofAlerts = alerts.flatMap(({ id, delivery }) => {
    const tries = received.filter((each) => each.id === id);
    if (delivery?.status !== "DELIVERED") return `Alert ${id} has the delivery ${delivery?.status}.`;
    if (!tries.some(({ status }) => status === 204)) return `Alert ${id} counts as delivered, and never arrived.`;
    return tries.every(({ body, isVerified }) => isVerified && body === tries[0].body)
      ? []
      : `Alert ${id} came with a bad signature, or with different bodies.`;
  });
  const strays = received.filter(({ id }) => !alerts.some((alert) => alert.id === id));
  return [...ofAlerts, ...strays.map(({ id }) => `The webhook got ${id}, which is no stored alert.`)];
}

/** Adds a day at each step, waits for the queue to check it, and acknowledges an alert. The webhook fails now and then. */
export async function alertWork(caller: Caller, { receiver }: Deployment): Promise<Work> {
  const prices = new Prices(caller, ["WATCHED"], 300);
  const owed = new Set<string>();
  const acknowledged: string[] = [];
  const crashes: number[] = [];
  const latest = () => formatDay(prices.days.at(-1) as number);
  prices.addDay(0.005);
  await caller.insist(...prices.importOf());
  await caller.insist("mutation ($input: SavePortfolioInput!) { savePortfolio(input: $input) { name } }", {
    input: { name: BOOK, currency: "USD", positions: [{ symbol: "WATCHED", value: 1e6 }] },
  });
  for (const input of LIMITS) {
    await caller.insist("mutation ($input: SaveLimitInput!) { saveLimit(input: $input) { id } }", { input });
    // The prices are of long ago.
    owed.add(`${input.name} STALE null`);
  }
  owed.add(`risk BREACH ${latest()}`);

  async function untilChecked(): Promise<void> {
    for (const end = Date.now() + PATIENCE_MS; Date.now() < end; await sleep(200)) {
      const limits = await caller.all<{ check: { date: string | null } | null }>("limits", "check { date }");
      if (limits.every(({ check }) => check?.date === latest())) return;
    }
    throw new Error(`The close of ${latest()} was imported, and the limits were not checked.`);
  }

  return {
    pauseMs: 300,
    async step() {
      const isCrash = prices.days.length % CRASH_EVERY === 2;
      if (isCrash) crashes.push(prices.days.length);
      prices.addDay(isCrash ? CRASH : 0.002 + 0.01 * caller.random.uniform());
      if (caller.random.uniform() < 0.1) receiver.answers.push(503);
      await caller.insist(...prices.importOf(1));
      owed.add(`risk BREACH ${latest()}`);
      await untilChecked();
      const { alerts } = await caller.insist<{ alerts: { nodes: Alert[] } }>("{ alerts(first: 1) { nodes { id } } }");
      const ids = alerts.nodes.map(({ id }) => id);
      if (await caller.once("mutation ($ids: [ID!]!) { acknowledgeAlerts(ids: $ids) { id } }", { ids })) {
        acknowledged.push(...ids);
      }
    },
    async check() {
      receiver.answers.length = 0;
      for (const row of crashes) {
        const { portfolio } = await caller.insist<{ portfolio: { risk: { valueAtRiskShare: number } } }>(VAR_BEFORE, {
          asOf: formatDay(prices.days[row - 1]),
        });
        if (portfolio.risk.valueAtRiskShare < -CRASH) owed.add(`loss BREACH ${formatDay(prices.days[row])}`);
      }
      const all = () => caller.all<Alert>("alerts", SELECTION);
      const isPending = ({ delivery }: Alert) => delivery?.status === "PENDING";
      for (const end = Date.now() + PATIENCE_MS; Date.now() < end && (await all()).some(isPending); )
        await sleep(1_000);
      const alerts = await all();
      // Kills that cut a check off again and again are rightly an alert.
      const lapses = alerts.filter(({ kind, message }) => kind === "UNCHECKED" && /function host/.test(message));
      const keys = alerts
        .filter((alert) => !lapses.includes(alert))
        .map((each) => `${each.limitName} ${each.kind} ${each.date}`);
      const timesOf = (key: string) => keys.filter((each) => each === key).length;
      const faults = [
        ...[...new Set([...owed, ...keys])]
          .filter((key) => timesOf(key) !== Number(owed.has(key)))
          .map((key) => `The alert "${key}" is stored ${timesOf(key)} times, and is owed ${Number(owed.has(key))}.`),
        ...acknowledged
          .filter((id) => !alerts.some((alert) => alert.id === id && alert.acknowledgedAt))
          .map((id) => `The acknowledgement of alert ${id} is gone.`),
        ...deliveryFaults(alerts, receiver),
      ];
      const repeats = receiver.received.filter(({ status }) => status === 204).length - alerts.length;
      const summary =
        `alerts: ${owed.size} owed, ${keys.length} stored, and ${lapses.length} about a function host that was away; ` +
        `${receiver.received.length} posts to the webhook, ${repeats} of them repeats under the same id`;
      return { summary, faults };
    },
  };
}
