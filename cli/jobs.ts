import { DomainError } from "../domain/errors.ts";
import type { Client, Operation } from "./client.ts";
import { graphql } from "./generated/gql.ts";
import { showProgress } from "./output.ts";

/** A mutation that starts a job, and a query of that job in which the field of its result is named `result`. */
interface JobOperations<Input, Job, Variables> {
  readonly start: Operation<{ job: { id: string; status: string } }, { input: Input }>;
  readonly read: Operation<{ job?: Job | null }, Variables>;
  /** Whether a job that failed may still have a result, which is then returned. */
  readonly failsInPart?: boolean;
}

type ResultOf<Job> = Job extends { result?: infer Result } ? (unknown extends Result ? never : Result & {}) : never;

const CANCEL = graphql(`mutation CancelJob($id: ID!) { cancelJob(id: $id) { id } }`);

/** Waits for a job with a progress bar. Ctrl-C cancels the job. */
async function watch(client: Client, id: string): Promise<void> {
  const cancel = () => client.send(CANCEL, { id }).catch(() => process.exit(130));
  process.once("SIGINT", cancel);
  try {
    let told = "";
    await client.follow(id, (progress, reason) => {
      showProgress(progress, reason);
      if (reason && reason !== told && !process.stderr.isTTY) console.error(reason);
      told = reason || told;
    });
  } finally {
    process.off("SIGINT", cancel);
    showProgress(null);
  }
}

/** Runs a job to its end, and returns its result. `variables` are those of `read`, but for the job's `$id`. */
export async function runJob<Input, Job, Variables>(
  client: Client,
  { start, read, failsInPart }: JobOperations<Input, Job, Variables>,
  input: NoInfer<Input>,
  variables?: Omit<Variables, "id">,
): Promise<ResultOf<Job>> {
  const { id, status } = (await client.request(start, { input })).job;
  let failure: DomainError | undefined;
  try {
    if (status !== "SUCCEEDED") await watch(client, id);
  } catch (error) {
    if (!failsInPart || !(error instanceof DomainError) || ["CANCELLED", "API_STOPPED"].includes(error.reason))
      throw error;
    failure = error;
  }
  const { job } = await client.request(read, { ...variables, id } as Variables);
  const result = (job as { result?: ResultOf<Job> } | null)?.result;
  if (failure && result == null) throw failure;
  return stored(result);
}

/** A result that was there a moment ago, and so is missing only if it has just been pruned. */
export function stored<Result>(result: Result | null | undefined): Result {
  if (result == null) throw new DomainError("UNKNOWN_RESULT", "The result has been deleted. Run the command again.");
  return result;
}
