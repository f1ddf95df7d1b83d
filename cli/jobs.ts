import { DomainError } from "../domain/errors.ts";
import type { Client, JobOperations, JobResult } from "./client.ts";
import { showProgress } from "./output.ts";

export { stored } from "./client.ts";

/** `Client.job` with a progress bar. Ctrl-C cancels the job. */
export async function runJob<Input, Job, Variables>(
  client: Client,
  operations: JobOperations<Input, Job, Variables>,
  input: NoInfer<Input>,
  variables?: Omit<Variables, "id">,
): Promise<JobResult<Job>> {
  const cancelling = new AbortController();
  const cancel = () => cancelling.abort(new DomainError("CANCELLED", "The job was cancelled."));
  let told = "";
  function onProgress(progress: number, reason: string): void {
    showProgress(progress, reason);
    if (reason && reason !== told && !process.stderr.isTTY) console.error(reason);
    told = reason || told;
  }
  process.once("SIGINT", cancel);
  try {
    return await client.job(operations, input, { variables, onProgress, signal: cancelling.signal });
  } finally {
    process.off("SIGINT", cancel);
    showProgress(null);
  }
}
