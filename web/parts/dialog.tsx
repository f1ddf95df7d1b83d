import { type ReactNode, useEffect, useId, useRef } from "react";
import { createPortal } from "react-dom";

/**
 * The browser's own modal dialog, which keeps the focus inside and closes on Escape. It may be opened from within a
 * form or another dialog, and keeps its events from them.
 */
export function Dialog({ title, close, children }: { title: string; close: () => void; children: ReactNode }) {
  const element = useRef<HTMLDialogElement>(null);
  const id = useId();
  useEffect(() => element.current?.showModal(), []);
  return createPortal(
    <dialog
      ref={element}
      aria-labelledby={id}
      onClose={(event) => {
        event.stopPropagation();
        close();
      }}
      onSubmit={(event) => event.stopPropagation()}
    >
      <h2 id={id}>{title}</h2>
      {children}
      <button type="button" className="quiet close" onClick={() => element.current?.close()}>
        Close
      </button>
    </dialog>,
    document.body,
  );
}
