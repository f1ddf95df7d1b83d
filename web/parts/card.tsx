import { type ReactNode, useId, useState } from "react";
import type { Sent } from "../api/client.ts";
import { useAction } from "../api/use-action.ts";
import type { Query } from "../api/use-query.ts";
import { Loaded, type LoadedProps } from "./states.tsx";

function QueryText({ sent: { query, variables } }: { sent: Sent }) {
  const [copied, setCopied] = useState(false);
  const copy = useAction(() => navigator.clipboard.writeText(query).then(() => setCopied(true)));
  return (
    <div className="query">
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, which the keyboard must be able to do. */}
      <pre tabIndex={0}>{query}</pre>
      <div>
        <h3>Variables</h3>
        <pre>{JSON.stringify(variables, null, 2)}</pre>
        <button type="button" onClick={() => copy.run()}>
          {copy.error ? "Select the text to copy it" : copied ? "Copied" : "Copy query"}
        </button>
      </div>
    </div>
  );
}

interface Props {
  readonly title: string;
  /** Units, and how to read it. */
  readonly note?: ReactNode;
  readonly tools?: ReactNode;
  /** The requests behind it. While one is under way, what the card still shows is dimmed. */
  readonly queries?: readonly { sent: Sent; loading?: boolean }[];
  readonly children: ReactNode;
}

export function Card({ title, note, tools, queries, children }: Props) {
  const [showsQuery, setShowsQuery] = useState(false);
  const id = useId();
  return (
    <section className="card" aria-labelledby={id} aria-busy={queries?.some(({ loading }) => loading)}>
      <header>
        <div>
          <h2 id={id}>{title}</h2>
          {note && <p>{note}</p>}
        </div>
        {tools && <div className="tools">{tools}</div>}
        {queries && (
          <button type="button" className="quiet" aria-expanded={showsQuery} onClick={() => setShowsQuery(!showsQuery)}>
            GraphQL
          </button>
        )}
      </header>
      {showsQuery &&
        [...new Map(queries?.map(({ sent }) => [JSON.stringify(sent), sent]))].map(([key, sent]) => (
          <QueryText key={key} sent={sent} />
        ))}
      {children}
    </section>
  );
}

/** A card that shows a part of one query's answer. */
export function QueryCard<Data, Part>(
  props: Omit<Props, "queries" | "children"> & LoadedProps<Data, Part> & { query: Query<Data> },
) {
  return (
    <Card title={props.title} note={props.note} tools={props.tools} queries={[props.query]}>
      <Loaded {...props} />
    </Card>
  );
}

export function Heading({ title, note, children }: { title: ReactNode; note: ReactNode; children?: ReactNode }) {
  return (
    <div className="heading">
      <div>
        <h1>{title}</h1>
        <p>{note}</p>
      </div>
      {children && <div className="tools">{children}</div>}
    </div>
  );
}

export type Tile = readonly [name: string, value: ReactNode, note: string];

/** Headline figures. */
export function Tiles({ tiles }: { tiles: readonly (Tile | false | null | undefined)[] }) {
  return (
    <dl className="tiles">
      {tiles
        .filter((tile) => !!tile)
        .map(([name, value, note]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd className="figure">{value}</dd>
            <dd>{note}</dd>
          </div>
        ))}
    </dl>
  );
}
