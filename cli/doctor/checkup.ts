/** The outcome of one check. A warning is about something that works, but not as well as it could. */
export interface Checkup {
  readonly subject: string;
  readonly status: "ok" | "warning" | "failed";
  readonly found: string;
  /** What to do, unless `found` says it. */
  readonly remedy?: string;
}

export const ok = (subject: string, found: string): Checkup => ({ subject, status: "ok", found });

export const warning = (subject: string, found: string, remedy?: string): Checkup => ({
  subject,
  status: "warning",
  found,
  remedy,
});

export const failed = (subject: string, found: string, remedy?: string): Checkup => ({
  subject,
  status: "failed",
  found,
  remedy,
});

export const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error)).split("\n")[0];
