import { once } from "node:events";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { DomainError } from "../../domain/errors.ts";

export interface Listener {
  readonly port: number;
  readonly url: string;
  /** Until this is called, requests are told that the API is starting. */
  serve(handler: RequestListener): void;
  /** Takes no more connections, and ends once the requests under way are answered or `timeoutMs` has passed. */
  drain(timeoutMs: number): Promise<void>;
}

const whileStarting: RequestListener = (request, response) => {
  const errors = [{ message: "volgraph is starting.", extensions: { code: "UNAVAILABLE", reason: "STARTING" } }];
  const alive = request.url === "/healthz";
  response.writeHead(alive ? 200 : 503, { "content-type": "application/json", "retry-after": "1" });
  response.end(JSON.stringify(alive ? { status: "ok" } : { errors }));
};

/** Takes the port at once, so that a clash shows before the slow part of starting. */
export async function listen(host: string, port: number): Promise<Listener> {
  let handler = whileStarting;
  const server = createServer({ keepAliveTimeout: 65_000 }, (request, response) => handler(request, response));
  try {
    await once(server.listen(port, host), "listening");
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const message =
      code === "EADDRINUSE"
        ? `Port ${port} is already in use. Stop what is listening there, or choose another --port.`
        : `Cannot listen on ${host} port ${port} (${code}). Choose another --host or --port.`;
    throw new DomainError("CANNOT_LISTEN", message);
  }
  const name = host === "0.0.0.0" || host === "::" ? "127.0.0.1" : host.includes(":") ? `[${host}]` : host;
  const bound = (server.address() as AddressInfo).port;
  return {
    port: bound,
    url: `http://${name}:${bound}`,
    async drain(timeoutMs) {
      const sweep = setInterval(() => server.closeIdleConnections(), 20);
      const deadline = setTimeout(() => server.closeAllConnections(), timeoutMs);
      await new Promise((resolve) => server.close(resolve));
      clearInterval(sweep);
      clearTimeout(deadline);
    },
    serve(ready) {
      handler = ready;
    },
  };
}
