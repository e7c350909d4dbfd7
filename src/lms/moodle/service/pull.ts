// Fetches an assignment's submissions into a folder. New files wait in a hidden subfolder until all
// have come, so a pull that is cut short leaves the last one whole, and the next carries on.

import * as fs from "node:fs";
import { join } from "node:path";
import { SetupError } from "../../../common/errors.js";
import { inLanes } from "../../../common/lanes.js";
import { saveFile } from "../../../common/save.js";
import { compareNames } from "../../../common/words.js";
import { megabytes } from "../../../intake/limits.js";
import { describeRemarks, type Remark } from "../../remarks.js";
import { MANIFEST_FILE } from "../pulled.js";
import type { Address } from "./address.js";
import { type SiteSubmission, SUBMISSIONS } from "./answers.js";
import { type Assignment, type Author, DEFAULT_GROUP, filesIn, hasWork } from "./assignment.js";
import { secondsLate, siteIdOf, versionOf } from "./assignment.js";
import { type Connection, MOST_BYTES, REQUESTS_AT_ONCE, type SiteFile } from "./connection.js";
import { Refused } from "./failures.js";
import { FolderNames } from "./file-names.js";
import { isIntact, type PulledAuthor, readManifest, saveManifest } from "./manifest.js";
import { sha256, type Work } from "./manifest.js";

const INCOMING = ".incoming";
/** Holds each folder that a pull replaced. Moodle itself does not keep replaced files. */
const EARLIER = ".earlier";
const MOST_FILES = 1000;

export interface PullReport {
  /** How many submissions the folder has, and how many of them were new or changed. */
  held: number;
  fetched: number;
  notes: string[];
  /** One for each submission that could not be fetched. */
  problems: string[];
}

/** What an earlier pull put in `folder`. It throws if the folder holds anything else. */
export function earlierPull(folder: string, address: Address): PulledAuthor[] {
  if (!fs.existsSync(join(folder, MANIFEST_FILE))) {
    const names = fs.existsSync(folder) ? fs.readdirSync(folder) : [];
    if (names.every((name) => name.startsWith("."))) return [];
    throw new SetupError(`${folder} holds files that pull did not put there. Name a new folder.`);
  }
  const manifest = readManifest(folder);
  if (manifest.address === address.page) return manifest.authors ?? [];
  throw new SetupError(
    `${folder} holds another assignment, ${manifest.address}. Name a new folder.`,
  );
}

export async function pull(
  site: Connection,
  assignment: Assignment,
  root: string,
  onProgress: (done: number) => void,
): Promise<PullReport> {
  const earlier = new Map(earlierPull(root, site.address).map((each) => [each.siteId, each.work]));
  const header = { schemaVersion: 1, address: site.address.page } as const;
  const submissions = await readSubmissions(site, assignment);
  if (earlier.size === 0) await saveManifest(root, header);

  const names = new FolderNames();
  names.take(MANIFEST_FILE);
  for (const work of earlier.values()) if (work) names.take(work.folder);
  const authors: PulledAuthor[] = [];
  const arrived: Work[] = [];
  const remarks: [Remark, string][] = [];
  const inOrder = assignment.authors.toSorted((a, b) => compareNames(a.siteId, b.siteId));

  await inLanes(inOrder, REQUESTS_AT_ONCE, async (author) => {
    const { siteId, name, id, members } = author;
    const submission = submissions.get(siteId);
    const version = versionOf(submission);
    const label = assignment.hasGroups ? name : members[0]!.label;
    let work = earlier.get(siteId);
    if (hasWork(submission)) {
      const folder = work?.folder ?? names.take((id ?? `${name}_${siteId}`).replace(/^\./, "_"));
      if (work?.version !== version || !isIntact(root, work)) {
        work = { folder, version, handedIn: submission.timemodified, secondsLate: 0, files: [] };
        arrived.push(Object.assign(work, await fetchFiles(site, submission, incoming(root, work))));
      }
      if (submission.status === "draft") remarks.push(["pulledDraft", label]);
      if (isShared(author))
        remarks.push(["defaultGroup", members.map((each) => each.label).join("; ")]);
    } else {
      // The graded attempt stays, so that a new suite can be run on the whole class.
      const isReopened = submission?.status === "reopened";
      if (!isReopened || !work || !isIntact(root, work)) work = undefined;
      remarks.push([isReopened ? "pulledReopened" : "pulledNothing", label]);
    }
    if (work) work.secondsLate = await secondsLate(site, assignment, author, work.handedIn);
    authors.push({ siteId, name, id, members: members.map(({ ids }) => ids), version, work });
    onProgress(authors.length);
  });

  authors.sort((a, b) => compareNames(a.siteId, b.siteId));
  const held = new Set(authors.flatMap(({ work }) => work?.folder ?? []));
  for (const work of earlier.values()) if (work && !held.has(work.folder)) setAside(root, work);
  const fetched = arrived.filter(({ problem }) => problem === undefined);
  for (const work of fetched) {
    setAside(root, work);
    fs.renameSync(incoming(root, work), join(root, work.folder));
  }
  await saveManifest(root, { ...header, authors });
  fs.rmSync(join(root, INCOMING), { recursive: true, force: true });
  return {
    held: held.size - (arrived.length - fetched.length),
    fetched: fetched.length,
    notes: describeRemarks(remarks.sort(([, a], [, b]) => compareNames(a, b))),
    problems: authors.flatMap(({ id, name, work }) =>
      work?.problem ? `${id ?? name}: ${work.problem}` : [],
    ),
  };
}

