import { type DocumentNode, GraphQLError } from "graphql";
import { createYoga, isAsyncIterable, mapAsyncIterator, type Plugin } from "graphql-yoga";
import { LRUCache } from "lru-cache";
import type { Config } from "../config.ts";
import type { Context } from "../context.ts";
import { schema } from "../schema/index.ts";
import { MAX_ERRORS, presentError } from "./errors.ts";
import { guards } from "./guards.ts";
import { meterFields } from "./meter.ts";
import { replies } from "./replies.ts";
import { guardRoom } from "./room.ts";
import { subscriptions } from "./subscriptions.ts";

export const FIRST_QUERY = '{ index(symbol: "SPX") { risk { valueAtRisk expectedShortfall } } }';

/** Room for the query and the multipart framing around an upload of the largest size. */
export const ENVELOPE_BYTES = 16_384;

guardRoom(schema);
meterFields(schema);

/** Presents the errors of every result, those of parsing and validation too. */
const codedErrors: Plugin<object, Context> = {
  onResultProcess({ result, setResult, serverContext }) {
    const present = <Result extends { errors?: readonly Error[] }>(one: Result): Result => ({
      ...one,
      errors: one.errors
        ?.slice(0, MAX_ERRORS)
        .map((error) =>
          error instanceof GraphQLError ? error : new GraphQLError(error.message, { originalError: error }),
        )
        .map((error) => presentError(error, serverContext)),
    });
    if (isAsyncIterable(result)) setResult(mapAsyncIterator(result, (one) => (one.errors ? present(one) : one)));
    else if (!Array.isArray(result) && result.errors) setResult(present(result));
  },
};

/** Bounded by the length of the queries. Yoga's own cache counts entries, and a query may hold a whole file. */
function queryCache<Value extends object>(): LRUCache<string, Value> {
  return new LRUCache({ maxSize: 500_000, maxEntrySize: 20_000, sizeCalculation: (_value, query) => query.length + 1 });
}

export function createGraphQL(config: Config) {
  return createYoga<Context>({
    schema,
    cors: false,
    landingPage: false,
    logging: false,
    maskedErrors: false,
    maxRequestBodySize: config.limits.uploadBytes + ENVELOPE_BYTES,
    parserAndValidationCache: { documentCache: queryCache<DocumentNode>(), errorCache: queryCache<Error>() },
    plugins: [guards(config), subscriptions, codedErrors, replies],
    graphiql: false,
  });
}
