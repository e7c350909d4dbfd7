// The course sites. Each has a folder, with its download and any grade sheet.

import { findEntries } from "../intake/index.js";
import { canvasDownload as canvas } from "./canvas/download.js";
import { CANVAS } from "./canvas/sheet.js";
import { gradescopeDownload as gradescope } from "./gradescope/download.js";
import { moodleDownload as moodle } from "./moodle/download.js";
import { withPulledFolders } from "./moodle/pulled.js";
import { MOODLE } from "./moodle/sheet.js";

const DOWNLOADS = [moodle, canvas, gradescope];
export const SHEET_FORMATS = [MOODLE, CANVAS];

/** Everyone in a class, from folders, archives, any site's download, or a pulled folder. */
export async function openClass(paths: string[]): ReturnType<typeof findEntries> {
  const pulled = withPulledFolders(paths);
  const { entries, notes } = await findEntries(pulled.paths, [pulled.reader, ...DOWNLOADS]);
  return { entries, notes: [...pulled.notes, ...notes] };
}
