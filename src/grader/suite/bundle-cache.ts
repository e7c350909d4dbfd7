// Compiling a suite takes longer than running it, so the bundle is kept while its files stay as they are.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { deserialize, serialize } from "node:v8";
import { CacheEntry } from "../../common/cache.js";
import { decodeLines } from "../../common/decode.js";
import { thisTool } from "../identity.js";
import { readMetas } from "./meta.js";
import { type Bundle, bundleTestcases, Scripts } from "./scripts.js";
import type { TestcaseMeta } from "./testcase-api.js";

interface Compiled {
  bundle: Bundle;
  metas: Map<string, TestcaseMeta>;
}

export async function compileScripts(folder: string, files: string[]): Promise<Compiled> {
  const entry = new CacheEntry("suite-cache", [thisTool().build!, folder, ...files]);
  const bytes = entry.read();
  const kept = bytes && (deserialize(bytes) as Compiled & { surroundings: string });
  if (kept && kept.surroundings === surroundingsOf(kept.bundle) && isUnedited(kept.bundle)) {
    const { bundle, metas } = kept;
    return { bundle, metas: bundle.isPure ? metas : readMetas(new Scripts(bundle), files) };
  }
  const bundle = await bundleTestcases(folder, files);
  const metas = readMetas(new Scripts(bundle), files);
  const surroundings = bundle.isSelfContained && surroundingsOf(bundle);
  if (surroundings) entry.write(serialize({ bundle, metas, surroundings }));
  return { bundle, metas };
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
  const within = new Set([...sources.keys()].map((file) => dirname(file)));
  const folders = new Set([...within].map((each) => join(folder, each)));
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
