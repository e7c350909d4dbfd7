import { existsSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { SetupError } from "../../common/errors.js";
import { shippedPath } from "../../common/package.js";
import { singleFile } from "../../intake/single-file.js";
import type { Submission } from "../../intake/submission.js";
import type { LabSettings, Language } from "../../results/record.js";
import { labOf } from "../../oracle/lab.js";

const PATHS: Record<Language, string> = {
  ts: shippedPath("src", "core", "simplefs-ops.ts"),
  c: shippedPath("native", "reference", "simplefs-ops.c"),
};

/** False in the students' kit. */
export function hasReference(): boolean {
  return existsSync(PATHS.ts);
}

/** A variant lab's is put together from its switches, so that the standard one can stay plain. */
export async function referenceSolution(
  language: Language,
  settings?: LabSettings,
): Promise<Submission> {
  if (!hasReference()) {
    throw new SetupError(
      "This copy of the grader has no reference solution. Name a solution to use.",
    );
  }
  if (settings) {
    const { asSubmission, librarySources } = await import("./library-sources.js");
    return asSubmission(librarySources(labOf(settings), "reference")[0]!.body, language);
  }
  return singleFile(language, basename(PATHS[language]), readFileSync(PATHS[language], "utf8"));
}
