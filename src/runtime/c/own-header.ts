// Building with what a student added to their copy of simplefs-disk.h, and what they are told.

import { posix } from "node:path";
import { printableLine } from "../../common/printable.js";
import { listSome } from "../../common/words.js";
import type { OwnDiskHeader } from "../../intake/code/disk-header.js";
import type { Finding } from "../../results/record.js";

interface StandIns {
  paths: Record<"disk" | "ops", string>;
  files(additions: string): [path: string, text: string][];
}

/** What is included in place of our two headers. No submission has files with a leading dot. */
export function standInsFor({ path }: OwnDiskHeader): StandIns {
  const [disk, ops] = [".simplefs-disk.h", ".simplefs-ops.h"];
  const beside = (name: string): string => posix.join(posix.dirname(path), name);
  return {
    paths: { disk: beside(disk), ops: beside(ops) },
    files: (additions) => [
      [
        beside(disk),
        // Ours comes first, so that nothing in theirs, such as #pragma pack, can change the layout.
        `#pragma once\n#include <simplefs-disk.h>\n#line 1 ${JSON.stringify(path)}\n${additions}\n`,
      ],
      [beside(ops), `#include "${disk}"\n#include <simplefs-ops.h>\n`],
    ],
  };
}

export function diskHeaderWarning({ path, overruled }: OwnDiskHeader): string {
  const ignored = overruled.length > 0 ? ` Your own ${listSome(overruled)} did not count.` : "";
  return (
    `${printableLine(path)} was changed. What you added to it was used, but the constants, structs ` +
    `and functions of the disk layer are always the grader's.${ignored} Move your additions to ` +
    "simplefs-ops.h."
  );
}

/** The student's own compiler took their header whole, so an error may make no sense without this. */
export function blamingDiskHeader(problem: Finding, { path, overruled }: OwnDiskHeader): Finding {
  const file = printableLine(path);
  if (overruled.length === 0 && problem.location?.file !== file) return problem;
  const cause =
    overruled.length > 0
      ? `${file} changes ${listSome(overruled)}, but the grader builds with its own, as the layout of the disk is fixed.`
      : `Only what you added to ${file} is built, after the grader's own header.`;
  const cure = "Put that file back as it was handed out, and keep your own code in simplefs-ops.h.";
  return { ...problem, message: `${problem.message}\n${cause} ${cure}` };
}
