import { Client, fetchExchange, type OperationResult, subscriptionExchange } from "@urql/core";
import { createClient } from "graphql-sse";

/** A client for a browser or Node. Subscriptions travel as server-sent events, so they need no WebSocket. */
export function connect(api: string, key?: string): Client {
  const url = `${api}/graphql`;
  const headers: Record<string, string> = key ? { authorization: `Bearer ${key}` } : {};
  const events = createClient({ url, headers });
  return new Client({
    url,
    fetchOptions: { headers },
    preferGetMethod: false,
    exchanges: [
      subscriptionExchange({
        forwardSubscription: ({ query = "", variables }) => ({
          subscribe: (sink) => ({ unsubscribe: events.subscribe({ query, variables }, sink) }),
        }),
      }),
      fetchExchange,
    ],
  });
}

/** The data of a reply. An error is thrown with its code, such as NOT_FOUND. */
export function dataOf<Data>({ data, error }: Pick<OperationResult<Data>, "data" | "error">): Data {
  if (data && !error) return data;
  const [first] = error?.graphQLErrors ?? [];
  throw first ? new Error(`${first.extensions.code}: ${first.message}`) : error;
}
