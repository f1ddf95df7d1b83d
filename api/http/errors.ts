import { GraphQLError } from "graphql";
import { noRoomIn } from "../../db/room.ts";
import { isConnectionLost } from "../../db/store.ts";
import type { ErrorCode, Reason } from "../../domain/codes/reasons.ts";
import { DomainError, type Failure, toFailure } from "../../domain/errors.ts";
import type { Services } from "../context.ts";
import { schema } from "../schema/index.ts";
import { withChoices } from "./choices.ts";
import { withoutInsides } from "./variables.ts";

const STATUSES: Record<ErrorCode, number> = {
  BAD_INPUT: 400,
  UNAUTHENTICATED: 401,
  FORBIDDEN: 403,
  NOT_FOUND: 404,
  LIMIT_EXCEEDED: 413,
  INTERNAL: 500,
  UNAVAILABLE: 503,
};
const STATUSES_BY_REASON: Partial<Record<Reason, number>> = { RATE_LIMITED: 429, FORM_POST: 415 };
const MAX_MESSAGE = 1_000;
/** One fault in a long list gives an error for each item. */
export const MAX_ERRORS = 100;

/** GraphQL's own messages quote the whole of a bad value, and give the reason after it. */
function shorten(message: string): string {
  return message.length <= MAX_MESSAGE
    ? message
    : `${message.slice(0, MAX_MESSAGE / 2)} ... ${message.slice(-MAX_MESSAGE / 2)}`;
}

/** What to tell the client. Whatever was not written for users goes to the log alone. */
function failureOf(error: unknown, { log }: Services): Failure {
  const noRoom = noRoomIn(error);
  if (noRoom) return toFailure(noRoom);
  if (isConnectionLost(error)) {
    log.warn({ err: error }, "The database is away");
    return {
      code: "UNAVAILABLE",
      reason: "DATABASE_AWAY",
      message: "The database cannot be reached. Try again shortly.",
    };
  }
  const isAbort = error instanceof Error && error.name === "AbortError";
  if (!(error instanceof DomainError || isAbort)) log.error({ err: error }, "A request failed unexpectedly");
  return toFailure(error);
}

/** An error as a whole HTTP response, in the shape of a GraphQL one. */
export function errorResponse(error: unknown, services: Services): Response {
  const { message, code, reason } = failureOf(error, services);
  const status = STATUSES_BY_REASON[reason] ?? STATUSES[code];
  return Response.json({ errors: [{ message: shorten(message), extensions: { code, reason } }] }, { status });
}

/** A refusal of a whole GraphQL request. As for a failed validation, plain JSON clients get status 200. */
export function asRequestError({ message, code, reason }: DomainError): GraphQLError {
  return new GraphQLError(message, {
    extensions: { code, reason, http: { spec: true, status: code === "FORBIDDEN" ? 403 : 400 } },
  });
}

/** Gives an error its code, and hides whatever was not written for users. */
export function presentError(error: GraphQLError, services: Services): GraphQLError {
  let cause: Error = error;
  while (cause instanceof GraphQLError && cause.originalError) cause = cause.originalError;
  const { nodes, source, positions, path } = error;
  const { code, reason, http } = error.extensions;
  const present = ({ message, ...extensions }: Failure) =>
    new GraphQLError(shorten(message), { nodes, source, positions, path, extensions: { ...extensions, http } });

  if (code === "REQUEST_ENTITY_TOO_LARGE") {
    const message = `The request is too large; the limit of an upload is ${services.config.limits.uploadBytes} bytes.`;
    return present({ code: "LIMIT_EXCEEDED", reason: "LIMIT_EXCEEDED", message });
  }
  // What GraphQL itself refuses before any resolver runs is a fault of the request.
  if (path === undefined && (cause instanceof GraphQLError || cause instanceof SyntaxError)) {
    const message = withChoices(withoutInsides(error), schema);
    return typeof code === "string" && code in STATUSES
      ? present({ message, code: code as ErrorCode, reason: reason as Reason })
      : present({ message, code: "BAD_INPUT", reason: (code ?? "BAD_REQUEST") as Reason });
  }
  return present(failureOf(cause, services));
}
