// Tells the files that `handout` wrote into a folder from those that a person has changed since.

import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { decodeLines } from "../common/decode.js";
import { SetupError } from "../common/errors.js";
import { CHECKER_FOLDER } from "./checker.js";
import { asJson } from "./files.js";

export const MANIFEST = `${CHECKER_FOLDER}/kit.json`;

/** The `digestOf` each file as it was written, by its path. */
export type Digests = Map<string, string>;

interface Manifest {
  schemaVersion: number;
  files: Record<string, string>;
}

/** Line ends do not count, since git may change them on the way to Windows. */
export function digestOf(path: string, contents: string | Buffer): string {
  const bytes = Buffer.from(contents).toString("latin1").replaceAll("\r\n", "\n");
  return createHash("sha256")
    .update(`${path}\0`)
    .update(bytes, "latin1")
    .digest("hex")
    .slice(0, 16);
}

export function manifestOf(digests: Digests): string {
  return asJson({ schemaVersion: 1, files: Object.fromEntries([...digests].sort()) });
}

export function readManifest(folder: string): Digests | undefined {
  const path = join(folder, MANIFEST);
  if (!existsSync(path)) return undefined;
  try {
    const { schemaVersion, files } = JSON.parse(decodeLines(readFileSync(path))) as Manifest;
    if (schemaVersion === 1) return new Map(Object.entries(files));
  } catch {
    // Refused below.
  }
  throw new SetupError(
    `${path} is damaged, or is from a newer simplefs-grader, so nothing was written. Without it, ` +
      "the kit's own files cannot be told from your changes. Restore it, or name a new folder.",
  );
}
