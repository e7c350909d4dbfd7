// The instructor's autograder zip: the two scripts, the whole suite and the checker.

import { buffer } from "node:stream/consumers";
import { ZipFile } from "yazl";
import type { Assignment } from "../grader/assignment.js";
import { SUITE_FOLDERS } from "../grader/suite/folders.js";
import { packChecker } from "./checker.js";
import { asJson, type Files, FIXED_TIME, readShipped } from "./files.js";
import { kitConfig, type GradingConfig } from "./kit-config.js";
import { suiteFiles } from "./suite-files.js";

const SCRIPTS = ["setup.sh", "run_autograder"];

export async function gradescopeZip(
  assignment: Assignment,
  grading: GradingConfig,
): Promise<Buffer> {
  const { suite } = assignment;
  const files: Files = {
    ...Object.fromEntries(SCRIPTS.map((name) => [name, readShipped(`kit/gradescope/${name}`)])),
    "simplefs.config.json": asJson({ ...SUITE_FOLDERS, ...kitConfig(suite.testcases, grading) }),
    ...(await suiteFiles(assignment, suite.testcases)),
    // Student code may be able to read the checker there, so it is the copy without answers.
    ...(await packChecker()).files,
  };
  const zip = new ZipFile();
  for (const path of Object.keys(files).sort()) {
    const mode = SCRIPTS.includes(path) ? 0o100755 : 0o100644;
    zip.addBuffer(Buffer.from(files[path]!), path, { mode, mtime: FIXED_TIME });
  }
  zip.end();
  return buffer(zip.outputStream);
}
