import { statSync } from "node:fs";
import { SetupError } from "../common/errors.js";
import { listSome } from "../common/words.js";
import { languageOf } from "../grader/suite/files.js";
import { loadSuite, loadTestcaseFile } from "../grader/suite/load.js";
import type { Suite } from "../grader/suite/suite.js";
import type { Setup } from "./setup.js";

export const TESTCASE = {
  type: "string",
  demandOption: true,
  describe: "A file, or a name in the suite",
} as const;

/** A suite that holds only the named testcase. */
export async function findTestcase(
  wanted: string,
  { folders, settings: { lab } }: Setup,
): Promise<Suite> {
  const isFile = languageOf(wanted) && statSync(wanted, { throwIfNoEntry: false })?.isFile();
  if (isFile) return loadTestcaseFile(wanted, lab);
  const suite = await loadSuite(folders, { filters: [wanted], lab });
  const exact = suite.testcases.filter(({ name }) => name === wanted);
  const testcases = exact.length > 0 ? exact : suite.testcases;
  if (testcases.length === 1) return { ...suite, testcases };
  throw new SetupError(
    `${wanted} could be ${listSome(testcases.map(({ name }) => name))}. Name one.`,
  );
}
