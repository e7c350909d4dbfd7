import { SetupError } from "../common/errors.js";
import { openSubmission } from "../intake/index.js";
import type { Submission } from "../intake/submission.js";

/** The path exists, but holds no solution. For `run`, that is a student's mistake. */
export class NoSolution extends SetupError {}

export async function readSolution(path: string): Promise<Submission> {
  const read = await (await openSubmission(path)).read();
  if ("reason" in read) throw new NoSolution(`${path} cannot be run. ${read.reason}`);
  return read;
}
