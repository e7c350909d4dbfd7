// What an --out folder keeps for a course site: the files to upload, and the site's last export,
// from which a run without --worksheet makes them again.

import { randomUUID } from "node:crypto";
import { existsSync } from "node:fs";
import { rename, rm } from "node:fs/promises";
import { join } from "node:path";
import { SetupError } from "../common/errors.js";
import { saveFile } from "../common/save.js";
import type { Sheet, SheetFormat } from "./sheet.js";
import { FORMATS } from "./sites.js";

export interface Saved {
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

/** An upload waits under another name from when its record is replaced until it is itself. */
export function waitingPath(path: string): string {
  return `${path}.outdated`;
}

export function whereIs(path: string): string {
  return !existsSync(path) && existsSync(waitingPath(path)) ? waitingPath(path) : path;
}

/** It leaves out a file that can no longer be read. */
export async function readSaved(
  format: SheetFormat,
  folder: string,
  open: (path: string) => Promise<Sheet>,
): Promise<Saved> {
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

/** Returns the choice that holds. It is about the assignment, so the folder remembers it. */
export async function rememberGradesOnly(folder: string, choice?: boolean): Promise<boolean> {
  const marker = join(folder, "exports", "grades-only");
  if (choice) await saveFile(marker, "");
  if (choice === false) await rm(marker, { force: true });
  return existsSync(marker);
}

/** Whether a run stopped after it withdrew the files, so that they lag behind the record. */
export function wasInterrupted(folder: string): boolean {
  return FORMATS.map((format) => uploadPath(format, folder)).some((path) => whereIs(path) !== path);
}

/** Call it just before the record is replaced, so that no failure leaves a stale file to upload. */
export async function withdrawUploads(folder: string): Promise<void> {
  for (const format of FORMATS) await withdraw(format, folder);
}

export async function withdraw(format: SheetFormat, folder: string): Promise<void> {
  const path = uploadPath(format, folder);
  for (const name of format.files.slice(1)) await rm(join(folder, name), { force: true });
  if (existsSync(path)) await rename(path, waitingPath(path));
}

/** Takes a site's files out of use for good, but keeps the sheet: someone may have typed into it. */
export async function setAside(
  format: SheetFormat,
  folder: string,
  cause: string,
): Promise<string[]> {
  await withdraw(format, folder);
  const path = uploadPath(format, folder);
  if (!existsSync(waitingPath(path))) return [];
  const aside = waitingPath(`${path}.${randomUUID().slice(0, 8)}`);
  await rename(waitingPath(path), aside);
  return [`The earlier ${path} ${cause}. It is not for upload, and is kept as ${aside}.`];
}
