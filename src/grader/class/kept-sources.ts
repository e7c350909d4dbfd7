// The source that the record keeps of a solution, for the pages to show.

import { printable, printableLine } from "../../common/printable.js";
import { solutionFiles } from "../../intake/code/helpers.js";
import type { Submission } from "../../intake/submission.js";
import type { SourceFile } from "../../results/record.js";

const MOST_FILES = 20;
/** For all of a solution's files together. A usual solution has a tenth of each. */
const MOST_CHARACTERS = 100_000;
const MOST_LINES = 3000;

export function keptSources(submission: Submission): SourceFile[] {
  const room = { characters: MOST_CHARACTERS, lines: MOST_LINES };
  return [...solutionFiles(submission)].slice(0, MOST_FILES).map(([path, text]) => {
    const lines = text.replace(/\n$/, "").split("\n");
    const kept: string[] = [];
    for (const line of lines.slice(0, room.lines)) {
      const shown = printable(line.slice(0, room.characters));
      if (shown.length >= room.characters) break;
      kept.push(`${shown}\n`);
      room.characters -= shown.length + 1;
      room.lines--;
    }
    const omitted = lines.length - kept.length;
    return { path: printableLine(path), text: kept.join(""), ...(omitted > 0 && { omitted }) };
  });
}
