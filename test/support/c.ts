import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe } from "vitest";
import { findCompiler } from "../../src/runtime/c/compiler.js";
import { ROOT } from "./workspace.js";

export const CORRECT_C = readFileSync(join(ROOT, "native/reference/simplefs-ops.c"), "utf8");
export const OPS_HEADER = readFileSync(join(ROOT, "native/include/simplefs-ops.h"), "utf8");

export const COMPILER = (() => {
  try {
    return findCompiler().path;
  } catch (error) {
    if (process.env.CI && process.platform !== "win32") throw error;
    console.warn(`Skipping the C tests. ${error.message}`);
  }
})();

/** For tests that need a C compiler. Without one they are skipped aloud, but in CI only on Windows. */
export const describeC = describe.skipIf(!COMPILER);

/** The files of a C submission in the folder `id`. */
export function cSubmission(id, source, more = {}) {
  const files = { "simplefs-ops.c": source, "simplefs-ops.h": OPS_HEADER, ...more };
  return Object.fromEntries(
    Object.entries(files)
      .filter(([, text]) => text !== undefined)
      .map(([name, text]) => [`${id}/${name}`, text]),
  );
}

/** For tests of the sandbox, and those that look in /proc. */
export const describeLinuxC = describe.skipIf(!COMPILER || process.platform !== "linux");

/** What `grade` needs before it takes C on this system. */
export const SANDBOX = process.platform === "linux" ? [] : ["--no-sandbox"];

/** For a test of another limit, or of none, which the limit on time must never come before. */
export const UNHURRIED = ["--cpu-limit", "60"];
