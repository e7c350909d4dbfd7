// Grades on all cores. Workers are processes, so that each has a CPU clock of its own, and so that
// losing one loses nothing else.

import type { Entry } from "../../intake/submission.js";
import type { Results } from "../../results/record.js";
import { untilUndisturbed } from "../../runtime/recorder.js";
import { type ClassOptions, gradeEntries, type Grading } from "./entries.js";
import type { OpenAssignment } from "./open-assignment.js";
import { Worker } from "./worker-handle.js";

/** The submissions that each worker holds. It compiles the later ones while it runs the first. */
const IN_HAND = 3;

export async function gradeInParallel(
  entries: Entry[],
  open: OpenAssignment,
  { jobs, ...options }: ClassOptions & { jobs: number },
): Promise<Results> {
  const size = Math.min(jobs, entries.length);
  const workers = Array.from({ length: size }, () => new Worker(open.assignment));
  // A regrade may need no worker at all.
  if (!options.reusable) for (const worker of workers) worker.start();
  const leastBusy = (): Worker => workers.reduce((a, b) => (b.load < a.load ? b : a));
  const grading: Grading = {
    grade: (submission, c) => untilUndisturbed(5, () => leastBusy().grade(submission, c)),
  };
  try {
    return await gradeEntries(entries, open, { grading, lanes: IN_HAND * jobs, ...options });
  } finally {
    await Promise.all(workers.map((worker) => worker.stop()));
  }
}
