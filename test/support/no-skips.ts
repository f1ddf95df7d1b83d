import { noShared } from "./shared.ts";

/** A reporter that fails the run when a test was skipped in CI, where everything is installed. */
export default class NoSkips {
  onTestRunEnd(modules) {
    if (!process.env.CI || noShared) return;
    for (const test of modules.flatMap((module) => [...module.children.allTests("skipped")])) {
      console.error(`Skipped in CI: ${test.fullName}`);
      process.exitCode = 1;
    }
  }
}
