import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { shippedPath } from "../../common/package.js";

export interface SuiteFolders {
  testcases: string;
  expected: string;
  /** True for the testcases that come with the grader. */
  shipped: boolean;
}

/** What the two folders are called unless they are named. */
export const SUITE_FOLDERS = { testcases: "testcases", expected: "expected_output" };
const { testcases: TESTCASES, expected: EXPECTED } = SUITE_FOLDERS;

/** The folders that were named, else those in the working folder, else the shipped suite. */
export function findSuite(named: { testcases?: string; expected?: string }): SuiteFolders {
  const testcases = named.testcases ?? (existsSync(TESTCASES) ? TESTCASES : undefined);
  if (testcases === undefined) {
    const expected = named.expected ?? shippedPath(EXPECTED);
    return { testcases: shippedPath(TESTCASES), expected, shipped: true };
  }
  const beside = join(dirname(testcases), EXPECTED);
  const expected =
    named.expected ?? [beside, EXPECTED].find((path) => existsSync(path)) ?? EXPECTED;
  return { testcases, expected, shipped: resolve(testcases) === shippedPath(TESTCASES) };
}

/** True if the expected outputs are the shipped ones too. */
export function isShippedSuite({ shipped, expected }: SuiteFolders): boolean {
  return shipped && resolve(expected) === shippedPath(EXPECTED);
}
