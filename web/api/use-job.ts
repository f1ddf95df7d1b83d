import { createClient, NetworkError } from "graphql-sse";
import { useEffect, useState } from "react";
import { WatchJobDocument, type WatchJobSubscription } from "../generated/graphql.ts";
import { type Answer, ApiError, answerOf, ENDPOINT, type Reply, unreachable } from "./client.ts";
import { authorization, generation } from "./session.ts";
import type { Query } from "./use-query.ts";

export type Job = WatchJobSubscription["job"];

const RECONNECT_MS = 2_000;

const events = createClient({ url: ENDPOINT, headers: authorization, retryAttempts: 0 });

/** Follows a job by subscription until it ends, across a restart of the server. */
export function useJob(id: string): Query<WatchJobSubscription> {
  const [held, setHeld] = useState<Answer<WatchJobSubscription> & { id?: string }>({});
  const [reloads, setReloads] = useState(0);
  const round = generation.useValue() + reloads;
  const query = WatchJobDocument.toString().trim();

  // biome-ignore lint/correctness/useExhaustiveDependencies: a new round subscribes again.
  useEffect(() => {
    let timer = 0;
    let isOver = false;
    const reconnect = () => {
      if (!isOver) timer = window.setTimeout(() => setReloads((count) => count + 1), RECONNECT_MS);
    };
    const unsubscribe = events.subscribe(
      { query, variables: { id } },
      {
        next(reply) {
          const answer = answerOf(reply as Reply<WatchJobSubscription>);
          isOver = answer.data ? answer.data.job.finishedAt != null : answer.error?.code !== "UNAVAILABLE";
          setHeld({ ...answer, id });
        },
        error(cause) {
          if (isOver) return;
          if (cause instanceof NetworkError && cause.response?.status === 401) {
            setHeld({ error: new ApiError("This server needs an API key.", { code: "UNAUTHENTICATED" }), id });
            return;
          }
          setHeld({ error: unreachable(), id });
          reconnect();
        },
        complete: reconnect,
      },
    );
    return () => {
      isOver = true;
      unsubscribe();
      clearTimeout(timer);
    };
  }, [id, query, round]);

  return {
    ...(held.id === id && held),
    sent: { query, variables: { id } },
    loading: held.id !== id,
    reload: () => setReloads((count) => count + 1),
  };
}
