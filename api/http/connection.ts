import { setMaxListeners } from "node:events";
import type { ServerResponse } from "node:http";
import type { ClientConnection } from "../context.ts";

type WatchKey = (onLost: (refusal: Error) => void) => () => void;

/** The connection behind a reply, and the signal that is aborted when its work is to be dropped. */
export function connect(
  response: ServerResponse,
  watchKey: WatchKey,
): { connection: ClientConnection; signal: AbortSignal } {
  const work = new AbortController();
  // Every call that the request has under way listens to it.
  setMaxListeners(0, work.signal);
  const closeListeners: (() => void)[] = [];
  let isOpen = true;
  response.once("close", () => {
    isOpen = false;
    if (!response.writableFinished) work.abort();
    for (const listener of closeListeners) listener();
  });
  const onClose = (listener: () => void) => (isOpen ? void closeListeners.push(listener) : listener());
  const connection: ClientConnection = {
    address: response.socket?.remoteAddress ?? "unknown",
    isOpen: () => isOpen,
    onClose,
    dropWork: () => work.abort(),
    hangUp: () => void response.destroy(),
    onKeyLost: (listener) => onClose(watchKey(listener)),
  };
  return { connection, signal: work.signal };
}
