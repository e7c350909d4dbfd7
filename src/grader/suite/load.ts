import { readFileSync, realpathSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import glob from "fast-glob";
import { decodeLines } from "../../common/decode.js";
import { printableLine } from "../../common/printable.js";
import type { Operation } from "../../core/signatures.js";
import type { LabSettings } from "../../results/record.js";
import type { Weights } from "../../results/record-scoring.js";
import { compileScripts } from "./bundle-cache.js";
import { findFiles, isExclusion, isTestcase, languageOf, nameOf, select } from "./files.js";
import { fitPoints, forLab } from "./fit-to-lab.js";
import type { SuiteFolders } from "./folders.js";
import type { Suite, Testcase } from "./suite.js";
import { requireKnownNames, weigh } from "./weights.js";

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
