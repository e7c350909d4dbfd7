import { createHash } from "node:crypto";
import { existsSync, readFileSync, realpathSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import glob from "fast-glob";
import { decodeLines } from "../common/decode.js";
import { SetupError } from "../common/errors.js";
import { printableLine } from "../common/printable.js";
import { listSome } from "../common/words.js";
import { type ByteString, toByteString } from "../core/bytes.js";
import type { Operation } from "../core/signatures.js";
import type { LabSettings, Language } from "../results/record.js";
import type { Weights } from "../results/record-scoring.js";
import { compileScripts } from "./bundle-cache.js";
import { normalizeExpected } from "./compare.js";
import { fitPoints, forLab } from "./fit-to-lab.js";
import type { Bundle } from "./scripts.js";
import type { SuiteFolders } from "./suite-folders.js";
import type { TestcaseMeta } from "./testcase-api.js";
import {
  findFiles,
  isExclusion,
  isTestcase,
  languageOf,
  nameOf,
  select,
} from "./testcase-files.js";
import { requireKnownNames, weigh } from "./weights.js";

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

export interface Choice {
  filters?: string[];
  weights?: Weights;
  lab?: LabSettings;
}

/**
 * Finds and compiles the lab's testcases that `filters` choose. Those that a `!` filter matches are
 * no part of the suite that `weights` apply to. Other filters pick a part, and change no points.
 */
export async function loadSuite(
  folders: SuiteFolders,
  { filters = [], weights = {}, lab }: Choice = {},
): Promise<Suite> {
  const found = findFiles(folders.testcases);
  const all = found.filter(isTestcase);
  const chosen = select(all, filters, folders.testcases);
  const compiled = await compileSuite(folders, chosen, found);
  const suite = forLab(compiled, lab);
  if (!weights.total && !weights.points && !lab) return suite;

  requireKnownNames(weights, all.map(nameOf));
  const files = select(all, filters.filter(isExclusion), folders.testcases);
  const whole = files.length > chosen.length ? await compileSuite(folders, files, found) : compiled;
  const testcases = weigh(fitPoints(whole, lab), weights).filter(({ file }) =>
    chosen.includes(file),
  );
  return { ...suite, testcases };
}

/** A suite of the one testcase at `path`, wherever that is. */
export async function loadTestcaseFile(path: string, lab?: LabSettings): Promise<Suite> {
  const [folder, file] = [dirname(path), basename(path)];
  const beside = glob.sync("{*.h,_*.c}", { cwd: folder, caseSensitiveMatch: false });
  const folders = { testcases: folder, expected: folder, shipped: false };
  return forLab(await compileSuite(folders, [file], [file, ...beside]), lab);
}

async function compileSuite(
  folders: SuiteFolders,
  files: string[],
  found: string[],
): Promise<Suite> {
  const folder = folders.testcases;
  const scriptFiles = files.filter((file) => languageOf(file) === "ts");
  const { bundle, metas } = scriptFiles.length
    ? await compileScripts(realpathSync(folder), scriptFiles)
    : {};
  const testcases = files.map((file): Testcase => {
    const name = nameOf(file);
    const { title = name, points = 1, hidden = false, about = [], lab } = metas?.get(file) ?? {};
    return {
      name,
      file,
      language: languageOf(file)!,
      title: printableLine(title),
      points,
      hidden,
      about: [about].flat() as Operation[],
      lab,
    };
  });

  const hasC = scriptFiles.length < files.length;
  const cPaths = hasC ? found.filter((file) => languageOf(file) !== "ts") : [];
  const read = (file: string): string => decodeLines(readFileSync(join(folder, file)));
  return { folders, testcases, bundle, cFiles: new Map(cPaths.map((file) => [file, read(file)])) };
}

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
