// What `init` writes: a folder in which staff edit the suite, and grade.

import { lstatSync, readFileSync } from "node:fs";
import { join } from "node:path";
import glob from "fast-glob";
import { shippedPath } from "../common/package.js";
import { ADJUSTMENT_COLUMNS, ADJUSTMENTS_FILE, MARKS_FOLDER } from "../gradebook/names.js";
import { SUITE_FOLDERS } from "../grader/suite/folders.js";
import { asJson, type Files, readShipped } from "./files.js";
import { requireFolder, saveWithoutReplacing } from "./save.js";
import { graderTypes } from "./student-kit.js";

/** Copies, so that they resolve wherever the grader is installed. */
const TYPES = ".simplefs/types.d.ts";
const SCHEMA = ".simplefs/config.schema.json";

const ABOUT_MARKS = `Each marker's file goes here, as CSV or .xlsx, and "grade" reads them all.

First set "manualPoints" in simplefs.config.json to the most that a marker may give.
A marker can then save their file from the class report, report.html, or keep a sheet like this:

id,mark,comment
12345678,4.5,Clear helpers
`;

/** Writes the parts that the folder lacks, and returns the names of those and of the others. */
export async function writeCourseFolder(
  folder: string,
  configSchema: object,
): Promise<{ written: string[]; kept: string[] }> {
  requireFolder(folder);
  const { compilerOptions } = JSON.parse(readShipped("kit/ts/tsconfig.template.json")) as {
    compilerOptions: object;
  };
  const single: Files = {
    "simplefs.config.json": asJson({
      $schema: `./${SCHEMA}`,
      ...SUITE_FOLDERS,
      submissions: "submissions",
    }),
    [ADJUSTMENTS_FILE]: `${ADJUSTMENT_COLUMNS.join(",")}\n`,
    [`${MARKS_FOLDER}/README.txt`]: ABOUT_MARKS,
    "tsconfig.json": asJson({
      compilerOptions: { ...compilerOptions, paths: { "simplefs-grader": [`./${TYPES}`] } },
      include: [SUITE_FOLDERS.testcases],
    }),
    [TYPES]: graderTypes(),
    [SCHEMA]: asJson(configSchema),
  };
  const isThere = (name: string): boolean =>
    lstatSync(join(folder, name), { throwIfNoEntry: false }) !== undefined;
  const missing = Object.keys(single).filter((name) => !isThere(name));
  const suite = Object.values(SUITE_FOLDERS);
  // A suite is the staff's as a whole: a testcase that they deleted must not come back.
  const newSuite = suite.some(isThere) ? [] : suite;
  const copies = glob.sync(
    newSuite.map((name) => `${name}/**`),
    { cwd: shippedPath() },
  );
  await saveWithoutReplacing(folder, {
    ...Object.fromEntries(missing.map((name) => [name, single[name]!])),
    ...Object.fromEntries(copies.map((path) => [path, readFileSync(shippedPath(path))])),
  });
  const written = [...missing, ...newSuite];
  const kept = [...Object.keys(single), ...suite].filter(
    (name) => !written.includes(name) && isThere(name),
  );
  return { written, kept };
}
