import { useState } from "react";

/** Something that the user starts, such as a mutation: whether it is under way, and why it failed. */
export function useAction<Input extends unknown[]>(act: (...input: Input) => unknown) {
  const [{ busy, error }, setState] = useState<{ busy: boolean; error?: Error }>({ busy: false });
  async function run(...input: Input): Promise<void> {
    setState({ busy: true });
    try {
      await act(...input);
      setState({ busy: false });
    } catch (thrown) {
      setState({ busy: false, error: thrown instanceof Error ? thrown : new Error(String(thrown)) });
    }
  }
  return { run, busy, error };
}
