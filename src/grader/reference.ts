import { existsSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { SetupError } from "../common/errors.js";
import { shippedPath } from "../common/package.js";
import { singleFile } from "../intake/single-file.js";
import type { Submission } from "../intake/submission.js";
import type { Language } from "../results/record.js";

const PATHS: Record<Language, string> = {
  ts: shippedPath("src", "core", "simplefs-ops.ts"),
  c: shippedPath("native", "reference", "simplefs-ops.c"),
};

/** False in the students' kit. */
export function hasReference(): boolean {
  return existsSync(PATHS.ts);
}

export function referenceSolution(language: Language): Submission {
  if (!hasReference()) {
    throw new SetupError(
      "This copy of the grader has no reference solution. Name a solution to use.",
    );
  }
  return singleFile(language, basename(PATHS[language]), readFileSync(PATHS[language], "utf8"));
}
