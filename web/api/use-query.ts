import { useEffect, useState } from "react";
import { type Answer, type Operation, type Sent, send } from "./client.ts";
import { generation } from "./session.ts";

export interface Query<Data> extends Answer<Data> {
  readonly sent: Sent;
  readonly loading: boolean;
  reload(): void;
}

interface Options {
  readonly skip?: boolean;
  /** Milliseconds from each answer to asking again. */
  readonly poll?: number;
  /** Show the answer to the previous variables until the new one comes, as under a slider. */
  readonly keep?: boolean;
}

export function useQuery<Data, Variables>(
  operation: Operation<Data, Variables>,
  variables: NoInfer<Variables>,
  { skip = false, poll, keep = false }: Options = {},
): Query<Data> {
  const sent = { query: operation.toString().trim(), variables };
  const key = JSON.stringify(sent);
  const [held, setHeld] = useState<Answer<Data> & { key?: string }>({});
  const [reloads, setReloads] = useState(0);
  const round = generation.useValue() + reloads;

  // biome-ignore lint/correctness/useExhaustiveDependencies: a new round asks the same question again.
  useEffect(() => {
    if (skip) return;
    const leaving = new AbortController();
    let timer = 0;
    const ask = async () => {
      const answer = await send<Data>(JSON.parse(key), leaving.signal);
      if (leaving.signal.aborted) return;
      setHeld({ ...answer, key });
      if (poll && answer.error?.code !== "UNAUTHENTICATED") timer = window.setTimeout(ask, poll);
    };
    ask();
    return () => {
      leaving.abort();
      clearTimeout(timer);
    };
  }, [key, skip, poll, round]);

  const isCurrent = held.key === key;
  return {
    sent,
    data: isCurrent || keep ? held.data : undefined,
    error: isCurrent ? held.error : undefined,
    loading: !skip && !isCurrent,
    reload: () => setReloads((count) => count + 1),
  };
}
