import { join } from "node:path";
import { expect } from "vitest";
import { openSubmission } from "../../src/intake/index.js";
import { openClass } from "../../src/lms/sites.js";
import { within } from "./archives.js";
import { TINY_SUITE } from "./tiny-suite.js";
import { ROOT, workspace } from "./workspace.js";

/** Archives from real tools. */
export const PACKED = join(ROOT, "test/intake/packed");

/** Enough of a solution to be recognised as one. The mark tells one from another. */
export const solutionC = (mark = "") => `// ${mark}\nint simplefs_create(char *name) {\n}\n`;
export const solutionTs = (mark = "") => `// ${mark}\nexport function simplefs_create() {}\n`;

function describe(result) {
  if ("reason" in result) return result;
  const text = result.files.get(result.main);
  return { ...result, paths: [...result.files.keys()].sort(), mark: /^\/\/ (.*)/.exec(text)?.[1] };
}

/** What `check` would take in from `path`. */
export async function takeIn(path) {
  const entry = await openSubmission(path);
  return { id: entry.id, ...describe(await entry.read()) };
}

/** The same, for `path` among new `files`. */
export function takeInFrom(files, path = Object.keys(files)[0].split("/")[0]) {
  return takeIn(workspace(files).path(path));
}

/** What `grade` would take in from `paths` in a workspace, with that workspace's path left out. */
export async function takeInClass(space, ...paths) {
  const { entries, notes } = await openClass(paths.map((path) => space.path(path)));
  const local = (text) => text.replaceAll(`${space.dir}/`, "");
  const byId = {};
  for (const entry of entries) {
    const result = describe(await entry.read());
    const { student, late, source } = entry;
    const warnings = result.warnings.map(local);
    byId[entry.id] = { ...result, student, late, warnings, source: local(source) };
  }
  const marks = Object.fromEntries(entries.map(({ id }) => [id, byId[id].mark ?? "invalid"]));
  return { ids: entries.map((entry) => entry.id), byId, marks, notes: notes.map(local) };
}

/**
 * Grades a class with the built command, out of 4. Each row is a name, then a file's contents or a
 * folder's files, then the score or the problem, then every warning. The id ends at the first dot.
 */
export async function expectRows(rows) {
  const space = workspace(TINY_SUITE);
  for (const [name, held] of rows) {
    const isFile = typeof held === "string" || Buffer.isBuffer(held);
    space.write(within("submissions", isFile ? { [name]: held } : within(name, held)));
  }
  const { byId, exitCode } = await space.json(["grade"]);
  const idOf = ([name]) => name.split(".")[0];
  expect(Object.keys(byId).sort()).toEqual(rows.map(idOf).sort());
  for (const row of rows) {
    const [name, , outcome, ...warnings] = row;
    const problem = outcome instanceof RegExp && { message: expect.stringMatching(outcome) };
    expect.soft(byId[idOf(row)], name).toMatchObject({
      ...(problem
        ? { status: "invalid", score: 0, problem }
        : { status: "graded", score: outcome }),
      warnings: warnings.map((warning) => expect.stringMatching(warning)),
    });
  }
  expect(exitCode).toBe(0);
}
