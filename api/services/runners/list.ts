import { tasksHeldBy } from "../../../db/queries/runners.ts";
import { type Context, defineLoader } from "../../context.ts";
import { type Page, type PageArguments, readPage } from "../paging.ts";
import type { Runner } from "./runners.ts";

export function pageOfRunners(context: Context, page: PageArguments): Promise<Page<Runner>> {
  const read = (after: string | undefined, limit: number) => context.runners.known({ after, limit });
  return readPage(
    context,
    page,
    read,
    ({ id }) => id,
    async () => (await context.runners.known()).length,
  );
}

/** The id of the job that a runner is training for, or null. */
export const trainingJobIdOf = defineLoader(async ({ store }, runnerIds: readonly string[]) => {
  const tasks = await tasksHeldBy(store.db, runnerIds);
  return runnerIds.map((id) => tasks.find((task) => task.runnerId === id && task.slot === "training")?.jobId ?? null);
});
