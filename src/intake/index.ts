// Takes submissions in: a single source file, or a folder with one at its top.

import { readdir, readFile, stat } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { decodeLines } from "../common/decode.js";
import type { Entry, Rejection, Submission } from "./submission.js";

/** The one submission at `path`: a file, a folder or an archive. */
export async function openSubmission(path: string): Promise<Entry> {
  const isFolder = (await stat(path)).isDirectory();
  const read = (): Promise<Submission | Rejection> =>
    isFolder ? readFolder(path) : readFolder(dirname(path), basename(path));
  return { id: basename(resolve(path)), source: path, read };
}

/** Everyone in a class, in a stable order. `notes` are for the instructor. */
export async function openClass(paths: string[]): Promise<{ entries: Entry[]; notes: string[] }> {
  const entries: Entry[] = [];
  for (const path of paths) {
    for (const name of (await readdir(path)).sort()) {
      entries.push(await openSubmission(join(path, name)));
    }
  }
  return { entries, notes: [] };
}

async function readFolder(folder: string, named?: string): Promise<Submission | Rejection> {
  const names = (await readdir(folder)).filter((name) => /\.(ts|js|c|h)$/.test(name));
  const main = named ?? names.find((name) => /^simplefs-ops\.(ts|js|c)$/.test(name));
  if (!main) return { reason: "There is no simplefs-ops.ts or simplefs-ops.c.", warnings: [] };
  const files = new Map<string, string>();
  for (const name of names) files.set(name, decodeLines(await readFile(join(folder, name))));
  return { language: main.endsWith(".c") ? "c" : "ts", main, files, links: [], warnings: [] };
}
