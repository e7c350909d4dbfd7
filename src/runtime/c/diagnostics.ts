// Turns what a compiler or a loader said into what a student should read.

import { printableBytes, printableLine, shorten } from "../../common/printable.js";
import { decodeUtf8, encodeUtf8 } from "../../core/bytes.js";
import type { Finding } from "../../results/record.js";
import { BUILD_TOO_COSTLY } from "../faults.js";
import { oneLine } from "./endings.js";
import { INCLUDE_FOLDER } from "./harness-cache.js";
import { codeOnly, type Sources, withIncludes } from "./sources.js";

const MOST_LINES = 20;
const MOST_WARNINGS = 3;
const WANTED_WARNING =
  /^(?:\.\/)*([^\n:]+):(\d+):\d+: warning: (.{1,200}) \[-W(?:return-type|uninitialized)\]$/gm;
const LIMIT_REACHED =
  /^(?!\.\/|\s).*(out of memory|memory exhausted|(time|size) limit exceeded|File too large|bad_alloc)/im;
const KILLED = /^(?!\.\/|\s).*(Killed|Terminated)/m;
const LOCATED_ERROR = /^([^\n:]+):(\d+):(?:\d+:)? (?:fatal )?error/im;

export function reachedLimit(stderr: string): boolean {
  return LIMIT_REACHED.test(stderr);
}

/** A part of the compiler died of a signal that none of our limits sends. */
export function wasKilled(stderr: string): boolean {
  return KILLED.test(stderr);
}

/** The header that gcc or clang could not find. */
export function missingHeader(stderr: string): string | undefined {
  const found = /fatal error: (?:(\S+): No such file or directory|'(\S+)' file not found)/.exec(
    stderr,
  );
  return found?.[1] ?? found?.[2];
}

/** The compiler's first errors, with the student's own paths and none of ours. */
export function describeErrors(stderr: string, folder: string): Finding {
  if (reachedLimit(stderr)) return { message: BUILD_TOO_COSTLY };
  const lines = stderr
    .replaceAll(`${encodeUtf8(INCLUDE_FOLDER)}/`, "")
    .replaceAll(`${encodeUtf8(folder)}/src/`, "")
    .replaceAll(`${encodeUtf8(folder)}/`, "")
    .replace(/(^|from )\.\//gm, "$1")
    .replace(/\bcc\w{6}\.([so])\b/g, "solution.$1")
    .split("\n", 200)
    .filter(
      (line) => line && !/^(compilation terminated|\d+ errors? generated|collect2:)/.test(line),
    );
  const shown = lines
    .slice(0, MOST_LINES)
    .map((line) => shorten(printableBytes(line.slice(0, 800)), 200));
  const [, file, line] = LOCATED_ERROR.exec(shown.join("\n")) ?? [];
  if (/Permission denied|file not found: /.test(stderr)) {
    shown.push(
      "A solution may include system headers and the files submitted with it, and no others.",
    );
  }
  return {
    message: shown.join("\n") || "The compiler failed, and gave no reason.",
    location: file ? { file, line: Number(line) } : undefined,
  };
}

/** The first few that we asked for, in the student's own files. */
export function describeWarnings(stderr: string, { files }: Sources): string[] {
  const found = [...decodeUtf8(stderr).matchAll(WANTED_WARNING)]
    .filter(([, file]) => files.has(file!))
    .map(([, file, line, text]) => printableLine(`${file}:${line}: the compiler warns: ${text}.`));
  return [...new Set(found)].slice(0, MOST_WARNINGS);
}

/** `reason` is the loader's, such as ": undefined symbol: find_inode". */
export function describeLoadFailure(reason: string, sources: Sources, linked: string[]): Finding {
  const symbol = /undefined symbol: (\w+)/.exec(reason)?.[1];
  if (!symbol) {
    const cure = "If it has very large global arrays, make them smaller.";
    return { message: `The solution builds, but cannot be loaded${oneLine(reason)}. ${cure}` };
  }
  const message =
    `undefined reference to ${symbol}: it is used, but no file of the submission defines it. ` +
    "Check its spelling, or submit the file that has it.";
  const mention = new RegExp(`\\b${symbol}\\b`);
  for (const path of withIncludes(linked, sources.includes)) {
    const lines = codeOnly(sources.files.get(path)!).split("\n");
    // An indented line is more likely the use than the declaration.
    const used = lines.findIndex((text) => /^\s/.test(text) && mention.test(text));
    const line = 1 + (used === -1 ? lines.findIndex((text) => mention.test(text)) : used);
    const file = printableLine(path);
    if (line) return { message: `${file}:${line}: error: ${message}`, location: { file, line } };
  }
  return { message: `error: ${message}` };
}
