// The first two releases wrote kits with no manifest. Their files are recognised by their contents.

import { isDeepStrictEqual } from "node:util";
import type { Assignment } from "../grader/assignment.js";
import { SUITE_FOLDERS } from "../grader/suite/folders.js";
import { CHECKER_FOLDER } from "./checker.js";
// The digest of each file that they wrote from the shipped suite, in both languages and every lab.
import released from "./early-kits.json" with { type: "json" };
import { type Files, within } from "./files.js";
import { digestOf } from "./manifest.js";

/** Every such kit has it, under this name. */
export const EARLY_CHECKER = `${CHECKER_FOLDER}/simplefs-grader.tgz`;

const CONFIG = "simplefs.config.json";

/**
 * Makes a test of whether a file is as an early release wrote it. What came from the course is
 * known by being the course's still. `kit` is the kit that is being written now.
 */
export function earlyFileTest(
  assignment: Assignment,
  kit: Files,
): (path: string, contents: Buffer) => boolean {
  const copies = copiesOf(assignment);
  return (path, contents) => {
    if (path === EARLY_CHECKER || released.includes(digestOf(path, contents))) return true;
    if (path === CONFIG) return agreesWithCourse(contents, kit[CONFIG], assignment);
    const original = copies[path];
    return original !== undefined && withoutHiding(original) === withoutHiding(contents);
  };
}

/** The old config may have points for a testcase that has been hidden since. */
function agreesWithCourse(
  old: Buffer,
  current: Files[string] = "{}",
  { suite }: Assignment,
): boolean {
  try {
    const { points = {}, ...settings } = JSON.parse(String(old)) as { points?: object };
    const now = JSON.parse(String(current)) as object;
    const pointsNow = Object.fromEntries(suite.testcases.map((each) => [each.name, each.points]));
    const addsNothing = (part: object, whole: object): boolean =>
      isDeepStrictEqual({ ...whole, ...part }, whole);
    return addsNothing(settings, now) && addsNothing(points, pointsNow);
  } catch {
    return false;
  }
}

/** The whole suite, with the paths that its files would have in a kit. */
function copiesOf({ suite: { bundle, cFiles }, expected }: Assignment): Files {
  const outputs = [...expected].map(([name, bytes]) => [
    `${name}.out`,
    Buffer.from(bytes, "latin1"),
  ]);
  return {
    ...within(SUITE_FOLDERS.testcases, Object.fromEntries([...(bundle?.sources ?? []), ...cFiles])),
    ...within(SUITE_FOLDERS.expected, Object.fromEntries(outputs) as Files),
  };
}

/** A testcase that has been hidden since differs from its copy by that setting, and by its layout. */
function withoutHiding(contents: string | Buffer): string {
  return String(contents)
    .replace(/["']?hidden["']?\s*:\s*(true|false)/, "")
    .replace(/\bmeta\b[^=]*=\s*\{[^}]*\}/, (meta) => meta.replace(/[\s,]/g, ""))
    .replaceAll("\r\n", "\n");
}
