import { createHmac } from "node:crypto";
import http from "node:http";
import https from "node:https";
import type { Alert } from "../../../db/queries/alerts.ts";
import { formatDay } from "../../../domain/calendar/day.ts";
import type { AlertKind } from "../../../domain/limits/alerts.ts";
import type { Config } from "../../config.ts";

// Standard Webhooks 1.0.0, with symmetric signatures.

type Webhook = NonNullable<Config["webhook"]>;

const TIMEOUT_SECONDS = 20;
const TYPES: Record<AlertKind, string> = {
  BREACH: "limit.breached",
  STALE: "limit.stale",
  UNCHECKED: "limit.unchecked",
};

/** Of what never changes in an alert, so that every try sends the same. */
function bodyOf(alert: Alert): string {
  const { id, kind, message, limitName, portfolioName, symbol, day, figure, threshold, currency } = alert;
  const date = day === null ? null : formatDay(day);
  const data = { id, kind, message, limitName, portfolioName, symbol, date, figure, threshold, currency };
  return JSON.stringify({ type: TYPES[kind], timestamp: alert.createdAt, data });
}

/** One signature for each secret, so that a secret can be replaced without a gap. */
function headersOf({ secrets }: Webhook, id: string, body: string): http.OutgoingHttpHeaders {
  const timestamp = Math.floor(Date.now() / 1000);
  const sign = (secret: string) =>
    createHmac("sha256", Buffer.from(secret.slice("whsec_".length), "base64"))
      .update(`${id}.${timestamp}.${body}`)
      .digest("base64");
  return {
    "content-type": "application/json",
    "user-agent": "volgraph",
    "webhook-id": id,
    "webhook-timestamp": timestamp,
    "webhook-signature": secrets.map((secret) => `v1,${sign(secret)}`).join(" "),
  };
}

export interface Rebuff {
  /** Any reader of alerts sees it, so it holds neither the address nor the reply. */
  readonly error: string;
  /** The receiver wants no more. */
  readonly isFinal?: boolean;
  readonly retryAfterSeconds?: number;
}

function secondsIn(retryAfter = ""): number {
  return (/^\d+$/.test(retryAfter) ? Number(retryAfter) : (Date.parse(retryAfter) - Date.now()) / 1000) || 0;
}

/** Null where the receiver took it. With node:http, which follows no redirect and sends the address's credentials. */
export function post(webhook: Webhook, alert: Alert, signal: AbortSignal): Promise<Rebuff | null> {
  const url = new URL(webhook.url);
  const body = bodyOf(alert);
  const options = { method: "POST", headers: headersOf(webhook, alert.id, body), signal, agent: false };
  return new Promise((resolve) => {
    const end = (outcome: Rebuff | null) => {
      resolve(outcome);
      clearTimeout(timer);
      request.destroy();
    };
    const timer = setTimeout(end, 1000 * TIMEOUT_SECONDS, { error: `No answer within ${TIMEOUT_SECONDS} seconds.` });
    const request = (url.protocol === "https:" ? https : http).request(url, options, ({ statusCode = 0, headers }) => {
      const rebuff = { error: `HTTP ${statusCode}.`, isFinal: statusCode === 410 };
      end(
        statusCode >= 200 && statusCode < 300
          ? null
          : { ...rebuff, retryAfterSeconds: secondsIn(headers["retry-after"]) },
      );
    });
    request.on("error", ({ code }: NodeJS.ErrnoException) => end({ error: `No connection (${code}).` })).end(body);
  });
}
