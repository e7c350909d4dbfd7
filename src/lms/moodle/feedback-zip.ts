// The zip for Moodle's "Upload multiple feedback files in a zip".

import { Readable } from "node:stream";
import { ZipFile } from "yazl";
import type { SubmissionResult } from "../../results/record.js";
import type { UploadRequest } from "../sheet.js";

/** `pages` is by the id that Moodle knows the student or group by. */
export async function* feedbackZip(
  pages: Map<string, SubmissionResult>,
  renderPage: UploadRequest["renderPage"],
): AsyncIterable<Buffer> {
  const zip = new ZipFile();
  const output = zip.outputStream as Readable;
  zip.on("error", (error: Error) => output.destroy(error));
  // Should it fail before it is first read, that read will throw the same error.
  output.on("error", () => undefined);
  for (const [siteId, submission] of pages) {
    // Lazily, so that one page at a time is in memory.
    zip.addReadStreamLazy(fileNameFor(siteId, submission), (use) => {
      try {
        use(null, Readable.from([Buffer.from(renderPage(submission))]));
      } catch (error) {
        output.destroy(error as Error);
      }
    });
  }
  zip.end();
  yield* output;
}

/** Moodle splits the name at underscores, and skips one that starts with a dot or a tilde. */
function fileNameFor(siteId: string, { student, id }: SubmissionResult): string {
  const name = (student?.filePrefix?.replace(/_\d+$/, "") ?? id)
    .replace(/[_\\/:]/g, " ")
    .replace(/^[.~\s]+/, "");
  return `${name || "Participant"}_${siteId}_assignsubmission_file_feedback.html`;
}
