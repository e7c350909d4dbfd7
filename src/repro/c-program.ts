// The program in C, and the commands that build and debug it.

import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import { shippedPath } from "../common/package.js";
import { listSome, shellWord } from "../common/words.js";
import { ALL_DIRECT } from "../core/file-layout.js";
import {
  FIELD_TYPES,
  fieldsOf,
  functionName,
  returnsValue,
  signatureOf,
} from "../core/signatures.js";
import { codeOnly } from "../intake/code/blank.js";
import { declarationsIn } from "../intake/code/declarations.js";
import { ownDiskHeader } from "../intake/code/disk-header.js";
import { definesMain } from "../intake/code/functions.js";
import { includesOf, reachableFrom } from "../intake/code/references.js";
import { Tokens } from "../intake/code/tokens.js";
import { type Compiler, findProgram } from "../runtime/c/compiler.js";
import { nearPath, type Project, type Written } from "./project.js";

export function cProgram(body: string[], project: Project): Written {
  const main = [
    "int main(void) {",
    "  setbuf(stdout, NULL); // So that a crash loses no output.",
    ...["simplefs_formatDisk();", ...body].map((line) => line && `  ${line}`),
    "  return mistakes > 0;",
    "}",
  ].join("\n");
  const { command, hasMain } = buildCommand(project);
  const start = `#include "simplefs-ops.h"${hasMain ? "\n#undef main" : ""}`;
  return {
    program: `${[start, ...missingPrototypes(main, project), ...helpersFor(main, project), main].join("\n\n")}\n`,
    commands: [
      ...preparations(project),
      ["Build and run it:", `${command} && ./a.out`],
      ["Debug it:", `gdb ${gdbOrders(project)} ./a.out`],
    ],
  };
}

/** The handout's header lacks the operations that a variant adds, and the student's may too. */
function missingPrototypes(main: string, { lab, submission }: Project): string[] {
  const headers = [...submission.files].filter(([path]) => /\.h$/i.test(path)).join("\n");
  return lab.operations.flatMap((op) => {
    const name = functionName(op);
    if (!signatureOf(op).extra || !main.includes(name) || headers.includes(name)) return [];
    const types = fieldsOf(op).map((field) => (FIELD_TYPES[field] === "number" ? "int" : "char *"));
    return `${returnsValue({ op }) ? "int" : "void"} ${name}(${types.join(", ")});`;
  });
}

/** The paragraphs of the helpers' file that `main` needs. Each uses only those before it. */
export function helpersFor(main: string, { lab }: Pick<Project, "lab">): string[] {
  const paragraphs = readFileSync(shippedPath("native", "repro-helpers.c"), "utf8")
    .replace(/#ifdef INDIRECT\n([^]*?)#endif\n/, lab.layout === ALL_DIRECT ? "" : "$1")
    .split("\n\n");
  const needed: string[] = [];
  for (const paragraph of paragraphs.slice(1).reverse()) {
    const name = /^(?:#define|static|extern) [^(;[]*\b(\w+)[(;[]/m.exec(paragraph)![1];
    const users = codeOnly([main, ...needed].join("\n"), "c");
    if (new RegExp(`\\b${name}\\b`).test(users)) needed.unshift(paragraph.trimEnd());
  }
  return needed;
}

/** A compiler takes the student's simplefs-disk.h whole, where the grader took only its additions. */
function preparations({ root, submission, sources }: Project): Written["commands"] {
  const header = ownDiskHeader(submission);
  if (!header) return [];
  const word = (path: string): string => shellWord(nearPath(path));
  const ours = (name: string): string => word(shippedPath("native", "include", name));
  const theirs = join(root, header.path);
  const steps: Written["commands"] = [];
  if (header.overruled.length > 0) {
    steps.push([
      `First put back the grader's own ${listSome(header.overruled)}. To see what differs:`,
      `diff -w ${word(theirs)} ${ours("simplefs-disk.h")}`,
    ]);
  }
  if (
    sources.includes(header.path) &&
    !sources.some((path) => /(^|\/)simplefs-ops\.h$/i.test(path))
  ) {
    steps.push([
      "Put the standard simplefs-ops.h beside your simplefs-disk.h, so that it includes yours:",
      `cp -n ${ours("simplefs-ops.h")} ${word(dirname(theirs))}`,
    ]);
  }
  return steps;
}

/** The handout's own line, with -g, and with whatever this solution needs besides. */
function buildCommand({ file, root, submission, sources, toolchain }: Project): {
  command: string;
  hasMain: boolean;
} {
  const { main, files } = submission;
  const included = reachableFrom(main, files);
  const own = [main, ...sources.filter((path) => /\.c$/i.test(path) && !included.has(path))];
  const header = ownDiskHeader(submission);
  const hasAdditions = header !== undefined && sources.includes(header.path);
  const folder = dirname(join(root, submission.main));
  const isBeside = (name: string): boolean => existsSync(join(folder, name));
  const includes = [
    ...(relative(folder, dirname(file)) ? [folder] : []),
    ...(hasAdditions && !isBeside("simplefs-disk.h") ? [dirname(join(root, header.path))] : []),
    ...(["simplefs-ops.h", "simplefs-disk.h", "simplefs-disk.c"].every(isBeside)
      ? []
      : [shippedPath("native", "include")]),
  ];
  const disk = isBeside("simplefs-disk.c") ? folder : shippedPath("native");
  const texts = sources.flatMap((path) => files.get(path) ?? []);
  const includesAny = (name: RegExp): boolean =>
    texts.some((text) => includesOf(text).some((each) => name.test(each.name)));
  // A solution that includes the disk layer's source brings that layer with it.
  const hasDisk = includesAny(/(^|\/)simplefs-disk\.c$/);
  if (hasDisk && disk !== folder) includes.push(disk);
  const inputs = [
    file,
    ...own.map((path) => join(root, path)),
    ...(hasDisk ? [] : [join(disk, "simplefs-disk.c")]),
  ];
  const hasMain = own.some((path) => definesMain(files.get(path)!));
  const words = [
    `${commandOf(toolchain!.compiler)} -g`,
    // As in grading. Otherwise a variable that is never set would go wrong in another way, or not at all.
    ...toolchain!.flags.filter((flag) => flag.includes("trivial-auto-var-init")),
    ...(hasMain ? ["-Dmain=your_main"] : []),
    ...(hasAdditions || hasDisk || sources.some((path) => definesTwice(path, files.get(path) ?? ""))
      ? [process.platform === "darwin" ? "-fcommon" : "-Wl,-z,muldefs"]
      : []),
    ...includes.map((path) => `-I ${shellWord(nearPath(path))}`),
    ...inputs.map((path) => shellWord(nearPath(path))),
    ...(includesAny(/^math\.h$/) ? ["-lm"] : []),
  ];
  return { command: words.join(" "), hasMain };
}

function commandOf({ path, args }: Compiler): string {
  const name = findProgram(basename(path)) === path ? basename(path) : path;
  return [shellWord(name), ...args].join(" ");
}

/** The program repeats whatever a header defines, and the disk layer has the handles already. */
function definesTwice(path: string, text: string): boolean {
  return declarationsIn(new Tokens(text, "c")).some(
    ({ isExported, names }) =>
      isExported && (/\.h$/i.test(path) || names.includes("file_handle_array")),
  );
}

/** The operation's breakpoint is set late, so that it passes over the calls of the set-up. */
function gdbOrders({ failing }: Project): string {
  if (!failing) return "-ex start";
  return `-ex 'tbreak announce' -ex run -ex 'break ${functionName(failing)}' -ex continue`;
}
