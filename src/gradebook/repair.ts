// An adjustment's `use`: other files are graded, and the student is shown how they differ.

import { posix } from "node:path";
import { structuredPatch } from "diff";
import { messageOf, NobodyGraded } from "../common/errors.js";
import { printable, printableLine, shorten } from "../common/printable.js";
import { hashFiles } from "../grader/suite/suite.js";
import { solutionFiles } from "../intake/code/helpers.js";
import { openSubmission } from "../intake/index.js";
import type { Entry, Rejection, Submission } from "../intake/submission.js";
import type { Hunk, Repair } from "../results/record-scoring.js";

const MOST_LINES = 400;
const LONGEST_LINE = 400;
/** The time that a diff takes grows with the square of its edits. */
const MOST_EDITS = 2000;

/** The entry to grade in place of `own`. A `use` that holds no solution is the staff's mistake. */
export async function repaired(
  own: Entry,
  { path, place }: { path: string; place: string },
): Promise<{ entry: Entry; repair: Repair }> {
  const graded = await openSubmission(path)
    .then((entry) => entry.read())
    .catch((error: unknown) => ({ reason: messageOf(error) }));
  if ("reason" in graded) {
    throw new NobodyGraded(`Fix "use" in ${place}: ${path}: ${graded.reason}`);
  }
  const sent = await own
    .read()
    .catch((error: unknown) => ({ reason: printable(messageOf(error)) }));
  const entry = { ...own, read: () => Promise.resolve(graded) };
  return { entry, repair: repairOf(sent, graded) };
}

function repairOf(sent: Submission | Pick<Rejection, "reason">, graded: Submission): Repair {
  if ("reason" in sent) return { problem: sent.reason, hunks: [], omitted: 0 };
  const [before, after] = [sent, graded].map(byRelativePath) as [
    FilesByRelativePath,
    FilesByRelativePath,
  ];
  const hunks = [...new Set([...after.keys(), ...before.keys()])].flatMap((place) => {
    const [old, now] = [before.get(place), after.get(place)];
    return hunksOf((now ?? old)!.path, old?.text ?? "", now?.text ?? "");
  });
  const repair: Repair = { sentHash: hashFiles(sent.files), hunks: [], omitted: 0 };
  let room = MOST_LINES;
  for (const { lines, ...where } of hunks) {
    const shown = lines.slice(0, room).map((line) => printable(shorten(line, LONGEST_LINE)));
    if (room > 0) repair.hunks.push({ ...where, lines: shown });
    repair.omitted += lines.slice(room).filter((line) => !line.startsWith(" ")).length;
    room -= shown.length;
  }
  return repair;
}

type FilesByRelativePath = Map<string, { path: string; text: string }>;

/**
 * Keyed by the path from the main file, since a repair may rename that file or drop its folders.
 */
function byRelativePath(submission: Submission): FilesByRelativePath {
  const { main } = submission;
  return new Map(
    [...solutionFiles(submission)].map(([path, text]) => [
      path === main ? "" : posix.relative(posix.dirname(main), path),
      { path, text: text.replace(/(?<=[^\n])$/, "\n") },
    ]),
  );
}

function hunksOf(path: string, before: string, after: string): Hunk[] {
  const file = printableLine(path);
  const options = { context: 3, maxEditLength: MOST_EDITS };
  const patch = structuredPatch("", "", before, after, undefined, undefined, options);
  if (patch) return patch.hunks.map(({ newStart, lines }) => ({ file, line: newStart, lines }));
  const signed = (sign: string, text: string): string[] =>
    text
      .split("\n")
      .slice(0, -1)
      .map((line) => sign + line);
  return [{ file, line: 1, lines: [...signed("-", before), ...signed("+", after)] }];
}
