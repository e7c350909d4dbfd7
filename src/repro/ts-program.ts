// The program in TypeScript, and the commands that run and debug it. It has no types, so that the
// same text serves as JavaScript.

import { dirname, isAbsolute, join, relative, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { shippedPath } from "../common/package.js";
import { shellWord } from "../common/words.js";
import { ALL_DIRECT } from "../core/file-layout.js";
import { nearPath, type Project, type Written } from "./project.js";

/** What the body may use of `runtime/index.ts`. */
const HELPERS =
  /\b(expect|expectBytes|expectHandle|opened|data|text|bufferFrom|put|inodeAt|nameOf|freeInodes|freeBlocks|pointersInUse|heldBlocks|contentsOf|file_handle_array|simplefs_formatDisk|layout)[([.]/g;

export function tsProgram(body: string[], { file, root, submission, lab }: Project): Written {
  const runtime = shippedPath("dist", "debug.js");
  const layout =
    lab.layout === ALL_DIRECT
      ? []
      : [`layout.direct = ${lab.layout.direct}; // The next pointer is indirect.`];
  const statements = [...layout, ...body].join("\n");
  const names = new Set([...statements.matchAll(HELPERS)].map(([, name]) => name!));
  const solution = relative(dirname(file), join(root, submission.main)).replaceAll(sep, "/");
  const program = [
    "// @ts-nocheck",
    `import { ${["loadSolution", ...names].sort().join(", ")} }`,
    `  from ${JSON.stringify(specifierOf(runtime, dirname(file)))};`,
    "",
    `const solution = loadSolution(${JSON.stringify(solution)}, import.meta.url);`,
    "",
    statements,
  ];
  // Node 20 runs no TypeScript by itself.
  const loader = file.endsWith(".mjs") ? "" : `--import ${shellWord(specifierOf(runtime, "."))} `;
  const rest = loader + shellWord(nearPath(file));
  return {
    program: `${program.join("\n")}\n`,
    commands: [
      ["Run it:", `node ${rest}`],
      ["Debug it in the terminal (c goes on, s steps in, n steps over):", `node inspect ${rest}`],
      ["Or from VS Code or chrome://inspect:", `node --inspect-brk ${rest}`],
    ],
  };
}

/** Relative if the grader is installed within `folder`, so that a kit can be moved. */
function specifierOf(path: string, folder: string): string {
  const within = relative(folder, path).replaceAll(sep, "/");
  const isPlain = /^[\w@][\w./@-]*$/.test(within) && !isAbsolute(within);
  return isPlain ? `./${within}` : pathToFileURL(path).href;
}
