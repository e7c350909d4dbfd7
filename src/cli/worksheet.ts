// The flags for a course site's sheet.

import { SetupError } from "../common/errors.js";
import { plural } from "../common/words.js";
import { loadSuite } from "../grader/suite/load.js";
import type { Testcase } from "../grader/suite/suite.js";
import type { WorksheetOptions } from "../lms/worksheet.js";
import { formatPoints, sumPoints } from "../results/summary.js";
import { textFlag, UNMARKED_FLAG } from "./flags.js";
import type { Setup } from "./setup.js";

export const WORKSHEET_FLAGS = {
  worksheet: textFlag("Moodle worksheet or Canvas gradebook to fill in, under --out"),
  "grade-column": textFlag("The worksheet's column for this assignment"),
  "replace-grades": { describe: "Also replace grades set by hand in it", type: "boolean" },
  "grades-only": { describe: "Upload no comments or pages to Moodle", type: "boolean" },
  "ignore-dates": { describe: "Fill in rows though the download seems stale", type: "boolean" },
  ...UNMARKED_FLAG,
} as const;

interface WorksheetFlags {
  worksheet?: string;
  gradeColumn?: string;
  replaceGrades?: boolean;
  gradesOnly?: boolean;
  ignoreDates?: boolean;
  includeUnmarked?: boolean;
  out?: string;
}

/** The options are needed even without --worksheet, since the folder may hold a sheet from an earlier run. */
export function worksheetOptions(
  {
    worksheet,
    gradeColumn,
    replaceGrades,
    gradesOnly,
    ignoreDates,
    includeUnmarked,
    out,
  }: WorksheetFlags,
  setup: Setup,
): WorksheetOptions | undefined {
  if (worksheet === undefined && (gradeColumn !== undefined || replaceGrades)) {
    const flag = replaceGrades ? "--replace-grades" : "--grade-column";
    throw new SetupError(`${flag} is about a course site's sheet. Add --worksheet FILE.`);
  }
  if (out === undefined) {
    const flag =
      (gradesOnly && "--grades-only") ||
      (ignoreDates && "--ignore-dates") ||
      (includeUnmarked && "--include-unmarked");
    if (flag) {
      throw new SetupError(`${flag} is about a sheet to upload. Add --worksheet FILE --out DIR.`);
    }
    if (worksheet === undefined) return undefined;
    throw new SetupError("--worksheet needs a folder for the filled-in sheet. Add --out DIR.");
  }
  const { worksheetColumns } = setup.config;
  const columns = { ...worksheetColumns, grade: gradeColumn ?? worksheetColumns?.grade };
  return {
    path: worksheet,
    columns,
    folder: out,
    replaceGrades,
    gradesOnly,
    ignoreDates,
    includeUnmarked,
    warning: () => shareWarning(setup),
  };
}

async function shareWarning({
  folders,
  filters,
  scoring,
  settings: { lab },
}: Setup): Promise<string | undefined> {
  if (filters.length === 0) return undefined;
  const part = await loadSuite(folders, { filters, lab });
  // The filter may be there to leave out a testcase that does not load.
  const whole = await loadSuite(folders, { weights: scoring, lab }).catch(() => undefined);
  if (part.testcases.length === whole?.testcases.length) return undefined;
  const names = new Set(part.testcases.map(({ name }) => name));
  const worth = (testcases: Testcase[]): string =>
    formatPoints(sumPoints(testcases.map(({ points }) => points)));
  const share = whole
    ? `${names.size} of ${plural(whole.testcases.length, "testcase")}, worth ` +
      `${worth(whole.testcases.filter(({ name }) => names.has(name)))} of ${worth(whole.testcases)} points`
    : plural(names.size, "testcase");
  return (
    `Warning: --filter ran only part of the suite (${share}), and the sheet scales that part to ` +
    "the full grade. If you did not mean that, grade again without --filter before you upload."
  );
}
