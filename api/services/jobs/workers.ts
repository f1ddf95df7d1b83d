import pLimit from "p-limit";
import type { InputOf, OutputOf } from "../../../domain/forecasting/task.ts";
import type { FunctionInput, FunctionName, FunctionOutput, Priority } from "../../../functions/protocol.ts";
import type { RunnerTasks } from "../../../gpu-runner/tasks.ts";
import type { Context } from "../../context.ts";
import type { RunnerCallOptions } from "../runners/runners.ts";

/** Spreads work over the function workers: for a job, whose `JobRun` adds progress, or for a field. */
export class Workers {
  readonly context: Context;
  protected readonly priority: Priority;
  protected readonly count: number;

  constructor(context: Context, lane: string) {
    this.context = context;
    this.priority = lane === "light" ? "interactive" : "bulk";
    this.count = context.config.workers * context.functions.hostCount;
  }

  /** Calls a Deno function. It cannot be interrupted, so split long work into calls of a second or so. */
  call<Name extends FunctionName>(name: Name, input: FunctionInput<Name>): Promise<FunctionOutput<Name>> {
    return this.context.functions.call(name, input, { priority: this.priority, signal: this.context.signal });
  }

  /** Calls a runner for work of a few seconds, which does not wait behind training. */
  infer<Name extends keyof RunnerTasks>(
    name: Name,
    input: InputOf<RunnerTasks[Name]>,
  ): Promise<OutputOf<RunnerTasks[Name]>> {
    return this.context.runners.call(name, input, this.inference());
  }

  protected inference(): RunnerCallOptions {
    return { slot: "inference", signal: this.context.signal };
  }

  /** Works on several items at once, and stops at the first failure. Together they are `share` of the job's progress. */
  map<Item, Output>(
    items: readonly Item[],
    work: (item: Item, index: number) => Promise<Output>,
    { share = 1, atOnce = this.count } = {},
  ): Promise<Output[]> {
    const limit = pLimit(atOnce);
    const outputs = limit.map(items, async (item, index) => {
      const output = await work(item, index);
      this.advance(share / items.length);
      return output;
    });
    return outputs.finally(() => limit.clearQueue());
  }

  /** `map` over the items of several groups, such as each market's batches. The outputs come in the same groups. */
  async mapGroups<Item, Output>(
    groups: readonly (readonly Item[])[],
    work: (item: Item, group: number) => Promise<Output>,
    options?: { share: number },
  ): Promise<Output[][]> {
    const all = groups.flatMap((items, group) => items.map((item) => ({ item, group })));
    const outputs = await this.map(all, ({ item, group }) => work(item, group), options);
    return groups.map((items) => outputs.splice(0, items.length));
  }

  protected advance(_share: number): void {}
}
