// The program in C, and the commands that build and debug it.

import { existsSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { shippedPath } from "../common/package.js";
import { shellWord } from "../common/words.js";
import { ALL_DIRECT } from "../core/file-layout.js";
import {
  FIELD_TYPES,
  fieldsOf,
  functionName,
  returnsValue,
  signatureOf,
} from "../core/signatures.js";
import { prepareSources } from "../runtime/c/sources.js";
import { codeOnly } from "../runtime/pasted.js";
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
function helpersFor(main: string, { lab }: Project): string[] {
  const paragraphs = readFileSync(shippedPath("native", "repro-helpers.c"), "utf8")
    .replace(/#ifdef INDIRECT\n([^]*?)#endif\n/, lab.layout === ALL_DIRECT ? "" : "$1")
    .split("\n\n");
  const needed: string[] = [];
  for (const paragraph of paragraphs.slice(1).reverse()) {
    const name = /^(?:#define|static|extern) [^(;[]*\b(\w+)[(;[]/m.exec(paragraph)![1];
    const users = codeOnly([main, ...needed].join("\n"));
    if (new RegExp(`\\b${name}\\b`).test(users)) needed.unshift(paragraph.trimEnd());
  }
  return needed;
}

/** The handout's own line, with -g, and with whatever this solution needs besides. */
function buildCommand({ file, root, submission, sources }: Project): {
  command: string;
  hasMain: boolean;
} {
  const { others, files } = prepareSources(submission);
  const own = [submission.main, ...others.filter((path) => sources.includes(path))];
  const folder = dirname(join(root, submission.main));
  const isBeside = (name: string): boolean => existsSync(join(folder, name));
  const includes = [
    ...(relative(folder, dirname(file)) ? [folder] : []),
    ...(isBeside("simplefs-ops.h") && isBeside("simplefs-disk.h")
      ? []
      : [shippedPath("native", "include")]),
  ];
  const disk = isBeside("simplefs-disk.c") ? folder : shippedPath("native");
  const inputs = [file, ...own.map((path) => join(root, path)), join(disk, "simplefs-disk.c")];
  const hasMain = own.some((path) => /\bmain\s*\(/.test(codeOnly(files.get(path)!)));
  const words = [
    "gcc -g",
    ...(hasMain ? ["-Dmain=your_main"] : []),
    ...includes.map((path) => `-I ${shellWord(nearPath(path))}`),
    ...inputs.map((path) => shellWord(nearPath(path))),
  ];
  return { command: words.join(" "), hasMain };
}

/** The operation's breakpoint is set late, so that it passes over the calls of the set-up. */
function gdbOrders({ failing }: Project): string {
  if (!failing) return "-ex start";
  return `-ex 'tbreak announce' -ex run -ex 'break ${functionName(failing)}' -ex continue`;
}
