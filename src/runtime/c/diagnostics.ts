// Turns what a compiler or a loader said into what a student should read.

import { printableBytes, printableLine, shorten } from "../../common/printable.js";
import { decodeUtf8, encodeUtf8 } from "../../core/bytes.js";
import { codeOnly } from "../../intake/code/blank.js";
import { symbolsIn } from "../../intake/code/helpers.js";
import type { Finding } from "../../results/record.js";
import { MOST_COUNTED_ERRORS } from "../../results/summary.js";
import { BUILD_TOO_COSTLY } from "../halts.js";
import type { CompilerWarning } from "../runtime.js";
import type { BuildFolder } from "./build-folder.js";
import { oneLine } from "./endings.js";
import { type Sources, withIncludes } from "./sources.js";

const MOST_LINES = 20;
const SHOWN_ERRORS = 5;
const MOST_WARNINGS = 3;
const WANTED_WARNING =
  /^(?:\.\/)*([^\n:]+):(\d+):\d+: warning: (.{1,200}) \[-W(?:return-type|return-mismatch|uninitialized)\]$/gm;
const LIMIT_REACHED =
  /^(?!\.\/|\s).*(out of memory|memory exhausted|(time|size) limit exceeded|File too large|bad_alloc)/im;
const KILLED = /^(?!\.\/|\s).*(Killed|Terminated)/m;
const LOCATED_ERROR = /^([^\n:]+):(\d+):(?:\d+:)? (?:fatal )?error/im;
/** A line that the compiler or the linker starts an error with. Quoted source is indented. */
const ERROR =
  /^(?!\s|collect2:|clang\S*:).*(: (fatal )?error: |undefined reference|multiple definition)/;

const ONLY_ELSEWHERE: [RegExp, string][] = [
  [
    /error: function definition is not allowed here/,
    "Move a function that is inside another out of it, or look for a missing } above.",
  ],
  [
    /error: (variable-sized object may not|variably modified|fields must have a constant size)/,
    "Give the array a size that is a number or a #define.",
  ],
];
/** A missing symbol, in the words of glibc, musl and macOS. */
const MISSING_SYMBOL =
  /undefined symbol: (\w+)|(\w+): symbol not found$|[Ss]ymbol not found[^_\n]{0,30}_(\w+)/;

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
export function describeErrors(stderr: string, { path: folder, toolchain }: BuildFolder): Finding {
  if (reachedLimit(stderr)) return { message: BUILD_TOO_COSTLY };
  const lines = stderr
    .replaceAll(`${encodeUtf8(toolchain.include)}/`, "")
    .replaceAll(`${encodeUtf8(folder)}/src/`, "")
    .replaceAll(`${encodeUtf8(folder)}/`, "")
    .replace(/(^|from )\.\//gm, "$1")
    .replace(/\bcc\w{6}\.([so])\b/g, "solution.$1")
    .split("\n", 2000)
    .filter(
      (line) =>
        line &&
        !/^(compilation terminated|fatal error: too many errors|\d+ errors? generated|collect2:)/.test(
          line,
        ),
    );
  const starts = lines.flatMap((line, at) => (ERROR.test(line) ? at : []));
  const shown = lines
    .slice(0, Math.min(MOST_LINES, starts[SHOWN_ERRORS] ?? Infinity))
    .map((line) => shorten(printableBytes(line.slice(0, 800)), 200));
  const [, file, line] = LOCATED_ERROR.exec(shown.join("\n")) ?? [];
  if (/Permission denied|file not found: /.test(stderr)) {
    shown.push(
      "A solution may include system headers and the files submitted with it, and no others.",
    );
  }
  shown.push(...compilerDiffers(stderr, toolchain.version));
  return {
    message: shown.join("\n") || "The compiler failed, and gave no reason.",
    errors: Math.min(starts.length, MOST_COUNTED_ERRORS) || undefined,
    location: file ? { file, line: Number(line) } : undefined,
  };
}

/** For code that may well build where the student wrote it. */
function compilerDiffers(stderr: string, version: string): string[] {
  const [ours, theirs] = /clang/.test(version) ? ["clang", "gcc"] : ["gcc", "clang"];
  const cure = ONLY_ELSEWHERE.find(([error]) => error.test(stderr))?.[1];
  // The lab is written for gcc, so under clang any error may be such a difference.
  if (!cure && (ours === "gcc" || missingHeader(stderr))) return [];
  const differs = `The compiler here is ${ours}, which differs from ${theirs} and refuses some code that it takes.`;
  return [cure ? `${differs} ${cure}` : differs];
}

/** The first few of the warnings that we turned on, in the student's own files. */
export function warningsIn(stderr: string, { files }: Sources): CompilerWarning[] {
  const found = [...decodeUtf8(stderr).matchAll(WANTED_WARNING)]
    .filter(([, file]) => files.has(file!))
    .map(([, file, line, text]): CompilerWarning => ({
      message: printableLine(`${file}:${line}: the compiler warns: ${text}.`),
      location: { file: printableLine(file!), line: Number(line) },
      isMissingReturn: text!.includes("non-void"),
    }));
  return [...new Map(found.map((each) => [each.message, each])).values()].slice(0, MOST_WARNINGS);
}

/** `reason` is the loader's, such as ": undefined symbol: find_inode". */
export function describeLoadFailure(reason: string, sources: Sources, linked: string[]): Finding {
  const symbol = MISSING_SYMBOL.exec(reason)?.slice(1).find(Boolean);
  if (!symbol) {
    const cure = "If it has very large global arrays, make them smaller.";
    return { message: `The solution builds, but cannot be loaded${oneLine(reason)}. ${cure}` };
  }
  const { diskSource = "" } = sources;
  const cause = symbolsIn([diskSource]).defined.includes(symbol)
    ? "it is in your simplefs-disk.c, which the grader replaces with its own. Move it to " +
      `${printableLine(sources.main)}.`
    : "it is used, but no file of the submission defines it. Check its spelling, or submit the " +
      "file that has it.";
  const message = `undefined reference to ${symbol}: ${cause}`;
  const mention = new RegExp(`\\b${symbol}\\b`);
  for (const path of withIncludes(linked, sources.includes)) {
    const lines = codeOnly(sources.files.get(path)!, "c").split("\n");
    // An indented line is more likely the use than the declaration.
    const used = lines.findIndex((text) => /^\s/.test(text) && mention.test(text));
    const line = 1 + (used === -1 ? lines.findIndex((text) => mention.test(text)) : used);
    const file = printableLine(path);
    if (line)
      return { message: `${file}:${line}: error: ${message}`, errors: 1, location: { file, line } };
  }
  return { message: `error: ${message}`, errors: 1 };
}