function isShared({ siteId, members }: Author): boolean {
  return siteId === DEFAULT_GROUP && members.length > 1;
}

/** The latest attempts, by their authors' `siteId`. */
async function readSubmissions(
  site: Connection,
  { id, hasGroups }: Assignment,
): Promise<Map<string, SiteSubmission>> {
  const parameters = { "assignmentids[0]": id };
  const { assignments } = await site.read("mod_assign_get_submissions", parameters, SUBMISSIONS);
  // A group's files are under user 0. Its members have entries too, which are empty.
  const own = assignments[0].submissions.filter(({ userid }) => (userid === 0) === hasGroups);
  return new Map(own.map((each) => [siteIdOf(hasGroups, each.userid, each.groupid), each]));
}

/** Skips the files that an interrupted pull has saved. A refusal stops this submission alone. */
async function fetchFiles(
  site: Connection,
  { plugins }: SiteSubmission,
  folder: string,
): Promise<Pick<Work, "files" | "problem">> {
  const listed = filesIn(plugins);
  const names = new FolderNames();
  const files: Work["files"] = [];
  try {
    requireWithinLimits(listed);
    fs.mkdirSync(folder, { recursive: true });
    for (const file of listed) {
      const path = names.takePath(file.filepath.split("/"), file.filename);
      const place = join(folder, path);
      if (!fs.existsSync(place)) await saveFile(place, await site.download(file));
      files.push({ path, sha256: sha256(fs.readFileSync(place)) });
    }
    return { files };
  } catch (error) {
    if (!(error instanceof Refused)) throw error;
    return { files: [], problem: error.message };
  }
}

function requireWithinLimits(files: SiteFile[]): void {
  const bytes = files.reduce((sum, { filesize }) => sum + filesize, 0);
  if (files.length <= MOST_FILES && bytes <= MOST_BYTES) return;
  throw new Refused(`It is over the limit of ${MOST_FILES} files or ${megabytes(MOST_BYTES)}.`);
}

function incoming(root: string, { folder, version }: Work): string {
  return join(root, INCOMING, version, folder);
}

function setAside(root: string, { folder }: Work): void {
  if (!fs.existsSync(join(root, folder))) return;
  const earlier = join(root, EARLIER, folder);
  fs.mkdirSync(earlier, { recursive: true });
  let number = 1;
  while (fs.existsSync(join(earlier, String(number)))) number++;
  fs.renameSync(join(root, folder), join(earlier, String(number)));
}
