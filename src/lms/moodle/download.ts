// Moodle's "Download all submissions", with a folder for each student or flat.

import { groupBy } from "../../common/group-by.js";
import type { Claim, DownloadReader, Placed, SiteClaims } from "../../intake/claim.js";
import { childrenOf, folderOf, type Node } from "../../intake/tree.js";

/** The person or group, their number (which "Default group" lacks), the plugin, and a file name. */
const ENTRY = /^(.*?)(?:_(\d+))?_assignsubmission_([a-z]+)(?:_(.*))?$/s;

export const download: DownloadReader = { isDownload: (nodes) => nodes.some(isMoodleEntry), claim };

function isMoodleEntry(node: Node): boolean {
  return ENTRY.test(node.name);
}

function claim(entries: Placed[]): SiteClaims {
  const parsed = entries.flatMap((entry) => {
    const [, name, siteId, plugin, fileName] = ENTRY.exec(entry.node.name) ?? [];
    return name === undefined ? [] : [{ ...entry, name, siteId, plugin, fileName }];
  });
  const claims = [...groupBy(parsed, (each) => each.siteId ?? each.name).values()].map(
    (parts): Claim => {
      const { name, siteId } = parts[0]!;
      const label = siteId ? `${name}_${siteId}` : name;
      const sent = parts.filter((part) => part.plugin === "file");
      const uploads = sent.flatMap(({ node, fileName }) => {
        if (fileName) return [{ ...node, name: fileName }];
        return node.kind === "folder" ? childrenOf(node) : [node];
      });
      return {
        node: folderOf(label, uploads),
        isUpload: true,
        label,
        source: (sent[0] ?? parts[0]!).source,
        student: { site: "moodle", siteId, name, filePrefix: label },
      };
    },
  );
  return { claims, rest: entries.filter(({ node }) => !isMoodleEntry(node)) };
}
