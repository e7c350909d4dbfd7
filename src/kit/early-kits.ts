// The first two releases wrote kits with no manifest. Their files are recognised by their contents.

import type { Assignment } from "../grader/assignment.js";
import { SUITE_FOLDERS } from "../grader/suite/folders.js";
import { CHECKER_FOLDER } from "./checker.js";
// The digest of each file that they wrote from the shipped suite, in both languages and every lab.
import released from "./early-kits.json" with { type: "json" };
import { type Files, within } from "./files.js";
import { digestOf } from "./manifest.js";

/** Every such kit has it, under this name. */
export const EARLY_CHECKER = `${CHECKER_FOLDER}/simplefs-grader.tgz`;

/** True if an early release wrote these very bytes, or if they are a copy of a file of the suite. */
export function isFromEarlyKit(path: string, contents: Buffer, suiteFiles: Files): boolean {
  if (path === EARLY_CHECKER || released.includes(digestOf(path, contents))) return true;
  const original = suiteFiles[path];
  return original !== undefined && withoutHiding(original) === withoutHiding(contents);
}

/** The whole suite, with the paths that its files would have in a kit. */
export function copiesOf({ suite: { bundle, cFiles }, expected }: Assignment): Files {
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
