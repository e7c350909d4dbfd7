// Saves one student's grade, comment and page. That is one call, so it is done whole or not at all.

import { megabytes } from "../../../intake/limits.js";
import type { Assignment } from "./assignment.js";
import { type Connection, MOST_BYTES } from "./connection.js";
import type { Change } from "./decide.js";
import { Refused } from "./failures.js";

const PAGE = "autograder.html";
/** The page's name in an upload by zip. A teacher's file may have that name too. */
const UPLOADED_PAGE = "feedback.html";
const PAGE_TITLE = ": SimpleFS lab feedback</title>";

/** Whether a teacher's words or files may go with it. */
export function isShared({ comment, standing }: Change): boolean {
  return (
    comment.hasTeachersWords || standing.latest.files.some(({ filename }) => filename !== PAGE)
  );
}

/** Returns the draft area that `save` takes. A save replaces all files, so a teacher's are copied in. */
export async function uploadFiles(site: Connection, { page, standing }: Change): Promise<number> {
  const others = standing.latest.files.filter(
    ({ filepath, filename }) => filepath + filename !== `/${PAGE}`,
  );
  if (others.reduce((sum, { filesize }) => sum + filesize, 0) > MOST_BYTES) {
    throw new Refused(
      `Their feedback files are over ${megabytes(MOST_BYTES)}. Enter the grade in Moodle.`,
    );
  }
  const area = await site.upload(0, "/", PAGE, Buffer.from(page));
  for (const file of others) {
    const contents = await site.download(file);
    if (file.filename === UPLOADED_PAGE && contents.includes(PAGE_TITLE)) continue;
    await site.upload(area, file.filepath, file.filename, contents);
  }
  return area;
}

export function save(
  site: Connection,
  { id, takesComments }: Assignment,
  { grade, comment, state, standing }: Change,
  { userId, area, forGroup }: { userId: number; area?: number; forGroup: boolean },
): Promise<void> {
  const editor = "grades[0][plugindata][assignfeedbackcomments_editor]";
  return site.write("mod_assign_save_grades", {
    assignmentid: id,
    applytoall: Number(forGroup),
    "grades[0][userid]": userId,
    "grades[0][grade]": grade,
    // By its number, so that an attempt which opens meanwhile is not the one that is graded.
    "grades[0][attemptnumber]": standing.latest.attempt,
    "grades[0][addattempt]": 0,
    "grades[0][workflowstate]": state,
    ...(takesComments && {
      [`${editor}[text]`]: comment.text,
      [`${editor}[format]`]: comment.format,
    }),
    ...(area !== undefined && { "grades[0][plugindata][files_filemanager]": area }),
  });
}
