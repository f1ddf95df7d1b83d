/** On whose behalf work is done. */
export interface Party {
  /** The id of an API key, or the client's address on a server without keys. */
  readonly caller: string;
  /** One request, or one run of a job. */
  readonly request: string;
  /** Who is held to one share: the key, or the request where callers cannot be told apart. */
  readonly owner: string;
}

/** Lines that are served in turn. The one served last goes behind all that have come since. */
class Rota<Line> {
  readonly lines = new Map<string, Line>();
  #last?: string;

  /** The first item that `take` finds, going round the lines. */
  serve<Item>(take: (line: Line) => Item | undefined, isEmpty: (line: Line) => boolean): Item | undefined {
    const last = this.#last === undefined ? undefined : this.lines.get(this.#last);
    if (this.#last !== undefined && last !== undefined) {
      this.lines.delete(this.#last);
      this.lines.set(this.#last, last);
    }
    this.#last = undefined;
    for (const [name, line] of this.lines) {
      const item = take(line);
      if (item === undefined) continue;
      if (isEmpty(line)) this.lines.delete(name);
      else this.#last = name;
      return item;
    }
    return undefined;
  }
}

/** Callers take turns, and so do the requests of each. The items of one request keep their order. */
export class FairQueue<Item extends { readonly party: Party }> {
  readonly #callers = new Rota<Rota<Item[]>>();

  get isEmpty(): boolean {
    return this.#callers.lines.size === 0;
  }

  add(item: Item): void {
    const { caller, request } = item.party;
    const requests = this.#callers.lines.get(caller) ?? new Rota<Item[]>();
    const items = requests.lines.get(request) ?? [];
    items.push(item);
    requests.lines.set(request, items);
    this.#callers.lines.set(caller, requests);
  }

  /** The next item, passing over the requests whose first item is not `ready`. */
  take(ready: (item: Item) => boolean = () => true): Item | undefined {
    const firstOf = (items: Item[]) => (ready(items[0]) ? items.shift() : undefined);
    return this.#callers.serve(
      (requests) => requests.serve(firstOf, (items) => items.length === 0),
      (requests) => requests.lines.size === 0,
    );
  }
}
