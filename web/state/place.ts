import { createStore } from "./store.ts";

export type View =
  | "portfolio"
  | "overview"
  | "index"
  | "backtest"
  | "study"
  | "network"
  | "network-backtest"
  | "scenarios"
  | "jobs"
  | "panel";
export type Params = Readonly<Partial<Record<string, string>>>;

/** Where the user is, as in `#/index?symbol=SPX`. The fragment holds it all, so every state has a link. */
function readPlace(): { view: string; params: Params } {
  const [, view, query] = /^#?\/?([^?]*)\??(.*)$/.exec(location.hash) ?? [];
  return { view: view || "portfolio", params: Object.fromEntries(new URLSearchParams(query)) };
}

export const place = createStore(readPlace());
addEventListener("hashchange", () => place.set(readPlace()));

export function linkTo(view: View, params: Params = {}): string {
  const query = new URLSearchParams(Object.entries(params).flatMap(([name, value]) => (value ? [[name, value]] : [])));
  return `#/${view}${query.size > 0 ? `?${query}` : ""}`;
}

export function go(link: string, { replace = false } = {}): void {
  history[replace ? "replaceState" : "pushState"](null, "", link);
  place.set(readPlace());
}

/** Changes some parameters of this view. Such a change is no step of the history, unless it is to be `kept`. */
export function adjust(changes: Params, { kept = false } = {}): void {
  const { view, params } = place.get();
  go(linkTo(view as View, { ...params, ...changes }), { replace: !kept });
}
