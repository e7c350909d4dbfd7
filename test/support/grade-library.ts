import { availableParallelism } from "node:os";
import { vi } from "vitest";
import { openAssignment } from "../../src/grader/class/open-assignment.js";
import { gradeInParallel } from "../../src/grader/class/pool.js";
import { DEFAULT_LIMITS } from "../../src/grader/settings.js";
import { findSuite } from "../../src/grader/suite/folders.js";
import { loadSuite } from "../../src/grader/suite/load.js";

/** Grades solutions of the fault library with the shipped suite, in the built workers. `plain` turns every short cut off. */
export async function grade(library, { plain, ...settings }, filters) {
  vi.stubEnv("SIMPLEFS_PLAIN", plain ? "all" : undefined);
  const jobs = availableParallelism();
  const entries = library.map(({ name, submission }) => ({
    id: name,
    source: "",
    read: async () => submission,
  }));
  const options = {
    suite: await loadSuite(findSuite({}), { filters, lab: settings.lab }),
    settings: {
      limits: DEFAULT_LIMITS,
      ignoreWhitespace: false,
      sandbox: "if-offered",
      sanitize: false,
      ...settings,
    },
    note: () => {},
  };
  await using open = await openAssignment(options);
  return (await gradeInParallel(entries, open, { jobs })).submissions;
}
