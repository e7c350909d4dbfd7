import { SetupError } from "../common/errors.js";
import { BuildFailed } from "../grader/solution/unscored.js";
import { openSubmission } from "../intake/index.js";
import type { Submission } from "../intake/submission.js";
import { note } from "./console.js";

/** The path exists, but holds no solution. */
class NoSolution extends SetupError {}

export async function readSolution(path: string): Promise<Submission> {
  const read = await (await openSubmission(path)).read();
  if ("reason" in read) throw new NoSolution(`${path} cannot be run. ${read.reason}`);
  return read;
}

/** Says what is wrong with a student's files, which is status 1, and throws anything else on. */
export function studentsMistake(error: unknown): undefined {
  if (!(error instanceof BuildFailed || error instanceof NoSolution)) throw error;
  note(error.message);
}
