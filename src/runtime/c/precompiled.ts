// A fifth of compiling a solution goes on the system headers that simplefs-disk.h brings in. A process
// that builds many has them compiled once, for each solution that would begin by reading them anyway.

import { posix } from "node:path";
import { codeOnly } from "../pasted.js";
import { BuildFolder } from "./build-folder.js";
import type { Sources } from "./sources.js";
import type { Toolchain } from "./toolchain.js";

/** Making it costs what some eight builds save. */
const BUILDS_WITHOUT = 4;

/** What cannot change how the system headers are read: others of them, and a guard. */
const HARMLESS = [
  String.raw`include *<(?:std(?:io|lib|bool|int|def)|string|assert|math|unistd|fcntl)\.h>`,
  String.raw`ifndef (\w*OPS\w*) *\n\s*#define \1`,
  "pragma once",
].join("|");
const OPENING = new RegExp(String.raw`^(?:\s*# *(?:${HARMLESS}) *\n)*\s*# *include`);

let latest: { scratch: string; builds: number; header?: Promise<string | undefined> } | undefined;

/** The header to put before the main file, if that is worth it and can make no difference. */
export async function precompiledFor(
  { main, files }: Sources,
  toolchain: Toolchain,
): Promise<string | undefined> {
  if (latest?.scratch !== toolchain.scratch) latest = { scratch: toolchain.scratch, builds: 0 };
  if (++latest.builds <= BUILDS_WITHOUT || !opensWithDiskHeader(main, files)) return undefined;
  return (latest.header ??= precompile(toolchain).catch(() => undefined));
}

async function precompile(toolchain: Toolchain): Promise<string | undefined> {
  return new BuildFolder(toolchain, new Map()).precompile("#include <simplefs-disk.h>\n");
}

/** `files` have had their includes redirected: see `sources.ts`. */
export function opensWithDiskHeader(path: string, files: Sources["files"], depth = 3): boolean {
  const text = files.get(path) ?? "";
  const length = OPENING.exec(codeOnly(text))?.[0].length;
  // A backslash can draw the next line into a comment.
  if (!length || depth === 0 || text.slice(0, length).includes("\\")) return false;
  const [, ours, own] = /^ *(?:(<simplefs-\w+\.h>)|"([^"\n]+)")/.exec(text.slice(length)) ?? [];
  if (own) return opensWithDiskHeader(posix.join(posix.dirname(path), own), files, depth - 1);
  return ours === "<simplefs-disk.h>" || ours === "<simplefs-ops.h>";
}
