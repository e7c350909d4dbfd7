// A loaded suite, its expected outputs, and the hashes that the record knows it by.

import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { SetupError } from "../../common/errors.js";
import { printableLine } from "../../common/printable.js";
import { listSome } from "../../common/words.js";
import { type ByteString, toByteString } from "../../core/bytes.js";
import type { Operation } from "../../core/signatures.js";
import type { LabSettings, Language } from "../../results/record.js";
import { normalizeExpected } from "./compare.js";
import type { SuiteFolders } from "./folders.js";
import type { Bundle } from "./scripts.js";
import type { TestcaseMeta } from "./testcase-api.js";

export interface Testcase extends Required<Pick<TestcaseMeta, "title" | "points" | "hidden">> {
  about: Operation[];
  lab?: TestcaseMeta["lab"];
  /** Its path in the testcase folder, without and with the extension. */
  name: string;
  file: string;
  language: Language;
}

/** Plain data, so that it can be sent to a worker. */
export interface Suite {
  folders: SuiteFolders;
  /** Absent for the standard lab. */
  lab?: LabSettings;
  testcases: Testcase[];
  bundle?: Bundle;
  /** The C testcases, and the headers and helpers beside them. */
  cFiles: Map<string, string>;
}

/** The expected output of each testcase, by name. */
export type Expected = Map<string, ByteString>;

export function expectedPath({ folders }: Suite, testcase: Testcase): string {
  return join(folders.expected, `${testcase.name}.out`);
}

export function readExpected(suite: Suite): Expected {
  const missing = suite.testcases.filter((testcase) => !existsSync(expectedPath(suite, testcase)));
  if (missing.length > 0) {
    throw new SetupError(
      `There is no expected output for ${listSome(missing.map(({ name }) => name))} in ` +
        `${suite.folders.expected}. Write it with "simplefs-grader expect", or point --expected ` +
        "at the folder that has it.",
    );
  }
  return new Map(
    suite.testcases.map((testcase) => [
      testcase.name,
      toByteString(readFileSync(expectedPath(suite, testcase))),
    ]),
  );
}

/** The same for the same suite, wherever it lies and however its files were saved. */
export function hashSuite({ bundle, cFiles }: Suite, expected: Expected): string {
  const outputs = [...expected].map(([name, bytes]) => [`${name}.out`, normalizeExpected(bytes)]);
  return hashFiles([...(bundle?.sources ?? []), ...cFiles, ...(outputs as [string, string][])]);
}

/** Enough to tell which testcase has changed. A change in a helper shows only in `hashSuite`. */
export function hashEach(
  { testcases, bundle, cFiles }: Suite,
  expected: Expected,
): Record<string, string> {
  return Object.fromEntries(
    testcases.map(({ name, file }) => {
      const source = bundle?.sources.get(file) ?? cFiles.get(file) ?? "";
      const hash = hashFiles([
        ["in", source],
        ["out", normalizeExpected(expected.get(name)!)],
      ]);
      return [printableLine(name), hash.slice(0, 12)];
    }),
  );
}

export function hashFiles(files: Iterable<[path: string, contents: string]>): string {
  const sorted = [...files].sort(([a], [b]) => (a < b ? -1 : 1));
  return createHash("sha256").update(JSON.stringify(sorted)).digest("hex");
}
