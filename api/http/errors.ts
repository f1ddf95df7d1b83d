import { GraphQLError } from "graphql";
import type { Logger } from "pino";
import { DomainError, type ErrorCode, toFailure } from "../../domain/errors.ts";

const STATUSES: Record<ErrorCode, number> = {
  BAD_INPUT: 400,
  UNAUTHENTICATED: 401,
  FORBIDDEN: 403,
  NOT_FOUND: 404,
  LIMIT_EXCEEDED: 413,
  INTERNAL: 500,
  UNAVAILABLE: 503,
};

function logIfBug(error: unknown, log: Logger): void {
  const isAbort = error instanceof Error && error.name === "AbortError";
  if (!(error instanceof DomainError || isAbort)) log.error({ err: error }, "A request failed unexpectedly");
}

/** An error as a whole HTTP response, in the shape of a GraphQL one. */
export function errorResponse(error: unknown, log: Logger): Response {
  logIfBug(error, log);
  const { message, code, reason } = toFailure(error);
  return Response.json({ errors: [{ message, extensions: { code, reason } }] }, { status: STATUSES[code] });
}

/** Gives an error its code, and hides whatever was not written for users. */
export function presentError(error: GraphQLError, log: Logger): GraphQLError {
  let cause: Error = error;
  while (cause instanceof GraphQLError && cause.originalError) cause = cause.originalError;
  const { nodes, source, positions, path } = error;
  // What GraphQL itself refuses before any resolver runs is a fault of the request.
  if (path === undefined && (cause instanceof GraphQLError || cause instanceof SyntaxError)) {
    const { code, reason, http } = error.extensions;
    const extensions =
      typeof code === "string" && code in STATUSES
        ? { code, reason }
        : { code: "BAD_INPUT", reason: code ?? "BAD_REQUEST" };
    return new GraphQLError(error.message, { nodes, source, positions, extensions: { ...extensions, http } });
  }
  logIfBug(cause, log);
  const { message, code, reason } = toFailure(cause);
  return new GraphQLError(message, { nodes, source, positions, path, extensions: { code, reason } });
}
