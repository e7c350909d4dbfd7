// `check --watch`. This process keeps the suite and follows the files, and a worker grades.

import { SetupError } from "../common/errors.js";
import type { Grading } from "../grader/class/entries.js";
import type { OpenAssignment } from "../grader/class/open-assignment.js";
import { WatchWorkers } from "../grader/class/watch-workers.js";
import type { SuiteFolders } from "../grader/suite/folders.js";
import type { Entry } from "../intake/submission.js";
import { Changes, type Snapshot } from "./changes.js";
import { note } from "./console.js";

/** The two steps of `check`, which `watch` repeats. */
export interface Checker {
  openSuite: () => Promise<OpenAssignment>;
  /** Prints the result and returns the exit status. Once `outdated` aborts, it throws the reason instead. */
  check: (
    entry: Entry,
    open: OpenAssignment,
    grading: Grading,
    outdated?: AbortSignal,
  ) => Promise<number>;
}

/** Checks now and after every change, until the process is ended. A change cancels a check. */
export async function watch(path: string, folders: SuiteFolders, checker: Checker): Promise<never> {
  const changes = await Changes.follow(path, folders);
  let files = await nextChange(changes);

  // This is a function of its own because esbuild's `using`, in a loop, throws an earlier turn's error again.
  const checkUntilSuiteChanges = async (): Promise<void> => {
    await using open = await checker.openSuite();
    await using workers = new WatchWorkers(open.assignment);
    const openedSuite = files.digests.suite;
    // A file outside the suite's folders is not followed, so it may have changed at any save.
    const canKeepSuite = open.assignment.suite.bundle?.isSelfContained ?? true;
    do {
      const { entry, outdated } = files;
      try {
        await checker.check(entry, open, workers.until(outdated), outdated);
      } catch (error) {
        if (error !== outdated.reason) explain(error);
      }
      files = await nextChange(changes, files);
    } while (canKeepSuite && files.digests.suite === openedSuite);
  };

  for (;;) {
    try {
      await checkUntilSuiteChanges();
    } catch (error) {
      explain(error);
      files = await nextChange(changes, files);
    }
  }
}

async function nextChange(changes: Changes, seen?: Snapshot): Promise<Snapshot> {
  if (seen?.outdated.aborted === false) note("Watching for changes. Press Ctrl-C to stop.");
  const next = await changes.after(seen);
  if (process.stdout.isTTY) console.clear();
  return next;
}

function explain(error: unknown): void {
  if (!(error instanceof SetupError)) throw error;
  note(error.message);
}
