import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { groupBy } from "../../common/group-by.js";
import { inLanes } from "../../common/lanes.js";
import { saveFile } from "../../common/save.js";
import type { Results } from "../../results/record.js";
import { renderClassReport } from "./class-report.js";
import { SIMILAR_PAGE } from "./similar/embedded.js";
import { renderStudentPage, digestOf } from "./student-page.js";

const WRITES_AT_ONCE = 8;
/** At four bytes each, this many characters still make a name that file systems take. */
const LONGEST_NAME = 56;
const UNSAFE = /[\\/:*?"<>|]|^\./g;
const WINDOWS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;

/** Saves report.html, and feedback/ID.html for each student whose page would differ. */
export async function savePages(results: Results, folder: string): Promise<void> {
  await saveClassReport(results, folder);
  // Some file systems do not tell case or composed accents apart.
  const lookalikes = groupBy(results.submissions, ({ id }) => id.normalize().toLowerCase());
  const pages = [...lookalikes.values()].flatMap((same) =>
    same.map((submission) => ({ submission, name: fileNameOf(submission.id, same.length === 1) })),
  );
  await inLanes(pages, WRITES_AT_ONCE, async ({ submission, name }) => {
    const path = join(folder, "feedback", name);
    const digest = digestOf(results, submission);
    if (!endsWith(path, digest))
      await saveFile(path, renderStudentPage(results, submission, digest));
  });
}

function endsWith(path: string, ending: string): boolean {
  try {
    return readFileSync(path).toString("latin1").endsWith(ending);
  } catch {
    return false;
  }
}

/** The class report links to the page of similar solutions, if the folder has one. */
export async function saveClassReport(results: Results, folder: string): Promise<void> {
  const similarPage = existsSync(join(folder, SIMILAR_PAGE)) ? SIMILAR_PAGE : undefined;
  await saveFile(join(folder, "report.html"), renderClassReport(results, similarPage));
}

/** An id that cannot be a name as it is gets a digest, so that no page replaces another's. */
function fileNameOf(id: string, isUnique: boolean): string {
  const safe = id.replace(UNSAFE, "_").replace(WINDOWS_DEVICE, "_$&");
  const name = [...safe].slice(0, LONGEST_NAME).join("");
  if (isUnique && name === id) return `${name}.html`;
  return `${name}~${createHash("sha256").update(id).digest("hex").slice(0, 12)}.html`;
}
