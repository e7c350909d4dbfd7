// What an --out folder keeps for a course site: the files to upload, and the site's last export,
// from which a run without --worksheet makes them again.

import { randomUUID } from "node:crypto";
import { existsSync } from "node:fs";
import { rename, rm } from "node:fs/promises";
import { join } from "node:path";
import { SetupError } from "../common/errors.js";
import { saveFile } from "../common/save.js";
import type { Sheet, SheetFormat } from "./sheet.js";
import { SHEET_FORMATS } from "./sites.js";

export interface SavedSheets {
  /** Absent in a folder from before exports were kept. There the upload is the whole sheet. */
  exported?: Sheet;
  upload?: Sheet;
}

export function uploadPath({ files }: SheetFormat, folder: string): string {
  return join(folder, files[0]!);
}

export function exportPath({ site }: SheetFormat, folder: string): string {
  return join(folder, "exports", `${site}.csv`);
}

/** An upload has this name from the moment its record is replaced until the new upload is saved. */
export function outdatedPath(path: string): string {
  return `${path}.outdated`;
}

export function currentPath(path: string): string {
  return !existsSync(path) && existsSync(outdatedPath(path)) ? outdatedPath(path) : path;
}

/** The folder's saved export and upload. Either is absent if it can no longer be read. */
export async function readSaved(
  format: SheetFormat,
  folder: string,
  open: (path: string) => Promise<Sheet>,
): Promise<SavedSheets> {
  const read = (path: string): Promise<Sheet | undefined> =>
    open(path).catch((error: unknown) => {
      if (error instanceof SetupError) return undefined;
      throw error;
    });
  return {
    exported: await read(exportPath(format, folder)),
    upload: await read(uploadPath(format, folder)),
  };
}

/** Saves a choice of --grades-only for later runs in the folder, and returns the one in force. */
export async function rememberGradesOnly(folder: string, choice?: boolean): Promise<boolean> {
  const marker = join(folder, "exports", "grades-only");
  if (choice) await saveFile(marker, "");
  if (choice === false) await rm(marker, { force: true });
  return existsSync(marker);
}

/** Whether a run stopped after it withdrew the files, so that they lag behind the record. */
export function wasInterrupted(folder: string): boolean {
  return SHEET_FORMATS.map((format) => uploadPath(format, folder)).some(
    (path) => currentPath(path) !== path,
  );
}

/** Call it just before the record is replaced, so that no failure leaves a stale file to upload. */
export async function withdrawUploads(folder: string): Promise<void> {
  for (const format of SHEET_FORMATS) await withdraw(format, folder);
}

export async function withdraw(format: SheetFormat, folder: string): Promise<void> {
  const path = uploadPath(format, folder);
  for (const name of format.files.slice(1)) await rm(join(folder, name), { force: true });
  if (existsSync(path)) await rename(path, outdatedPath(path));
}

/** Takes a site's files out of use for good, but keeps the sheet: someone may have typed into it. */
export async function setAside(
  format: SheetFormat,
  folder: string,
  cause: string,
): Promise<string[]> {
  await withdraw(format, folder);
  const path = uploadPath(format, folder);
  if (!existsSync(outdatedPath(path))) return [];
  const aside = outdatedPath(`${path}.${randomUUID().slice(0, 8)}`);
  await rename(outdatedPath(path), aside);
  return [`The earlier ${path} ${cause}. It is not for upload, and is kept as ${aside}.`];
}
