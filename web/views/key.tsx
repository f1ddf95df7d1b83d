import { keyPrompt, setKey } from "../api/session.ts";
import { Dialog } from "../parts/dialog.tsx";
import { Field, Form } from "../parts/fields.tsx";

export function KeyDialog() {
  const reason = keyPrompt.useValue();
  if (reason === null) return null;
  return (
    <Dialog title="API key" close={() => keyPrompt.set(null)}>
      <p>{reason}</p>
      <Form action="Use this key" submit={async ({ text }) => setKey(text("key")?.trim() ?? "")}>
        <Field label="Key" name="key" type="password" autoComplete="off" pattern="\s*[!-~]*\s*" />
      </Form>
      <p className="muted">
        It is kept in this tab alone; leave it empty to forget it. <code>volgraph keys create NAME</code> makes one.
      </p>
    </Dialog>
  );
}
