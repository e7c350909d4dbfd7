import { createHash } from "node:crypto";
import { existsSync, readFileSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import glob from "fast-glob";
import picomatch from "picomatch";
import { decodeLines } from "../common/decode.js";
import { SetupError } from "../common/errors.js";
import { groupBy } from "../common/group-by.js";
import { printableLine } from "../common/printable.js";
import { compareNames, listSome } from "../common/words.js";
import { type ByteString, toByteString } from "../core/bytes.js";
import { type Operation, OPERATIONS } from "../core/signatures.js";
import type { Language } from "../results/record.js";
import type { Weights } from "../results/record-scoring.js";
import { groupOf } from "../results/summary.js";
import { normalizeExpected } from "./compare.js";
import { readMetas } from "./meta.js";
import { type Bundle, bundleTestcases, Scripts } from "./scripts.js";
import type { SuiteFolders } from "./suite-folders.js";
import type { TestcaseMeta } from "./testcase-api.js";
import { requireKnownNames, weigh } from "./weights.js";

export interface Testcase extends Required<Pick<TestcaseMeta, "title" | "points" | "hidden">> {
  about: Operation[];
  /** Its path in the testcase folder, without and with the extension. */
  name: string;
  file: string;
  language: Language;
}

/** Plain data, so that it can be sent to a worker. */
export interface Suite {
  folders: SuiteFolders;
  testcases: Testcase[];
  bundle?: Bundle;
  /** The C testcases, and the headers and helpers beside them. */
  cFiles: Map<string, string>;
}

/** The expected output of each testcase, by name. */
export type Expected = Map<string, ByteString>;

/** Groups named after an operation come first, in the order that a student builds them. */
const FIRST_GROUPS: string[] = OPERATIONS;

/**
 * Finds and compiles the testcases that `filters` choose. Those that a `!` filter matches are no
 * part of the suite that `weights` apply to. Other filters pick a part, and change no points.
 */
export async function loadSuite(
  folders: SuiteFolders,
  filters: string[] = [],
  weights: Weights = {},
): Promise<Suite> {
  const found = findFiles(folders.testcases);
  const all = found.filter(isTestcase);
  const chosen = select(all, filters, folders.testcases);
  const suite = await compileSuite(folders, chosen, found);
  if (!weights.total && !weights.points) return suite;

  requireKnownNames(weights, all.map(nameOf));
  const files = select(all, filters.filter(isExclusion), folders.testcases);
  const whole = files.length > chosen.length ? await compileSuite(folders, files, found) : suite;
  const testcases = weigh(whole.testcases, weights).filter(({ file }) => chosen.includes(file));
  return { ...suite, testcases };
}

/** A suite of the one testcase at `path`, wherever that is. */
export function loadTestcaseFile(path: string): Promise<Suite> {
  const [folder, file] = [dirname(path), basename(path)];
  const beside = glob.sync("{*.h,_*.c}", { cwd: folder, caseSensitiveMatch: false });
  return compileSuite(
    { testcases: folder, expected: folder, shipped: false },
    [file],
    [file, ...beside],
  );
}

async function compileSuite(
  folders: SuiteFolders,
  files: string[],
  found: string[],
): Promise<Suite> {
  const folder = folders.testcases;
  const scriptFiles = files.filter((file) => languageOf(file) === "ts");
  const bundle = scriptFiles.length
    ? await bundleTestcases(realpathSync(folder), scriptFiles)
    : undefined;
  const metas = bundle && readMetas(new Scripts(bundle), scriptFiles);
  const testcases = files.map((file): Testcase => {
    const name = nameOf(file);
    const { title = name, points = 1, hidden = false, about = [] } = metas?.get(file) ?? {};
    return {
      name,
      file,
      language: languageOf(file)!,
      title: printableLine(title),
      points,
      hidden,
      about: [about].flat() as Operation[],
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

function findFiles(folder: string): string[] {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    throw new SetupError(`There is no folder ${folder}. Point --testcases at the testcase folder.`);
  }
  return glob.sync("**/*.{ts,c,h}", {
    cwd: folder,
    ignore: ["**/{node_modules,__MACOSX}/**"],
    caseSensitiveMatch: false,
  });
}

export function languageOf(file: string): Language | undefined {
  return /\.(ts|c)$/i.exec(file)?.[1]!.toLowerCase() as Language | undefined;
}

export function isTestcase(file: string): boolean {
  return languageOf(file) !== undefined && !/(^|\/)_|\.d\.ts$/i.test(file);
}

function nameOf(file: string): string {
  return file.replace(/\.(ts|c)$/i, "");
}

function select(files: string[], filters: string[], folder: string): string[] {
  if (files.length === 0) {
    throw new SetupError(
      `There are no testcases in ${folder}. Add NAME.ts or NAME.c files to it (names that start ` +
        "with _ are helpers), or point --testcases at another folder.",
    );
  }
  for (const [name, same] of groupBy(files, nameOf)) {
    if (same.length === 1) continue;
    throw new SetupError(`${same.join(" and ")} would share ${name}.out. Rename one of them.`);
  }
  const wanted = filters.filter((filter) => !isExclusion(filter));
  const unwanted = filters.filter(isExclusion).map((filter) => filter.slice(1));
  const picked = files.filter((file) => wanted.length === 0 || matches(file, wanted));
  const idle = unwanted.find((filter) => !files.some((file) => matches(file, [filter])));
  if (picked.length === 0 || idle !== undefined) {
    throw new SetupError(
      `No testcase matches ${idle ?? wanted.join(" or ")}. Names look like ` +
        `${listSome(files.map(nameOf).sort(compareNames), 3)}.`,
    );
  }
  const chosen = picked.filter((file) => !matches(file, unwanted));
  if (chosen.length === 0) {
    throw new SetupError(`--filter ${filters.join(" ")} leaves no testcase. Exclude fewer.`);
  }
  return chosen.sort((a, b) => rankOf(a) - rankOf(b) || compareNames(a, b));
}

/** `!(a|b)` is a glob. */
function isExclusion(filter: string): boolean {
  return /^!(?!\()/.test(filter);
}

/** A filter may name a testcase by its path, by its file alone, or by a folder that holds it. */
function matches(file: string, filters: string[]): boolean {
  const parts = nameOf(file).split("/");
  const names = [
    file,
    parts.at(-1)!,
    ...parts.map((_, last) => parts.slice(0, last + 1).join("/")),
  ];
  const wanted = filters.map((filter) => filter.replace(/\/$/, ""));
  const isMatch = picomatch(wanted.filter(Boolean));
  return names.some((name) => wanted.includes(name) || isMatch(name));
}

function rankOf(file: string): number {
  const rank = FIRST_GROUPS.indexOf(groupOf(file));
  return rank === -1 ? FIRST_GROUPS.length : rank;
}
