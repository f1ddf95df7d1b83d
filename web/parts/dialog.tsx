import { type ReactNode, useEffect, useId, useRef } from "react";

/** The browser's own modal dialog, which keeps the focus inside and closes on Escape. */
export function Dialog({ title, close, children }: { title: string; close: () => void; children: ReactNode }) {
  const element = useRef<HTMLDialogElement>(null);
  const id = useId();
  useEffect(() => element.current?.showModal(), []);
  return (
    <dialog ref={element} aria-labelledby={id} onClose={close}>
      <h2 id={id}>{title}</h2>
      {children}
      <button type="button" className="quiet close" onClick={() => element.current?.close()}>
        Close
      </button>
    </dialog>
  );
}
