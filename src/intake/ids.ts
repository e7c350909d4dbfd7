// Works out each submission's id from its name. entries.ts then makes the ids unique.

import { peekArchive } from "./archive/index.js";
import type { FoundSubmission } from "./found.js";
import { isArchiveName, looksLikeRollNumber, type ParsedName, parseName } from "./names.js";
import { hasRollNumberName } from "./shape.js";
import { type Node, wrappedFolder } from "./tree.js";

export interface NamedSubmission extends FoundSubmission {
  id: string;
  /** Higher for a later download of the same name. */
  copy: number;
}

export async function nameSubmissions(submissions: FoundSubmission[]): Promise<NamedSubmission[]> {
  const names = submissions.map(({ node }) => parseName(node.name, node.kind));
  const plainStems = new Set(names.map((name) => name.stem));
  const numbered = new Map<string, number>();
  for (const { asCopy } of names) {
    if (asCopy) numbered.set(asCopy.stem, (numbered.get(asCopy.stem) ?? 0) + 1);
  }
  // team-1 and team-2 are a series, and not copies, if nothing is named just "team".
  const isSeries = (stem: string): boolean =>
    (numbered.get(stem) ?? 0) > 1 && !plainStems.has(stem);

  const named: NamedSubmission[] = [];
  for (const found of submissions) {
    const node = found.id ? undefined : found.isUpload ? namingUpload(found.node) : found.node;
    const name = node && (await readName(node, isSeries));
    named.push({ ...found, id: found.id ?? name?.stem ?? found.label!, copy: name?.copy ?? 0 });
  }
  return named;
}

/** The upload that bears the student's roll number, or failing that their archive. */
function namingUpload(uploads: Node): Node | undefined {
  const nodes = uploads.kind === "folder" ? uploads.list() : [];
  const archives = nodes.filter((node) => isArchiveName(node.name));
  return [...archives, ...nodes].find(hasRollNumberName) ?? archives[0];
}

/** Whether `X-1` is a copy of `X` or an id is settled by the folder inside, and the look of `X`. */
async function readName(node: Node, isSeries: (stem: string) => boolean): Promise<ParsedName> {
  const name = parseName(node.name, node.kind);
  const { asCopy } = name;
  if (!asCopy) return name;
  const top = await topFolderOf(node);
  if (top === name.stem) return name;
  const signs = [top === asCopy.stem, looksLikeRollNumber(asCopy.stem)].filter(Boolean).length;
  return signs >= (isSeries(asCopy.stem) ? 2 : 1) ? asCopy : name;
}

async function topFolderOf(node: Node): Promise<string | undefined> {
  if (node.kind !== "file" || !isArchiveName(node.name)) return undefined;
  // Whatever stops this will be reported when the submission is read.
  const root = await peekArchive(node).catch(() => undefined);
  return root && wrappedFolder(root)?.name;
}
