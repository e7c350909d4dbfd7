// One check is over so soon that it pays to have the compiler at work while the suite is loaded.

import { setImmediate } from "node:timers/promises";
import type { Entry } from "../../intake/submission.js";
import { transpile } from "../../runtime/ts/transpile.js";
import type { Assignment } from "../assignment.js";
import { beginCBuild } from "../solution/build.js";
import { rememberingGrader } from "../solution/plan-cache.js";
import type { Tooling } from "../solution/unscored.js";
import type { Grading } from "./entries.js";

export interface HeadStart {
  /** The same entry, which is read only once. */
  entry: Entry;
  gradingFor: (assignment: Assignment) => Grading;
}

/**
 * Whatever goes wrong with the build is thrown only when the entry is graded. If `use` fails, the
 * build is not waited for, and ends with the process.
 */
export async function withHeadStart<T>(
  entry: Entry,
  { settings, c }: Tooling,
  use: (head: HeadStart) => Promise<T>,
): Promise<T> {
  const reading = entry.read();
  const read = await reading.catch(() => undefined);
  const submission = read && "files" in read ? read : undefined;
  const building =
    submission?.language === "c"
      ? c.toolchain().then((toolchain) => beginCBuild(submission, settings, toolchain))
      : undefined;
  // esbuild is only started: it compiles the suite too, and a costly solution would have it stopped.
  const starting = submission?.language === "ts" ? transpile("", "empty.ts") : undefined;
  const settled = Promise.allSettled([building, starting]);
  // It takes one turn for the compiler to be started.
  await setImmediate();
  const result = await use({
    entry: { ...entry, read: () => reading },
    gradingFor(assignment) {
      const grader = rememberingGrader(assignment);
      return {
        grade: (asked, support) =>
          grader.grade(asked, support, asked === submission ? building : undefined),
      };
    },
  });
  await settled;
  return result;
}
