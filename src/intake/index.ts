// Takes submissions in: files, folders, archives and course sites' downloads.

import { printableLine } from "../common/printable.js";
import type { DownloadReader } from "./claim.js";
import { makeRoster } from "./roster.js";
import type { Entry } from "./submission.js";
import { claimTypedPath, Survey } from "./survey.js";

/** The one submission at `path`: a file, a folder or an archive. */
export async function openSubmission(path: string): Promise<Entry> {
  const { entries } = await makeRoster([claimTypedPath(path)]);
  return entries[0]!;
}

/** Everyone in a class, in a stable order. `notes` are for the instructor. */
export async function findEntries(
  paths: string[],
  readers: DownloadReader[],
): Promise<{ entries: Entry[]; notes: string[] }> {
  const survey = new Survey(readers);
  await survey.addTypedPaths(paths);
  const { entries, notes } = await makeRoster(survey.claims);
  return { entries, notes: [...survey.notes, ...notes].map(printableLine) };
}
