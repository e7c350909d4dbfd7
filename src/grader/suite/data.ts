// A suite's data: the files other than code that its testcases import, or read as they run.

import { createHash } from "node:crypto";
import fs from "node:fs";
import type { Bundle } from "./scripts.js";

/** Digests of what this process has seen each bundle's testcases read. */
const seen = new WeakMap<Bundle, Set<string>>();

export function digestOf(contents: string | Uint8Array): string {
  return createHash("sha256").update(contents).digest("hex");
}

/** Node's `fs` for the bundle's testcases. It notes what they read. */
export function notingFs(bundle: Bundle): unknown {
  const digests = seen.get(bundle) ?? new Set();
  seen.set(bundle, digests);
  const readFileSync = (...args: Parameters<typeof fs.readFileSync>): string | Buffer => {
    const contents = fs.readFileSync(...args);
    digests.add(digestOf(contents));
    return contents;
  };
  return { ...fs, readFileSync };
}

/** A digest of the suite's data, or undefined if it has none. Call it once the testcases have run. */
export function hashData(bundle: Bundle | undefined): string | undefined {
  const digests = bundle ? [...bundle.importedData, ...(seen.get(bundle) ?? [])] : [];
  return digests.length > 0 ? digestOf(digests.sort().join()) : undefined;
}
