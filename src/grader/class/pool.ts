// Grades on all cores. Workers are processes, so that each has a CPU clock of its own, and so that
// losing one loses nothing else.

import { isOn } from "../../common/short-cuts.js";
import type { Entry } from "../../intake/submission.js";
import type { Results } from "../../results/record.js";
import { untilUndisturbed } from "../../runtime/recorder.js";
import { type ClassOptions, gradeEntries, type Grading } from "./entries.js";
import type { OpenAssignment } from "./open-assignment.js";
import { Worker } from "./worker-handle.js";

/** How many submissions a worker is sent at once. It compiles the later ones while it runs the first. */
const QUEUE_LENGTH = 3;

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
  const lanes = isOn("compile-ahead") ? QUEUE_LENGTH * jobs : jobs;
  try {
    return await gradeEntries(entries, open, { grading, lanes, ...options });
  } finally {
    await Promise.all(workers.map((worker) => worker.stop()));
  }
}
