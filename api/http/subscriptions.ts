import { type ExecutionResult, GraphQLError } from "graphql";
import { isAsyncIterable, type Plugin } from "graphql-yoga";
import type { Context } from "../context.ts";

/** After the last event, a client that is not reading has so long to take it. */
const FAREWELL_MS = 2_000;

/** The events until the caller's key is lost; then one more, which says so. Each is answered as a request of its own. */
function whileAdmitted(
  context: Context,
  events: AsyncIterable<ExecutionResult>,
): AsyncIterableIterator<ExecutionResult> {
  const { connection, spent } = context;
  const source = events[Symbol.asyncIterator]();
  let farewell: ExecutionResult | undefined;
  let hasEnded = false;
  let wake = () => {};
  // A source that is waiting for its next event takes no notice of `return` until then, so nothing waits for it.
  const release = () => void source.return?.().catch(() => {});
  connection?.onClose(release);
  connection?.onKeyLost((refusal) => {
    farewell = { errors: [new GraphQLError(refusal.message, { originalError: refusal })] };
    wake();
    connection.dropWork();
    const timer = setTimeout(connection.hangUp, FAREWELL_MS).unref();
    connection.onClose(() => clearTimeout(timer));
  });
  return {
    async next() {
      if (hasEnded) return { done: true, value: undefined };
      spent.reset();
      const event = await new Promise<IteratorResult<ExecutionResult> | undefined>((resolve, reject) => {
        wake = () => resolve(undefined);
        if (farewell) wake();
        else source.next().then(resolve, reject);
      });
      if (event && !farewell) return event;
      hasEnded = true;
      return { done: false, value: farewell as ExecutionResult };
    },
    async return() {
      hasEnded = true;
      release();
      return { done: true, value: undefined };
    },
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}

/** What holds for every subscription. */
export const subscriptions: Plugin<Context> = {
  onSubscribe: ({ args }) => ({
    onSubscribeResult({ result, setResult }) {
      if (isAsyncIterable(result)) setResult(whileAdmitted(args.contextValue, result));
    },
  }),
};
