import { statSync } from "node:fs";
import { SetupError } from "../common/errors.js";
import { listSome } from "../common/words.js";
import { languageOf, loadSuite, loadTestcaseFile, type Suite } from "../grader/suite.js";
import type { SuiteFolders } from "../grader/suite-folders.js";

export const TESTCASE = {
  type: "string",
  demandOption: true,
  describe: "A file, or a name in the suite",
} as const;

/** A suite of that one testcase. */
export async function findTestcase(wanted: string, folders: SuiteFolders): Promise<Suite> {
  const isFile = languageOf(wanted) && statSync(wanted, { throwIfNoEntry: false })?.isFile();
  if (isFile) return loadTestcaseFile(wanted);
  const suite = await loadSuite(folders, [wanted]);
  const exact = suite.testcases.filter(({ name }) => name === wanted);
  const testcases = exact.length > 0 ? exact : suite.testcases;
  if (testcases.length === 1) return { ...suite, testcases };
  throw new SetupError(
    `${wanted} could be ${listSome(testcases.map(({ name }) => name))}. Name one.`,
  );
}
