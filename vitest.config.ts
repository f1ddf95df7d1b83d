import { defineConfig } from "vitest/config";

const withoutServer = ["test/domain/**/*.test.ts", "test/models/**/*.test.ts", "test/project/**/*.test.ts"];

export default defineConfig({
  // Without the alias, graphql is loaded twice, as CommonJS and as a module.
  resolve: { alias: [{ find: /^graphql$/, replacement: "graphql/index.js" }] },
  test: {
    env: { ORT_DISABLE_TELEMETRY: "1" },
    testTimeout: 180_000,
    hookTimeout: 180_000,
    // Twice what two cores can keep busy, since the fault tests mostly wait.
    maxWorkers: 4,
    reporters: ["default", "./test/support/no-skips.ts"],
    // Test files share loaded modules, which halves the run. None may leave global state changed.
    isolate: false,
    projects: [
      { extends: true, test: { name: "unit", include: withoutServer } },
      {
        extends: true,
        test: {
          name: "service",
          include: ["test/**/*.test.ts"],
          exclude: withoutServer,
          globalSetup: "test/support/global-setup.ts",
        },
      },
    ],
  },
});
