// Takes submissions in: files, folders, archives and course sites' downloads.

import { printableLine } from "../common/printable.js";
import type { DownloadReader } from "./found.js";
import { makeEntries } from "./entries.js";
import type { Entry } from "./submission.js";
import { submissionAt, SubmissionFinder } from "./finder.js";

/** The one submission at `path`: a file, a folder or an archive. */
export async function openSubmission(path: string): Promise<Entry> {
  const { entries } = await makeEntries([submissionAt(path)]);
  return entries[0]!;
}

/** Everyone in a class, in a stable order. `notes` are for the instructor. */
export async function findEntries(
  paths: string[],
  readers: DownloadReader[],
): Promise<{ entries: Entry[]; notes: string[] }> {
  const finder = new SubmissionFinder(readers);
  await finder.addTypedPaths(paths);
  const { entries, notes } = await makeEntries(finder.submissions);
  return { entries, notes: [...finder.notes, ...notes].map(printableLine) };
}
