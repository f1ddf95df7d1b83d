import { type ReactNode, useState } from "react";
import { useAction } from "../api/use-action.ts";
import { Dialog } from "./dialog.tsx";
import { type Entries, Form } from "./fields.tsx";
import { Failure } from "./states.tsx";

/** A button that does something which may fail, and then says why. */
export function Action({ act, look, children }: { act: () => unknown; look?: string; children: ReactNode }) {
  const { run, busy, error } = useAction(act);
  return (
    <>
      <button type="button" className={look} aria-disabled={busy} onClick={() => busy || run()}>
        {children}
        {busy && "…"}
      </button>
      <Failure error={error} />
    </>
  );
}

interface Props {
  readonly label: string;
  readonly look?: string;
  readonly title: string;
  /** The words on the button that goes ahead, if not `label`. */
  readonly action?: string;
  readonly submit: (entries: Entries) => unknown;
  readonly children: ReactNode;
}

/** A button that asks first: to be sure, or for some fields. */
export function Ask({ label, look, title, action = label, submit, children }: Props) {
  const [isOpen, setIsOpen] = useState(false);
  async function goAhead(entries: Entries) {
    await submit(entries);
    setIsOpen(false);
  }
  return (
    <>
      <button type="button" className={look} onClick={() => setIsOpen(true)}>
        {label}
      </button>
      {isOpen && (
        <Dialog title={title} close={() => setIsOpen(false)}>
          <Form action={action} submit={goAhead}>
            {children}
          </Form>
        </Dialog>
      )}
    </>
  );
}
