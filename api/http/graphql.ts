import { GraphQLError } from "graphql";
import { createYoga, isAsyncIterable, mapAsyncIterator, type Plugin } from "graphql-yoga";
import type { Context, Services } from "../context.ts";
import { schema } from "../schema/index.ts";
import { presentError } from "./errors.ts";

export const FIRST_QUERY = '{ index(symbol: "SPX") { risk { valueAtRisk expectedShortfall } } }';

/** Presents the errors of every result, those of parsing and validation too. */
function codedErrors({ log }: Services): Plugin<object, Context> {
  return {
    onResultProcess({ result, setResult, serverContext }) {
      const present = <Result extends { errors?: readonly Error[] }>(one: Result): Result => ({
        ...one,
        errors: one.errors?.map((error) =>
          presentError(
            error instanceof GraphQLError ? error : new GraphQLError(error.message, { originalError: error }),
            serverContext.log ?? log,
          ),
        ),
      });
      if (isAsyncIterable(result)) setResult(mapAsyncIterator(result, (one) => (one.errors ? present(one) : one)));
      else if (!Array.isArray(result) && result.errors) setResult(present(result));
    },
  };
}

export function createGraphQL(services: Services) {
  return createYoga<Context>({
    schema,
    cors: false,
    landingPage: false,
    logging: false,
    maskedErrors: false,
    maxRequestBodySize: services.config.limits.uploadBytes,
    plugins: [codedErrors(services)],
    graphiql: { title: "volgraph", defaultQuery: FIRST_QUERY },
    // Several megabytes of bundled script, so that it works offline: loaded only when someone opens the page.
    renderGraphiQL: async (options) => (await import("@graphql-yoga/render-graphiql")).renderGraphiQL(options),
  });
}
