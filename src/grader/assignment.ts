import type { ByteString } from "../core/bytes.js";
import { isLenient, type Settings } from "./settings.js";
import { matches } from "./suite/compare.js";
import type { Expected, Suite, Testcase } from "./suite/suite.js";

/** What every submission of a class is graded against. Plain data. */
export interface Assignment {
  suite: Suite;
  expected: Expected;
  settings: Settings;
}

/** The verdict comes from the output alone. The oracle only explains it. */
export function isExpected(
  stdout: ByteString,
  testcase: Testcase,
  { expected, settings }: Assignment,
): boolean {
  return matches(stdout, expected.get(testcase.name)!, isLenient(testcase, settings));
}
