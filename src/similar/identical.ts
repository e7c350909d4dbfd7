// Finds identical solutions without a parser, so that `grade` can point them out.

import { groupBy } from "../common/group-by.js";
import { codeOnly } from "../intake/code/blank.js";
import { definitionsIn } from "../intake/stubs.js";
import type { SubmissionResult } from "../results/record.js";

/** Less code than this, without its spaces, is little more than the starter. */
const FEWEST_CHARACTERS = 1000;

/** The ids of those whose operations are the same but for comments, strings and spacing. */
export function identicalSolutions(submissions: SubmissionResult[]): string[][] {
  return [...groupBy(submissions, recordedCode)]
    .filter(([code, group]) => group.length > 1 && code.length >= FEWEST_CHARACTERS)
    .map(([, group]) => group.map(({ id }) => id));
}

function recordedCode({ files = [] }: SubmissionResult): string {
  return files.some(({ omitted }) => omitted) ? "" : comparableCode(files);
}

/** Equal for two solutions that are identical. */
export function comparableCode(files: { text: string }[]): string {
  return files
    .filter(({ text }) => definitionsIn(text).some(({ isStub }) => !isStub))
    .map(({ text }) => codeOnly(text).replace(/\s/g, ""))
    .join("");
}
