// How far the marking is: who has no mark, and whose mark was given on other files.

import { listSome, plural } from "../common/words.js";
import { canonical } from "../results/conditions.js";
import { isMarkable, isUnmarked } from "../results/marks.js";
import type { SubmissionResult } from "../results/record.js";

/** `before` is the same student's row in the record that this one replaces. */
export function withMarkedFiles(
  row: SubmissionResult,
  before?: SubmissionResult,
): SubmissionResult {
  const { mark, hash = "" } = row;
  if (!mark) return { ...row, newFilesSinceMark: undefined };
  const seen = filesSeen(row, before);
  const isCurrent = [seen, ...(mark.hashes ?? [])].some(
    (each) => each === hash || (each !== "" && hash.startsWith(each)),
  );
  return { ...row, newFilesSinceMark: isCurrent || row.status === "error" ? undefined : seen };
}

/** The hash of the files that the marker read, or its start. */
function filesSeen({ mark, hash = "" }: SubmissionResult, before?: SubmissionResult): string {
  const stated = mark!.hashes?.find((each) => !before?.mark?.hashes?.includes(each));
  if (stated) return stated;
  if (!before || before.status === "error") return mark!.hashes?.[0] ?? hash;
  const [now, then] = [mark, before.mark].map((each) => canonical([each?.points, each?.comment]));
  // Whoever wrote or changed the row since the last run had that run's files in mind.
  return (now === then ? before.newFilesSinceMark : undefined) ?? before.hash ?? "";
}

export function describeMarking(rows: SubmissionResult[]): string[] {
  const idsOf = (test: (row: SubmissionResult) => unknown): string[] =>
    rows.filter(test).map(({ id }) => id);
  const markable = idsOf(isMarkable);
  const unmarked = idsOf(isUnmarked);
  const outdated = idsOf(({ newFilesSinceMark }) => newFilesSinceMark !== undefined);
  const twice = idsOf(
    ({ mark, adjustments }) => mark && adjustments?.some(({ add = 0 }) => add > 0),
  );
  const count = `Unmarked: ${unmarked.length} of ${plural(markable.length, "student")}`;
  return [
    markable.length > 0 &&
      (unmarked.length > 0 ? `${count}: ${unmarked.join(", ")}.` : `${count}.`),
    outdated.length > 0 &&
      `Warning: the files of ${outdated.join(", ")} have changed since they were marked. The marks ` +
        "still count. Confirm each in the class report, or change the mark or its comment.",
    twice.length > 0 &&
      `Both a mark and an "add" count for ${listSome(twice, 20)}. If the "add" was their hand mark, remove it.`,
  ].filter((note) => note !== false);
}
