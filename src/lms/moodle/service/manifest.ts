// The file in which a pulled folder says what it holds, and whose each submission is.

import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod";
import { decodeText } from "../../../common/decode.js";
import { messageOf, SetupError } from "../../../common/errors.js";
import { printableLine, shorten } from "../../../common/printable.js";
import { saveFile } from "../../../common/save.js";
import { MANIFEST_FILE } from "../pulled.js";
import { isSafeName } from "./file-names.js";

const PATH = z.string().refine((path) => path.split("/").every(isSafeName));

const WORK = z.object({
  /** The subfolder that holds the files. */
  folder: z.string().refine(isSafeName),
  /** The site's version that these files are of. It is behind the author's if the attempt was reopened. */
  version: z.string(),
  files: z.array(z.object({ path: PATH, sha256: z.string() })),
  /** In seconds since 1970. */
  handedIn: z.number(),
  secondsLate: z.number().nonnegative(),
  /** Why the files could not be fetched. */
  problem: z.string().optional(),
});

const MANIFEST = z.object({
  schemaVersion: z.literal(1),
  address: z.string(),
  /** Absent until the first pull has finished. */
  authors: z
    .array(
      z.object({
        siteId: z.string(),
        name: z.string(),
        id: z.string().optional(),
        /** For each student, what an adjustment may call them. */
        members: z.array(z.array(z.string()).min(1)),
        /** Of their latest attempt, even if that is empty. */
        version: z.string(),
        work: WORK.optional(),
      }),
    )
    .optional(),
});

export type Manifest = z.infer<typeof MANIFEST>;
export type PulledAuthor = NonNullable<Manifest["authors"]>[number];
export type Work = z.infer<typeof WORK>;

export function readManifest(folder: string): Manifest {
  const path = join(folder, MANIFEST_FILE);
  try {
    const value = JSON.parse(decodeText(readFileSync(path))) as Partial<Manifest> | null;
    if (Number(value?.schemaVersion) > 1) throw new Error("a later release wrote it");
    const { data, error } = MANIFEST.safeParse(value);
    if (error) throw new Error(`${error.issues[0]!.path.join(".") || "all"} is missing or wrong`);
    return data;
  } catch (error) {
    const cause = printableLine(shorten(messageOf(error), 200));
    throw new SetupError(
      `Could not read ${printableLine(path)} (${cause}). Pull into a new folder.`,
    );
  }
}

export function saveManifest(folder: string, manifest: Manifest): Promise<void> {
  return saveFile(join(folder, MANIFEST_FILE), `${JSON.stringify(manifest, null, 1)}\n`);
}

export function sha256(contents: Buffer | string): string {
  return createHash("sha256").update(contents).digest("hex");
}

/** Whether each of the work's files is still as it came from the site. */
export function isIntact(root: string, { folder, files, problem }: Work): boolean {
  try {
    const isSame = (file: Work["files"][number]): boolean =>
      sha256(readFileSync(join(root, folder, file.path))) === file.sha256;
    return problem === undefined && files.every(isSame);
  } catch {
    return false;
  }
}
