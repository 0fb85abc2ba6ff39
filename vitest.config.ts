import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.{ts,js,mjs}"],
    // Only to end a hang: no test asserts on time.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
