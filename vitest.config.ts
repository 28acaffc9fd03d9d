import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    // No test measures time; the limit only ends a hung one, on a slow or busy machine too.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    isolate: false,
    // The default leaves a core idle, which on two cores is half of them.
    maxWorkers: "100%",
  },
});
