import { EventEmitter } from "node:events";
import type { Store } from "./store.ts";

/** Publishing and subscribing within this process. */
export function localChannels(): Pick<Store, "publish" | "subscribe"> {
  const emitter = new EventEmitter().setMaxListeners(0);
  return {
    publish: (channel, message) => void emitter.emit(channel, message),
    subscribe(channel, listener) {
      emitter.on(channel, listener);
      return () => void emitter.off(channel, listener);
    },
  };
}
