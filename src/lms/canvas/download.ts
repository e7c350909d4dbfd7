// Canvas's "Download Submissions": flat, with the student's id in the name of each file.

import { groupBy } from "../../common/group-by.js";
import type {
  FoundSubmission,
  DownloadReader,
  LocatedNode,
  SiteSubmissions,
} from "../../intake/found.js";
import { isArchiveName, isProgramName, isSourceName, parseName } from "../../intake/names.js";
import { folderOf, type Node } from "../../intake/tree.js";
import { type NameReading, readNames } from "./file-names.js";

/** A solution, and perhaps screenshots or a report. */
const MOST_ARCHIVES = 4;

export const canvasDownload: DownloadReader = {
  isDownload: (nodes, hasSolution) => !hasSolution && isCanvasDownload(nodes),
  takeSubmissions,
};

/**
 * A name such as cs_2021_12345_lab.zip fits the pattern by chance, and to believe it would merge
 * students. So most names must fit, and most ids must have files that could be one student's.
 */
function isCanvasDownload(nodes: Node[]): boolean {
  const readings = readNames(nodes);
  const others = nodes.filter(
    (node) => (isArchiveName(node.name) || isProgramName(node.name)) && !readings.has(node),
  );
  if (readings.size === 0 || readings.size < others.length) return false;
  const likeliest = [...readings.values()].map(([first]) => first!);
  const students = [...groupBy(likeliest, (each) => each.siteId ?? each.anonymous).values()];
  const plausible = students.filter((files) => couldBeOneStudent(files, students.length));
  return 2 * plausible.length > students.length;
}

function senderOf({ name, siteId, anonymous }: NameReading): string {
  return siteId ? `${name}_${siteId}` : `anon_${anonymous}`;
}

function couldBeOneStudent(files: NameReading[], classSize: number): boolean {
  const { late, anonymous, siteId = "", attachment = "" } = files[0]!;
  if (late || anonymous) return true;
  const fileNames = files.map((each) => each.fileName ?? "");
  const archives = fileNames.filter(isArchiveName).map((name) => parseName(name));
  const looksReal = !/^(19|20)\d\d$/.test(siteId) && (classSize > 1 || attachment.length > 5);
  return (
    new Set(files.map((each) => each.name)).size === 1 &&
    new Set(fileNames).size === files.length &&
    new Set(archives.map(({ stem, asCopy }) => asCopy?.stem ?? stem)).size <=
      (looksReal ? MOST_ARCHIVES : 1)
  );
}

function takeSubmissions(entries: LocatedNode[]): SiteSubmissions {
  const nodes = entries.map(({ node }) => node);
  if (!isCanvasDownload(nodes)) return { submissions: [], rest: entries };
  const readings = readNames(nodes);
  const parsed = entries.flatMap((entry) => {
    const [likeliest, ...others] = readings.get(entry.node) ?? [];
    return likeliest ? [{ ...entry, ...likeliest, others }] : [];
  });
  const submissions = [...groupBy(parsed, senderOf)].map(([label, parts]): FoundSubmission => {
    const { name, siteId, source, others } = parts[0]!;
    const uploads = parts.flatMap(({ node, fileName }) =>
      fileName ? [{ ...node, name: fileName }] : [],
    );
    const otherReadings = others
      .filter((one) => parts.every((part) => part.others.some((x) => x.siteId === one.siteId)))
      .map((one) => ({ siteId: one.siteId!, name: one.name! }));
    return {
      node: folderOf(label, restoreNames(uploads)),
      isUpload: true,
      label,
      source,
      student: { site: "canvas", siteId, name, ...(otherReadings.length > 0 && { otherReadings }) },
      late: parts.some((part) => part.late) ? {} : undefined,
    };
  });
  return { submissions, rest: entries.filter(({ node }) => !readings.has(node)) };
}

/** Canvas calls a second upload of util.h util-1.h, which its `#include` would not find. */
function restoreNames(uploads: Node[]): Node[] {
  const taken = new Set(uploads.map((upload) => upload.name));
  return uploads.flatMap((upload) => {
    if (!isSourceName(upload.name)) return [upload];
    const { stem, asCopy } = parseName(upload.name);
    const name = (asCopy?.stem ?? stem) + upload.name.slice(upload.name.lastIndexOf("."));
    if (taken.has(name)) return [upload];
    taken.add(name);
    // The number may be the student's own, so a file that is found by its name keeps both.
    const isFoundByName = !/^simplefs-|\.c$/i.test(name);
    return isFoundByName ? [upload, { ...upload, name }] : [{ ...upload, name }];
  });
}
