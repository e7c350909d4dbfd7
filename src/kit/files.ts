// A set of files that is put together in memory, and only then written.

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { buffer } from "node:stream/consumers";
import { create } from "tar";
import { shippedPath } from "../common/package.js";
import { makeScratch } from "../common/scratch.js";

/** Contents by path, with `/` between its parts. */
export type Files = Record<string, string | Buffer>;

/** For archives that must come out the same every time. */
export const FIXED_TIME = new Date(2020, 0, 1);

export function readShipped(path: string): string {
  return readFileSync(shippedPath(path), "utf8");
}

/** Puts each value in the place of its `{{name}}`. */
export function fillIn(template: string, values: Record<string, string>): string {
  return template.replace(/\{\{(\w+)\}\}/g, (_, name: string) => values[name]!);
}

export function asJson(value: object): string {
  return `${JSON.stringify(value, undefined, 2)}\n`;
}

export function within(folder: string, files: Files): Files {
  return Object.fromEntries(
    Object.entries(files).map(([path, contents]) => [`${folder}/${path}`, contents]),
  );
}

/** A .tar.gz that holds `folder`, with the files in it. */
export async function tarGz(folder: string, files: Files, mtime: Date): Promise<Buffer> {
  const scratch = makeScratch();
  const entries = within(folder, files);
  try {
    for (const [path, contents] of Object.entries(entries)) {
      mkdirSync(dirname(join(scratch.path, path)), { recursive: true });
      writeFileSync(join(scratch.path, path), contents);
    }
    const options = { cwd: scratch.path, gzip: true, portable: true, mtime };
    return await buffer(create(options, Object.keys(entries).sort()));
  } finally {
    scratch.remove();
  }
}
