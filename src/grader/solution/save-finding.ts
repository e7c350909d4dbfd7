import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { SetupError } from "../../common/errors.js";
import { saveFile } from "../../common/save.js";
import { fromByteString } from "../../core/bytes.js";
import { asTestcase } from "../../oracle/explore/as-testcase.js";
import type { Found } from "../../oracle/explore/search.js";
import { idealSolution } from "../../oracle/ideal.js";
import { settingsOf } from "../../oracle/lab.js";
import { MAX_CALLS } from "../../runtime/recorder.js";
import { loadTestcaseFile } from "../suite/load.js";
import { Runner } from "./plain-path.js";

export interface TestcasePaths {
  testcase: string;
  expected: string;
}

/** Where a new testcase of this name would go. Nothing that exists is ever replaced. */
export function pathsForNew(
  name: string,
  folders: { testcases: string; expected: string },
): TestcasePaths {
  const stem = name.replace(/\.ts$/, "");
  if (!stem.split("/").every((part) => /^[^._\\][^\\:]*$/.test(part))) {
    throw new SetupError(`"${name}" is no name for a testcase. Use one such as write/my-bug.`);
  }
  const paths = {
    testcase: join(folders.testcases, `${stem}.ts`),
    expected: join(folders.expected, `${stem}.out`),
  };
  const taken = Object.values(paths).find((path) => existsSync(path));
  if (taken) throw new SetupError(`${taken} exists already. Choose another name.`);
  return paths;
}

/** A testcase that the solution itself would pass, or that nobody could, is worse than none. */
function requireGradable({ discovery, run }: Found): void {
  const why = discovery.needs
    ? "shows only in a special build, and grading would pass it. Use --sanitize to report such bugs"
    : run.steps.length >= MAX_CALLS &&
      `needs more than the ${MAX_CALLS} calls that a testcase may make`;
  if (why)
    throw new SetupError(
      `Nothing was saved: the finding for ${discovery.explanation.rule} ${why}.`,
    );
}

export async function saveFinding(finding: Found, paths: TestcasePaths): Promise<void> {
  requireGradable(finding);
  await saveFile(paths.testcase, asTestcase(finding));
  try {
    const { lab } = finding.violation.before;
    const suite = await loadTestcaseFile(paths.testcase, settingsOf(lab.names));
    // The oracle stands in for the reference, which the students' kit does not have.
    const { stdout } = new Runner(suite).dryRun(
      { testcase: suite.testcases[0]! },
      idealSolution(lab),
    );
    await saveFile(paths.expected, fromByteString(stdout));
  } catch (error) {
    // A testcase without its expected output would stop every later run.
    rmSync(paths.testcase);
    throw error;
  }
}
