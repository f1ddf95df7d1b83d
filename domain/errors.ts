/** The kinds of failure that a client can tell apart; served as `extensions.code`. */
export type ErrorCode =
  "BAD_INPUT" | "NOT_FOUND" | "UNAUTHENTICATED" | "FORBIDDEN" | "LIMIT_EXCEEDED" | "UNAVAILABLE" | "INTERNAL";

/** Something the user should know about a result that is otherwise usable. */
export interface Notice {
  readonly code: string;
  readonly message: string;
}

/** A failure as plain data, for crossing a process boundary. */
export interface Failure {
  readonly code: ErrorCode;
  readonly reason: string;
  readonly message: string;
}

/** A failure whose message is written for the user. Any other error is a bug, and is masked. */
export class DomainError extends Error implements Failure {
  override readonly name = "DomainError";
  /** The exact cause, such as `SERIES_TOO_SHORT`; served as `extensions.reason`. */
  readonly reason: string;
  readonly code: ErrorCode;

  constructor(reason: string, message: string, code: ErrorCode = "BAD_INPUT") {
    super(message);
    this.reason = reason;
    this.code = code;
  }

  static from({ reason, message, code }: Failure): DomainError {
    return new DomainError(reason, message, code);
  }
}

export function toFailure(error: unknown): Failure {
  return error instanceof DomainError
    ? { code: error.code, reason: error.reason, message: error.message }
    : { code: "INTERNAL", reason: "INTERNAL", message: "Unexpected error. The server's log has the details." };
}
