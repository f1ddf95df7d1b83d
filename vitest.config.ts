import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import LongestFirst from "./test/support/order.ts";

const withoutServer = ["test/domain/**/*.test.ts", "test/models/**/*.test.ts", "test/project/**/*.test.ts"];

export default defineConfig({
  // Without the alias, graphql is loaded twice, as CommonJS and as a module.
  resolve: { alias: [{ find: /^graphql$/, replacement: "graphql/index.js" }] },
  test: {
    env: { ORT_DISABLE_TELEMETRY: "1" },
    testTimeout: 180_000,
    hookTimeout: 180_000,
    reporters: ["default", "./test/support/no-skips.ts"],
    sequence: { sequencer: LongestFirst },
    // Test files share loaded modules, which halves the run. None may leave global state changed.
    isolate: false,
    // Most code runs too briefly to repay its optimising, which by default is a quarter of a worker's time.
    execArgv: [
      "--interrupt-budget=600000",
      "--max-inlined-bytecode-size-cumulative=300",
      "--wasm-tiering-budget=500000000",
    ],
    projects: [
      {
        extends: true,
        test: {
          name: "unit",
          include: withoutServer,
          // These never wait, and each further worker compiles the same code again.
          maxWorkers: Math.min(availableParallelism(), 4),
          sequence: { groupOrder: 2 },
        },
      },
      {
        extends: true,
        test: {
          name: "service",
          include: ["test/**/*.test.ts"],
          exclude: withoutServer,
          globalSetup: "test/support/global-setup.ts",
          // More than two cores can keep busy, since the fault tests mostly wait.
          maxWorkers: 5,
          sequence: { groupOrder: 1 },
        },
      },
    ],
  },
});
