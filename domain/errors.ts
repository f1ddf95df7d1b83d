import type { NoticeCode } from "./codes/notices.ts";
import { type ErrorCode, REASONS, type Reason } from "./codes/reasons.ts";

/** Something the user should know about a result that is otherwise usable. */
export interface Notice {
  readonly code: NoticeCode;
  readonly message: string;
}

/** A failure as plain data, for crossing a process boundary. */
export interface Failure {
  readonly code: ErrorCode;
  readonly reason: Reason;
  readonly message: string;
}

/** What is kept of a failure, as of a job's. The first release kept no reason. */
export type StoredFailure = Omit<Failure, "reason"> & Partial<Failure>;

/** A failure whose message is written for the user. Any other error is a bug, and is masked. */
export class DomainError extends Error implements Failure {
  override readonly name = "DomainError";
  readonly reason: Reason;
  readonly code: ErrorCode;

  /** Give `code` only where it is not the one that the catalogue has for the reason. */
  constructor(reason: Reason, message: string, code: ErrorCode = REASONS[reason][0]) {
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

/** Whether the request or the data are at fault, so that another try would fail alike. */
export function isLasting(error: unknown): error is DomainError {
  return error instanceof DomainError && error.code !== "UNAVAILABLE" && error.code !== "INTERNAL";
}
