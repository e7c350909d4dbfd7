// Gradescope's "Export Submissions": a folder for each submission, and a file that says whose.

import type {
  FoundSubmission,
  DownloadReader,
  LocatedNode,
  SiteSubmissions,
} from "../../intake/found.js";
import { childrenOf, type FileNode, folderOf, type Node } from "../../intake/tree.js";

export const gradescopeDownload: DownloadReader = {
  isDownload: isGradescopeExport,
  takeSubmissions,
};

function isGradescopeExport(nodes: Node[]): boolean {
  return nodes.some(isMetadata) && nodes.some(({ name }) => /^submission_\d+$/.test(name));
}

function isMetadata({ kind, name }: Node): boolean {
  return kind === "file" && name === "submission_metadata.yml";
}

async function takeSubmissions(entries: LocatedNode[]): Promise<SiteSubmissions> {
  if (!isGradescopeExport(entries.map(({ node }) => node)))
    return { submissions: [], rest: entries };
  const metadata = entries.find(({ node }) => isMetadata(node))!;
  const { readSubmitters } = await import("./metadata.js");
  const submitters = await readSubmitters(metadata.node as FileNode, metadata.source);
  const byName = new Map(entries.map((entry) => [entry.node.name, entry]));

  // Each member of a group gets a row.
  const submissions = [...submitters].flatMap(([key, people]) => {
    const { node, source } = byName.get(key) ?? {
      node: folderOf(key, []),
      source: metadata.source,
    };
    return people.map((person): FoundSubmission => {
      const { ":name": name, ":sid": sid, ":email": email } = person;
      return {
        node: node.kind === "folder" ? folderOf(key, childrenOf(node)) : node,
        isUpload: true,
        id: sid ?? email,
        label: email ?? `${name ?? ""}_${key}`,
        source,
        student: { site: "gradescope", siteId: sid, name, email },
      };
    });
  });
  const rest = entries.filter((entry) => entry !== metadata && !submitters.has(entry.node.name));
  return { submissions, rest };
}
