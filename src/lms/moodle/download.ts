// Moodle's "Download all submissions", with a folder for each student or flat.

import { groupBy } from "../../common/group-by.js";
import type {
  FoundSubmission,
  DownloadReader,
  LocatedNode,
  SiteSubmissions,
} from "../../intake/found.js";
import { childrenOf, folderOf, type Node } from "../../intake/tree.js";

/** The person or group, their number (which "Default group" lacks), the plugin, and a file name. */
const ENTRY = /^(.*?)(?:_(\d+))?_assignsubmission_([a-z]+)(?:_(.*))?$/s;

export const moodleDownload: DownloadReader = {
  isDownload: (nodes) => nodes.some(isMoodleEntry),
  takeSubmissions,
};

function isMoodleEntry(node: Node): boolean {
  return ENTRY.test(node.name);
}

function takeSubmissions(entries: LocatedNode[]): SiteSubmissions {
  const parsed = entries.flatMap((entry) => {
    const [, name, siteId, plugin, fileName] = ENTRY.exec(entry.node.name) ?? [];
    return name === undefined ? [] : [{ ...entry, name, siteId, plugin, fileName }];
  });
  const newest = dateOf(
    folderOf(
      "",
      parsed.map(({ node }) => node),
    ),
  );
  const submissions = [...groupBy(parsed, (each) => each.siteId ?? each.name).values()].map(
    (parts): FoundSubmission => {
      const { name, siteId } = parts[0]!;
      const label = siteId ? `${name}_${siteId}` : name;
      const sent = parts.filter((part) => part.plugin === "file");
      const uploads = sent.flatMap(({ node, fileName }) => {
        if (fileName) return [{ ...node, name: fileName }];
        return node.kind === "folder" ? childrenOf(node) : [node];
      });
      const node = folderOf(label, uploads);
      const own = dateOf(node);
      const dates = own && newest ? { own, newest } : undefined;
      return {
        node,
        isUpload: true,
        label,
        source: (sent[0] ?? parts[0]!).source,
        student: { site: "moodle", siteId, name, filePrefix: label, dates },
      };
    },
  );
  return { submissions, rest: entries.filter(({ node }) => !isMoodleEntry(node)) };
}

/** To the minute, as the archive has it: a zip's dates have no zone, and are read as local. */
function dateOf(node: Node): string | undefined {
  const time = node.modified();
  const date = new Date(time - new Date(time).getTimezoneOffset() * 60_000);
  const text = (date.toJSON() as string | null)?.slice(0, 16);
  // An archiver that keeps no dates writes the start of some year.
  return time > 0 && text && !text.endsWith("-01-01T00:00") ? text : undefined;
}
