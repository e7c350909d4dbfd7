import { defineConfig } from "vitest/config";

/** The timeouts are only a backstop: tests start real compilers and must pass on a busy machine. */
function project(name, include, { exclude = [], minutes = 5 } = {}) {
  const timeout = minutes * 60_000;
  return { test: { name, include, exclude, testTimeout: timeout, hookTimeout: timeout } };
}

export default defineConfig({
  test: {
    maxWorkers: "100%",
    projects: [
      project("main", ["test/**/*.test.ts"], { exclude: ["test/browser/**", "test/slow/**"] }),
      project("browser", ["test/browser/**/*.test.ts"]),
      project("slow", ["test/slow/**/*.test.ts"], { minutes: 30 }),
    ],
  },
});
