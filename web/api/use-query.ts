import { useEffect, useState } from "react";
import { type Answer, type Operation, type Sent, send } from "./client.ts";
import { generation } from "./session.ts";

export interface Query<Data> extends Answer<Data> {
  readonly sent: Sent;
  readonly loading: boolean;
  reload(): void;
}

interface Options {
  /** Milliseconds from each answer to asking again. */
  readonly poll?: number;
  /** Show the answer to the previous variables until the new one comes, as under a slider. */
  readonly keep?: boolean;
}

type Held<Data> = Answer<Data> & { readonly key: string; readonly round: number };

/** One operation, asked once for each set of variables. `false` in place of a set asks nothing. */
export function useQueries<Data, Variables>(
  operation: Operation<Data, Variables>,
  variableSets: readonly (NoInfer<Variables> | false)[],
  { poll, keep = false }: Options = {},
): Query<Data>[] {
  const query = operation.toString().trim();
  const keys = variableSets.map((variables) => variables && JSON.stringify(variables));
  const allKeys = JSON.stringify(keys);
  const [held, setHeld] = useState<Record<number, Held<Data> | undefined>>({});
  const [reloads, setReloads] = useState(0);
  const round = generation.useValue() + reloads;

  useEffect(() => {
    const leaving = new AbortController();
    const timers: number[] = [];
    async function ask(key: string, i: number) {
      const answer = await send<Data>({ query, variables: JSON.parse(key) }, leaving.signal);
      if (leaving.signal.aborted) return;
      setHeld((others) => ({ ...others, [i]: { ...answer, key, round } }));
      if (poll && answer.error?.code !== "UNAUTHENTICATED") timers[i] = window.setTimeout(ask, poll, key, i);
    }
    for (const [i, key] of (JSON.parse(allKeys) as (string | false)[]).entries()) if (key) ask(key, i);
    return () => {
      leaving.abort();
      for (const timer of timers) clearTimeout(timer);
    };
  }, [query, allKeys, poll, round]);

  return keys.map((key, i) => {
    const answer = held[i]?.key === key ? held[i] : undefined;
    return {
      sent: { query, variables: variableSets[i] || {} },
      data: (keep ? held[i] : answer)?.data,
      error: answer?.error,
      loading: Boolean(key) && answer?.round !== round,
      reload: () => setReloads((count) => count + 1),
    };
  });
}

export function useQuery<Data, Variables>(
  operation: Operation<Data, Variables>,
  variables: NoInfer<Variables>,
  { skip = false, ...options }: Options & { readonly skip?: boolean } = {},
): Query<Data> {
  return useQueries(operation, [!skip && variables], options)[0];
}

/** The same query with one part of its answer, which may be missing from it. */
export function narrowed<Data, Part>(query: Query<Data>, pick: (data: Data) => Part): Query<{ found: Part }> {
  return { ...query, data: query.data && { found: pick(query.data) } };
}

/** A value once it has stopped changing, so that typing or dragging does not ask a question for every step. */
export function useSettled<Value>(value: Value, milliseconds = 300): Value {
  const text = JSON.stringify(value);
  const [settled, setSettled] = useState(text);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(text), milliseconds);
    return () => clearTimeout(timer);
  }, [text, milliseconds]);
  return JSON.parse(settled);
}
