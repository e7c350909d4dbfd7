// Compiling a suite takes longer than running it, so the bundle is kept while its files stay as they are.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { CacheEntry } from "../common/cache.js";
import { decodeLines } from "../common/decode.js";
import { thisTool } from "./identity.js";
import { type Bundle, bundleTestcases } from "./scripts.js";

interface Kept extends Omit<Bundle, "sources"> {
  sources: [string, string][];
  surroundings: string;
}

export async function bundleOf(folder: string, files: string[]): Promise<Bundle> {
  const entry = new CacheEntry("suite", [thisTool().build!, folder, ...files]);
  const kept = entry.read();
  if (kept) {
    const { surroundings, sources, ...rest } = JSON.parse(kept.toString()) as Kept;
    const bundle = { ...rest, sources: new Map(sources) };
    if (surroundings === surroundingsOf(bundle) && isUnedited(bundle)) return bundle;
  }
  const bundle = await bundleTestcases(folder, files);
  const surroundings = bundle.isSelfContained ? surroundingsOf(bundle) : undefined;
  if (surroundings !== undefined) {
    const keep: Kept = { ...bundle, sources: [...bundle.sources], surroundings };
    entry.write(Buffer.from(JSON.stringify(keep)));
  }
  return bundle;
}

function isUnedited({ folder, sources }: Bundle): boolean {
  try {
    return [...sources].every(
      ([file, text]) => decodeLines(readFileSync(join(folder, file))) === text,
    );
  } catch {
    return false;
  }
}

/**
 * What else decides which file an import means, and how it is read: the names beside the sources,
 * and each package.json above them. Undefined if there is a link, which may come to point elsewhere.
 */
function surroundingsOf({ folder, sources }: Bundle): string | undefined {
  const folders = new Set([...sources.keys()].map((file) => dirname(join(folder, file))));
  for (const each of folders) folders.add(dirname(each));
  const facts: string[][] = [];
  try {
    for (const each of folders) {
      const entries = each.startsWith(folder) ? readdirSync(each, { withFileTypes: true }) : [];
      if (entries.some((entry) => entry.isSymbolicLink())) return undefined;
      const manifest = join(each, "package.json");
      const text = existsSync(manifest) ? readFileSync(manifest, "utf8") : "";
      facts.push([text, ...entries.map(({ name }) => name)]);
    }
  } catch {
    return undefined;
  }
  return JSON.stringify(facts);
}
