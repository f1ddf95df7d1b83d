import { setTimeout as sleep } from "node:timers/promises";
import type { Client } from "../../cli/client.ts";
import { DomainError } from "../../domain/errors.ts";
import type { Random } from "../../domain/numerics/random.ts";

/** A stream of one kind of work, with its own record of what the server has accepted. */
export interface Work {
  /** Between steps. */
  readonly pauseMs: number;
  step(): Promise<void>;
  /** After the last kill: waits for the work to end, and compares the store with the record. */
  check(): Promise<{ summary: string; faults: string[] }>;
}

/** How long a server may stay away, or accepted work unfinished after the last kill. */
export const PATIENCE_MS = 300_000;

type Variables = Record<string, unknown>;
type Page<Node> = { page: { nodes: Node[]; pageInfo: { hasNextPage: boolean; endCursor: string | null } } };

/** A user who calls any of the APIs. A kill may make one UNAVAILABLE; any other error ends the soak. */
export class Caller {
  readonly random: Random;
  readonly #clients: readonly Client[];

  constructor(clients: readonly Client[], random: Random) {
    this.#clients = clients;
    this.random = random;
  }

  /** Null where no answer came, so that the request may or may not have taken effect. */
  async once<Data>(query: string, variables?: Variables): Promise<Data | null> {
    try {
      return await this.#clients[this.random.integer(this.#clients.length)].request<Data>(query, variables);
    } catch (error) {
      if (error instanceof DomainError && error.code === "UNAVAILABLE") return null;
      throw error;
    }
  }

  async insist<Data>(query: string, variables?: Variables): Promise<Data> {
    for (const end = Date.now() + PATIENCE_MS; Date.now() < end; await sleep(250)) {
      const data = await this.once<Data>(query, variables);
      if (data) return data;
    }
    throw new Error(`No API answers ${query}`);
  }

  /** Every node of a connection, such as `jobs`, which may lie within a field, such as `index(symbol: "A")`. */
  async all<Node>(connection: string, selection: string, within?: string): Promise<Node[]> {
    const page = `page: ${connection}(first: 50, after: $after) { nodes { ${selection} } pageInfo { hasNextPage endCursor } }`;
    const query = `query ($after: String) { ${within ? `within: ${within} { ${page} }` : page} }`;
    const nodes: Node[] = [];
    for (let after: string | null = null, more = true; more; ) {
      const data: Page<Node> & { within?: Page<Node> } = await this.insist(query, { after });
      const { page } = data.within ?? data;
      nodes.push(...page.nodes);
      ({ hasNextPage: more, endCursor: after } = page.pageInfo);
    }
    return nodes;
  }
}
