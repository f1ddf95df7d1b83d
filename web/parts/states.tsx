import type { ReactNode } from "react";
import { ApiError } from "../api/client.ts";
import { keyPrompt } from "../api/session.ts";
import { asSentence } from "../sentence.ts";
import { Advice } from "./advice.tsx";

export function Loading({ children = "Loading…" }: { children?: ReactNode }) {
  return (
    <p className="state loading" role="status">
      {children}
    </p>
  );
}

export function Empty({ title, children }: { title: string; children?: ReactNode }) {
  return (
    <div className="state">
      <strong>{title}</strong>
      {children && <div>{children}</div>}
    </div>
  );
}

export function Failure({ error, retry }: { error?: { message: string; reason?: string | null }; retry?: () => void }) {
  if (!error) return null;
  const code = error instanceof ApiError ? error.code : "";
  return (
    <div className="failure" role="alert">
      <span>{asSentence(error.message)}</span>
      <Advice code={error.reason ?? ""} message={error.message} />
      {["FORBIDDEN", "UNAUTHENTICATED"].includes(code) && (
        <button type="button" onClick={() => keyPrompt.set(error.message)}>
          Enter a key
        </button>
      )}
      {retry && ["UNAVAILABLE", "INTERNAL", "LIMIT_EXCEEDED"].includes(code) && (
        <button type="button" onClick={retry}>
          Try again
        </button>
      )}
    </div>
  );
}

export interface LoadedProps<Data, Part> {
  readonly query: { data?: Data; error?: ApiError; reload(): void };
  /** The part of the answer to show. */
  readonly pick: (data: Data) => Part | null | undefined;
  /** What to show where that part is null. */
  readonly missing?: ReactNode;
  readonly children: (part: Part) => ReactNode;
}

const GONE = <Empty title="Nothing is stored under this link">It may have been deleted or pruned.</Empty>;

/** A query's loading, error and empty states, or else its answer. */
export function Loaded<Data, Part>({ query, pick, missing = GONE, children }: LoadedProps<Data, Part>) {
  if (query.error) return <Failure error={query.error} retry={query.reload} />;
  if (!query.data) return <Loading />;
  const part = pick(query.data);
  return part == null ? missing : children(part);
}

/** For `pick`: an empty list counts as missing. */
export const unlessEmpty = <Item,>(items: readonly Item[]) => (items.length > 0 ? items : null);
