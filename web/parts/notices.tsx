import { useLayoutEffect, useState } from "react";
import { counted } from "../format.ts";
import { asSentence } from "../sentence.ts";
import { createStore } from "../state/store.ts";
import { Advice } from "./advice.tsx";

interface Notice {
  readonly code: string;
  readonly message: string;
}

/** The messages of every list on the page. */
const lists = createStore<ReadonlyMap<Element, readonly string[]>>(new Map());

/** The messages that stand higher up in the same view or dialog than the list that takes `ref`. */
function useSaidAbove(messages: readonly string[]) {
  const [element, ref] = useState<Element | null>(null);
  const text = JSON.stringify(messages);
  useLayoutEffect(() => {
    if (!element) return;
    lists.set(new Map(lists.get()).set(element, JSON.parse(text)));
    return () => lists.set(new Map([...lists.get()].filter(([other]) => other !== element)));
  }, [element, text]);
  const isAbove = (other: Element) =>
    element?.closest("main, dialog")?.contains(other) &&
    element.compareDocumentPosition(other) & Node.DOCUMENT_POSITION_PRECEDING;
  return { ref, above: new Set([...lists.useValue()].flatMap(([other, said]) => (isAbove(other) ? said : []))) };
}

/** Every kind of notice is shown once. More of a kind, and those that stand higher up already, are a press away. */
export function Notices({ notices }: { notices: readonly Notice[] }) {
  const [showsAll, setShowsAll] = useState(false);
  const distinct = [...new Map(notices.map((notice) => [notice.message, notice])).values()];
  const { ref, above } = useSaidAbove(distinct.map(({ message }) => message));
  if (distinct.length === 0) return null;
  const fresh = distinct.filter(({ message }) => !above.has(message));
  const alike = ({ code }: Notice) => fresh.filter((other) => other.code === code);
  const shown = showsAll ? distinct : fresh.filter((notice) => alike(notice)[0] === notice || alike(notice).length < 3);
  const repeated = distinct.length - fresh.length;
  const more = (text: string) =>
    !showsAll && (
      <button type="button" className="link" onClick={() => setShowsAll(true)}>
        {text}
      </button>
    );
  return (
    <ul className="notices" aria-label="Notices" ref={ref}>
      {shown.map((notice) => (
        <li key={notice.message} data-code={notice.code}>
          {asSentence(notice.message)} <Advice {...notice} /> {alike(notice).length >= 3 && more("Show more like this")}
        </li>
      ))}
      {repeated > 0 && !showsAll && (
        <li className="again">
          {more(`${counted(repeated, "notice")} above ${repeated > 1 ? "hold" : "holds"} here too`)}
        </li>
      )}
    </ul>
  );
}
