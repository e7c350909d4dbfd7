// `check --watch`. This process keeps the suite and follows the files, and a worker grades.

import { SetupError } from "../common/errors.js";
import type { Grading } from "../grader/class/entries.js";
import { type OpenAssignment, withAssignment } from "../grader/class/open-assignment.js";
import { Standby } from "../grader/class/standby.js";
import type { Suite } from "../grader/suite/suite.js";
import type { Entry } from "../intake/submission.js";
import { Changes, type Snapshot } from "./changes.js";
import { note } from "./console.js";
import type { Setup } from "./setup.js";

/** Lends the means of grading to `use`. */
export type Lend = <T>(use: (open: OpenAssignment, grading: Grading) => Promise<T>) => Promise<T>;

interface Checker {
  loadSuite(): Promise<Suite>;
  check(entry: Entry, suite: Suite, lend: Lend): Promise<unknown>;
}

/** Checks now and after every change, until the process is ended. A change cancels a check. */
export async function watch(path: string, setup: Setup, checker: Checker): Promise<never> {
  const changes = await Changes.follow(path, setup.folders);
  let now: Snapshot | undefined;
  const awaitChange = async (): Promise<Snapshot> => {
    if (now?.outdated.aborted === false) note("Watching for changes. Press Ctrl-C to stop.");
    now = await changes.after(now);
    if (process.stdout.isTTY) console.clear();
    return now;
  };

  const whileSuiteHolds = async (open: OpenAssignment, seen: Snapshot): Promise<void> => {
    const { suite } = open.assignment;
    // A file outside the suite's folders is not followed, so it may have changed at any save.
    const canKeep = suite.bundle?.isSelfContained ?? true;
    const { marks } = seen;
    const standby = new Standby(open.assignment);
    try {
      do {
        const { entry, outdated } = seen;
        const lend: Lend = (use) =>
          use(open, standby.until(outdated)).finally(() => outdated.throwIfAborted());
        await checker.check(entry, suite, lend).catch((error: unknown) => {
          if (error !== outdated.reason) explain(error);
        });
        seen = await awaitChange();
      } while (canKeep && seen.marks.suite === marks.suite);
    } finally {
      await standby.close();
    }
  };

  for (await awaitChange(); ;) {
    try {
      const opening = { suite: await checker.loadSuite(), settings: setup.settings, note };
      await withAssignment(opening, (open) => whileSuiteHolds(open, now!));
    } catch (error) {
      explain(error);
      await awaitChange();
    }
  }
}

function explain(error: unknown): void {
  if (!(error instanceof SetupError)) throw error;
  note(error.message);
}
