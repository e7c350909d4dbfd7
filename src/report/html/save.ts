import { createHash } from "node:crypto";
import { join } from "node:path";
import { groupBy } from "../../common/group-by.js";
import { saveFile } from "../../common/save.js";
import type { Results } from "../../results/record.js";
import { renderClassReport, renderStudentPage } from "./index.js";

/** At four bytes each, this many characters still make a name that file systems take. */
const LONGEST_NAME = 56;
const UNSAFE = /[\\/:*?"<>|]|^\./g;
const WINDOWS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;

/** Saves report.html, and feedback/ID.html for each student. */
export async function savePages(results: Results, folder: string): Promise<void> {
  await saveFile(join(folder, "report.html"), renderClassReport(results));
  // Some file systems do not tell case or composed accents apart.
  const lookalikes = groupBy(results.submissions, ({ id }) => id.normalize().toLowerCase());
  for (const submissions of lookalikes.values()) {
    for (const submission of submissions) {
      const name = fileNameOf(submission.id, submissions.length === 1);
      await saveFile(join(folder, "feedback", name), renderStudentPage(results, submission));
    }
  }
}

/** An id that cannot be a name as it is gets a digest, so that no page replaces another's. */
function fileNameOf(id: string, isUnique: boolean): string {
  const safe = id.replace(UNSAFE, "_").replace(WINDOWS_DEVICE, "_$&");
  const name = [...safe].slice(0, LONGEST_NAME).join("");
  if (isUnique && name === id) return `${name}.html`;
  return `${name}~${createHash("sha256").update(id).digest("hex").slice(0, 12)}.html`;
}
