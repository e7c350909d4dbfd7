// Canvas's "Download Submissions": flat, with the student's id in the name of each file.

import { groupBy } from "../../common/group-by.js";
import type { Claim, Placed, SiteClaims } from "../claim.js";
import { isArchiveName, isProgramName, isSourceName, parseName } from "../names.js";
import { folderOf, type Node } from "../tree.js";

const SENT = String.raw`_(?:\d{3,}_(?<fileName>.+)|(?:text|link)\.html)$`;
const NAME = String.raw`^(?<name>[^A-Z\s.-]*?)_(?<late>LATE_|late_)?`;
/** Long ids are tried first, so that the 1 of a group named team_1 is not taken for one. */
const PATTERNS = [
  String.raw`^(?<late>LATE_|late_)?anon_(?<anonymous>[A-Za-z\d]+)${SENT}`,
  String.raw`${NAME}(?<siteId>\d{3,})${SENT}`,
  String.raw`${NAME}(?<siteId>\d+)${SENT}`,
].map((pattern) => new RegExp(pattern, "s"));

type Fields = Partial<Record<"name" | "late" | "siteId" | "anonymous" | "fileName", string>>;

function fieldsOf(node: Node): Fields | undefined {
  if (node.kind === "folder") return undefined;
  return PATTERNS.map((pattern) => pattern.exec(node.name)?.groups).find(Boolean);
}

/**
 * A name such as cs_2021_12345_lab.zip fits the pattern by chance, and to believe it would merge
 * students. So most names must fit, and most ids must have files that could be one student's.
 */
export function isCanvasDownload(nodes: Node[]): boolean {
  const fitting = nodes.flatMap((node) => fieldsOf(node) ?? []);
  const others = nodes.filter(
    (node) => (isArchiveName(node.name) || isProgramName(node.name)) && !fieldsOf(node),
  );
  if (fitting.length === 0 || fitting.length < others.length) return false;
  const students = [...groupBy(fitting, (each) => each.siteId ?? each.anonymous).values()];
  return 2 * students.filter(couldBeOneStudent).length > students.length;
}

function couldBeOneStudent(files: Fields[]): boolean {
  const fileNames = files.map((each) => each.fileName ?? "");
  const archives = fileNames.filter(isArchiveName).map((name) => parseName(name));
  return (
    new Set(files.map((each) => each.name)).size === 1 &&
    new Set(fileNames).size === files.length &&
    new Set(archives.map(({ stem, asCopy }) => asCopy?.stem ?? stem)).size <= 1
  );
}

export function claimCanvas(entries: Placed[]): SiteClaims {
  if (!isCanvasDownload(entries.map(({ node }) => node))) return { claims: [], rest: entries };
  const parsed = entries.flatMap((entry) => {
    const fields = fieldsOf(entry.node);
    return fields ? [{ ...entry, ...fields }] : [];
  });
  const claims = [...groupBy(parsed, (each) => each.siteId ?? each.anonymous).values()].map(
    (parts): Claim => {
      const { name, siteId, anonymous, source } = parts[0]!;
      const label = siteId ? `${name}_${siteId}` : `anon_${anonymous}`;
      const uploads = parts.flatMap(({ node, fileName }) =>
        fileName ? [{ ...node, name: fileName }] : [],
      );
      return {
        node: folderOf(label, restoreNames(uploads)),
        isUpload: true,
        label,
        source,
        student: { site: "canvas", siteId, name },
        late: parts.some((part) => part.late) ? {} : undefined,
      };
    },
  );
  return { claims, rest: entries.filter(({ node }) => !fieldsOf(node)) };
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
