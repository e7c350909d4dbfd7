import type { Settings } from "./settings.js";
import type { Expected, Suite } from "./suite/suite.js";

/** What every submission of a class is graded against. Plain data. */
export interface Assignment {
  suite: Suite;
  expected: Expected;
  settings: Settings;
}
