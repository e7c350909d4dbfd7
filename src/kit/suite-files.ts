// Some of a suite's testcases as files: each with its expected output and the helpers that it needs.

import { readFileSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import { SetupError } from "../common/errors.js";
import type { Assignment } from "../grader/assignment.js";
import { isTestcase } from "../grader/suite/files.js";
import { SUITE_FOLDERS } from "../grader/suite/folders.js";
import { bundleTestcases } from "../grader/suite/scripts.js";
import type { Suite, Testcase } from "../grader/suite/suite.js";
import { prepareSources, withIncludes } from "../runtime/c/sources.js";
import { type Files, within } from "./files.js";

type Source = [path: string, contents: string | Buffer];

export async function suiteFiles(
  { suite, expected }: Assignment,
  chosen: Testcase[],
): Promise<Files> {
  const filesIn = (language: string): string[] =>
    chosen.filter((each) => each.language === language).map((each) => each.file);
  const sources = new Map([
    ...(await scriptSources(suite, filesIn("ts"))),
    ...cSources(suite, filesIn("c")),
  ]);
  for (const path of sources.keys()) requireShareable(path, chosen, suite);

  const outputs = chosen.map((each): [string, Buffer] => [
    `${each.name}.out`,
    Buffer.from(expected.get(each.name)!, "latin1"),
  ]);
  return {
    ...within(SUITE_FOLDERS.testcases, Object.fromEntries(sources)),
    ...within(SUITE_FOLDERS.expected, Object.fromEntries(outputs)),
  };
}

/** The scripts, and all the code and data that they import. */
async function scriptSources({ bundle }: Suite, files: string[]): Promise<Source[]> {
  if (files.length === 0) return [];
  const { folder, sources, dataFiles } = await bundleTestcases(bundle!.folder, files);
  return [...sources, ...dataFiles.map((path): Source => [path, readFileSync(join(folder, path))])];
}

function cSources({ cFiles: files }: Suite, testcases: string[]): Source[] {
  const { includes } = prepareSources({ language: "c", main: "", files, links: [], warnings: [] });
  return withIncludes(testcases, includes).map((path) => [path, files.get(path)!]);
}

function requireShareable(path: string, chosen: Testcase[], { folders }: Suite): void {
  if (path.startsWith("../") || isAbsolute(path) || /(^|\/)node_modules\//.test(path)) {
    throw new SetupError(
      `A testcase imports ${path}, which is not one of the suite's own files. Copy it into ` +
        `${folders.testcases}, under a name that starts with _.`,
    );
  }
  if (isTestcase(path) && !chosen.some(({ file }) => file === path)) {
    throw new SetupError(
      `A testcase to be handed out imports ${path}, which is hidden or left out. Move what they ` +
        "share into a helper, whose name starts with _.",
    );
  }
}
