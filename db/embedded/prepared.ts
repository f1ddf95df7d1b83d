import { type PGlite, parse, protocol, type QueryOptions, type Results, type Transaction } from "@electric-sql/pglite";
import { LRUCache } from "lru-cache";

export type PgliteSession = Pick<Transaction, "query" | "exec">;

type Messages = Parameters<typeof parse.parseResults>[0];

interface Statement {
  readonly name: string;
  readonly parameterTypes: readonly number[];
  /** The message that describes its rows, if it has any. */
  readonly columns: Messages;
  runs: number;
}

const { serialize } = protocol;

/** A single statement that reads or writes rows. */
const PREPARABLE = /^\s*(select|insert|update|delete|with)\b[^;]{0,16000};?\s*$/i;
const CHANGES_TABLES = /\b(create|alter|drop)\b/i;
const MOST_STATEMENTS = 200;
// A plan that is kept suits the tables as they were. It is made anew after so many runs, and after a slow one.
const MOST_RUNS = 200;
const SLOW_MS = 20;

/** PGlite parses and plans a statement each time, which for a short one is most of its cost. This keeps both. */
export class PreparedStatements {
  readonly #client: PGlite;
  readonly #toClose: string[] = [];
  readonly #kept = new LRUCache<string, Statement>({
    max: MOST_STATEMENTS,
    dispose: ({ name }) => this.#toClose.push(name),
  });
  #made = 0;

  constructor(client: PGlite) {
    this.#client = client;
  }

  /** Stands for a transaction of the client, or else for the client itself. */
  session(tx?: Transaction): PgliteSession {
    const client = this.#client;
    // A transaction may yet undo its changes to the tables, so it keeps no statement after one.
    let changedTables = false;
    const isPreparable = (text: string) => !(tx && (tx.closed || changedTables)) && PREPARABLE.test(text);
    const plain = async <Value>(text: string, run: (session: PgliteSession) => Promise<Value>) => {
      if (!CHANGES_TABLES.test(text)) return run(tx ?? client);
      changedTables = true;
      return run(tx ?? client).finally(() => this.#kept.clear());
    };
    const prepared = <Row>(text: string, values: unknown[], options?: QueryOptions) => {
      const run = () => client.runExclusive(() => this.#run<Row>(text, values, options));
      return tx ? run() : client._checkReady().then(() => client._runExclusiveTransaction(run));
    };
    return {
      query: (text, values = [], options) =>
        isPreparable(text) ? prepared(text, values, options) : plain(text, (on) => on.query(text, values, options)),
      exec: async (text, options) =>
        isPreparable(text)
          ? [await prepared<Results["rows"][0]>(text, [], options)]
          : plain(text, (on) => on.exec(text, options)),
    };
  }

  async #run<Row>(text: string, values: unknown[], options?: QueryOptions): Promise<Results<Row>> {
    const { parsers, serializers } = this.#client;
    let isWorthKeeping = false;
    try {
      for (const name of this.#toClose.splice(0)) await this.#send(serialize.close({ type: "S", name }));
      const statement = this.#kept.get(text) ?? (await this.#prepare(text));
      const written = values.map((value, i) =>
        value == null ? null : (serializers[statement.parameterTypes[i]] ?? String)(value),
      );
      const startedAt = performance.now();
      await this.#send(serialize.bind({ statement: statement.name, values: written }));
      const rows = await this.#send(serialize.execute({}));
      isWorthKeeping = ++statement.runs < MOST_RUNS && performance.now() - startedAt < SLOW_MS;
      return parse.parseResults(statement.columns.concat(rows), parsers, options)[0] as Results<Row>;
    } finally {
      if (!isWorthKeeping) this.#kept.delete(text);
      // Outside a transaction, this commits.
      await this.#send(serialize.sync());
    }
  }

  async #prepare(text: string): Promise<Statement> {
    const name = `s${this.#made++}`;
    await this.#send(serialize.parse({ name, text }));
    const description = await this.#send(serialize.describe({ type: "S", name }));
    const parameterTypes = parse.parseDescribeStatementResults(description);
    const columns = description.filter((message) => message.name === "rowDescription");
    const statement = { name, parameterTypes, columns, runs: 0 };
    this.#kept.set(text, statement);
    return statement;
  }

  /** The files are the operating system's own, so there is nothing to copy to them. */
  #send(message: Uint8Array): Promise<Messages> {
    return this.#client.execProtocolStream(message, { syncToFs: false });
  }
}
