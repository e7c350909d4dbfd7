// A class whose hand marks are still to come, and in which some solutions do not build.

import { CORRECT_C, cSubmission } from "./c.js";
import { CORRECT_TS, inject } from "./solutions.js";
import { TINY_SUITE } from "./tiny-suite.js";

const withErrors = (count) =>
  inject(CORRECT_C, "seek", Array.from({ length: count }, (_, at) => `unknown${at}++;`).join("\n"));

export const UNFINISHED_CLASS = {
  ...TINY_SUITE,
  "simplefs.config.json": '{ "manualPoints": 1 }',
  "adjustments.csv": "id,add\nmarked,0.5",
  "submissions/marked/simplefs-ops.ts": CORRECT_TS,
  "submissions/unmarked/simplefs-ops.ts": CORRECT_TS,
  ...cSubmission("submissions/a-countless", withErrors(70)),
  ...cSubmission("submissions/b-nine", withErrors(9)),
  ...cSubmission("submissions/c-two", withErrors(2)),
  "submissions/d-one/simplefs-ops.ts": `${CORRECT_TS}}`,
};
