// A webhook's receiver on loopback, for tests and the soak. It verifies with the reference library of Standard Webhooks.
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { Webhook } from "standardwebhooks";

export interface Received {
  readonly id: string;
  readonly body: string;
  /** By each of the two secrets. */
  readonly isVerified: boolean;
  /** Null where it got no answer. */
  readonly status: number | null;
}

export interface Receiver {
  /** The settings of a server that is to send here. */
  readonly env: Record<string, string>;
  readonly received: readonly Received[];
  /** Each answers one request. Then it is 204. */
  readonly answers: Received["status"][];
  close(): void;
}

export async function startReceiver(): Promise<Receiver> {
  const secrets = [24, 64].map((bytes) => `whsec_${randomBytes(bytes).toString("base64")}`);
  const received: Received[] = [];
  const answers: Received["status"][] = [];
  const server = createServer(async (request, response) => {
    const body = await text(request).catch(() => null);
    if (body === null) return;
    const headers = request.headers as Record<string, string>;
    const isVerified = secrets.every((secret) => {
      try {
        return new Webhook(secret).verify(body, headers) !== undefined;
      } catch {
        return false;
      }
    });
    const [status = 204] = answers.splice(0, 1);
    received.push({ id: headers["webhook-id"], body, isVerified, status });
    if (status !== null) response.writeHead(status, { location: "/elsewhere" }).end();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/alerts`;
  return {
    env: { VOLGRAPH_WEBHOOK_URL: url, VOLGRAPH_WEBHOOK_SECRET: secrets.join(",") },
    received,
    answers,
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}
