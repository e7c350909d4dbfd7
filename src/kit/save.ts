import { existsSync, lstatSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import glob from "fast-glob";
import { SetupError } from "../common/errors.js";
import { saveFile } from "../common/save.js";
import { listSome } from "../common/words.js";
import { SUITE_FOLDERS } from "../grader/suite/folders.js";
import type { Files } from "./files.js";

export function requireFolder(folder: string): void {
  if (existsSync(folder) && !statSync(folder).isDirectory()) {
    throw new SetupError(`${folder} is a file. Name a folder.`);
  }
}

/** Writes the files that are not there yet, or nothing at all if one is there and differs. */
export async function saveWithoutReplacing(folder: string, files: Files): Promise<void> {
  requireFolder(folder);
  const paths = Object.keys(files);
  const statOf = (path: string): ReturnType<typeof lstatSync> =>
    lstatSync(join(folder, path), { throwIfNoEntry: false });
  const isSame = (path: string): boolean =>
    statOf(path)!.isFile() && readFileSync(join(folder, path)).equals(Buffer.from(files[path]!));
  const clashes = paths.filter((path) => statOf(path) && !isSame(path));
  if (clashes.length > 0) {
    throw new SetupError(
      `${folder} already has a different ${listSome(clashes)}, so nothing was written. Name a ` +
        "new folder, or move what is there away.",
    );
  }
  for (const path of paths.filter((path) => !statOf(path))) {
    await saveFile(join(folder, path), files[path]!);
  }
}

/** A testcase that lay in the folder already, perhaps a hidden one, would go out with the kit. */
export function requireNoOtherTestcases(folder: string, kit: Files): void {
  const patterns = Object.values(SUITE_FOLDERS).map((name) => `${name}/**`);
  const others = glob
    .sync(patterns, { cwd: folder, suppressErrors: true })
    .filter((path) => !Object.hasOwn(kit, path));
  if (others.length === 0) return;
  throw new SetupError(
    `${folder} holds ${listSome(others.sort(), 3)}, which students are not meant to get, so ` +
      "nothing was written. Name a new folder.",
  );
}
