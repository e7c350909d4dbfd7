// A folder that `pull` made, as a class to grade.

import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { SetupError } from "../../common/errors.js";
import { printableLine } from "../../common/printable.js";
import { listSome } from "../../common/words.js";
import type { DownloadReader, FoundSubmission } from "../../intake/found.js";
import { openTypedPath } from "../../intake/disk.js";
import type { Entry } from "../../intake/submission.js";
import { childrenOf, type FolderNode, folderOf } from "../../intake/tree.js";
import type { Enrolled } from "../roster.js";

export const MANIFEST_FILE = "moodle-pull.json";

/**
 * The paths with each pulled folder's manifest in its place, and a reader of just those. A manifest
 * says where `push` sends the token, so one that lies among a student's files must not count.
 */
export function withPulledFolders(typed: string[]): {
  paths: string[];
  reader: DownloadReader;
  notes: string[];
} {
  const notes: string[] = [];
  const paths = typed.map((path) =>
    existsSync(join(path, MANIFEST_FILE)) ? join(path, MANIFEST_FILE) : path,
  );
  const manifests = new Set(paths.filter((path) => basename(path) === MANIFEST_FILE));
  const takeSubmissions: DownloadReader["takeSubmissions"] = async (entries) => {
    const manifest = entries.find(({ source }) => manifests.has(source));
    if (!manifest) return { submissions: [], rest: entries };
    const root = dirname(manifest.source);
    const submissions = await submissionsIn(root);
    const known = new Set([MANIFEST_FILE, ...submissions.map(({ source }) => basename(source))]);
    const strays = childrenOf(openTypedPath(root) as FolderNode).flatMap(({ name }) =>
      known.has(name) ? [] : join(root, name),
    );
    if (strays.length > 0) {
      notes.push(
        printableLine(
          `Skipped, as not pulled: ${listSome(strays, 10)}. To grade such work, name it as "use" in adjustments.csv.`,
        ),
      );
    }
    // The other entries are the rest of what the shell makes of `class/*`.
    return { submissions, rest: [] };
  };
  return { paths, notes, reader: { isDownload: () => false, takeSubmissions } };
}

async function submissionsIn(root: string): Promise<FoundSubmission[]> {
  const { isIntact, readManifest } = await import("./service/manifest.js");
  const { address, authors } = readManifest(root);
  if (!authors) throw new SetupError(`The pull into ${root} did not finish. Run it again.`);
  return authors.flatMap(({ siteId, name, id, version, work }) => {
    if (!work) return [];
    const source = join(root, work.folder);
    const label = `${name}_${siteId}`;
    const node = isIntact(root, work) ? uploadsIn(source, work.files) : undefined;
    const problem = work.problem ?? `The files in ${source} are not those that were pulled.`;
    return {
      node: node ?? unreadable(problem),
      isUpload: true,
      id: id ?? (node ? undefined : label),
      label,
      source,
      student: { site: "moodle", siteId, name, pulled: { address, version, source } },
      late: work.secondsLate > 0 ? { seconds: work.secondsLate, exact: true } : undefined,
    };
  });
}

/** Without whatever was added beside them, such as a program that someone built there. */
function uploadsIn(folder: string, files: { path: string }[]): FolderNode {
  if (files.length === 0) return folderOf(basename(folder), []);
  const pulled = new Set(files.map(({ path }) => path.split("/")[0]));
  const all = childrenOf(openTypedPath(folder) as FolderNode);
  return folderOf(
    basename(folder),
    all.filter(({ name }) => pulled.has(name)),
  );
}

/** Reading it is a failure of ours, so its student gets no score, and not a zero. */
function unreadable(problem: string): FolderNode {
  const list = (): never => {
    throw new SetupError(
      `${problem} Pull again, or put the work in another folder and name that as "use" in adjustments.csv.`,
    );
  };
  return { ...folderOf("", []), list };
}

/** The students of the pulled folders that `entries` are from, but those who share a submission. */
export async function pulledRoster(
  entries: Entry[],
  senders: Pick<Entry, "id" | "student">[],
): Promise<Enrolled[]> {
  const roots = new Set(
    entries.flatMap(({ student, source }) =>
      student?.pulled?.source === source ? dirname(source) : [],
    ),
  );
  const idOf = new Map(senders.map(({ id, student }) => [student?.siteId, id]));
  const { readManifest } = await import("./service/manifest.js");
  return [...roots]
    .flatMap((root) =>
      existsSync(join(root, MANIFEST_FILE)) ? (readManifest(root).authors ?? []) : [],
    )
    .flatMap(({ siteId, members }) => {
      const submission = idOf.get(siteId);
      return submission && members.length > 1 ? [] : members.map((ids) => ({ ids, submission }));
    });
}
