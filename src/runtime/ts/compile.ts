import type { Message } from "esbuild";
import { printable, printableLine, shorten } from "../../common/printable.js";
import { lineFinder } from "../../intake/code/blank.js";
import { importsOf } from "../../intake/code/references.js";
import type { Submission } from "../../intake/submission.js";
import type { Finding } from "../../results/record.js";
import { BUILD_TOO_COSTLY } from "../halts.js";
import { resolveImport } from "./resolve.js";
import { transpile } from "./transpile.js";

export interface CompiledModule {
  path: string;
  source: string;
  code: string;
  sourceMap: string;
  /** Each import's specifier, and the module that it means. */
  imports: Record<string, string>;
}

const SHOWN_ERRORS = 3;
const MAX_MODULES = 200;

/** Compiles the main file and what it imports, each alone, so that a type error stops nothing. */
export async function compile(submission: Submission): Promise<CompiledModule[] | Finding> {
  const modules: CompiledModule[] = [];
  const paths = new Set([submission.main]);
  for (const path of paths) {
    if (paths.size > MAX_MODULES) {
      return { message: `The solution imports over ${MAX_MODULES} files. Put it in fewer.` };
    }
    const module = await compileModule(path, submission);
    if ("message" in module) return module;
    modules.push(module);
    for (const target of Object.values(module.imports)) {
      if (submission.files.has(target)) paths.add(target);
    }
  }
  return modules;
}

async function compileModule(
  path: string,
  { files }: Submission,
): Promise<CompiledModule | Finding> {
  const source = files.get(path)!;
  const result = await transpile(source, path);
  if (result === "too-costly") return { message: BUILD_TOO_COSTLY };
  if ("errors" in result) return describeErrors(result.errors);

  const imports: Record<string, string> = {};
  const required = [...result.code.matchAll(/\brequire\("([^"\n]{1,300})"\)/g)];
  for (const specifier of new Set(required.map((match) => match[1]!))) {
    const target = resolveImport(specifier, path, [...files.keys()]);
    if (target) {
      imports[specifier] = target;
      continue;
    }
    // Any other `require` may be text in a string, or never run; it fails when it is reached.
    const line = lineOfImport(source, specifier);
    if (line) return cannotImport(specifier, path, line);
  }
  return { path, source, code: result.code, sourceMap: result.map, imports };
}

function lineOfImport(source: string, specifier: string): number {
  const found = importsOf(source).find(({ name, isCall }) => name === specifier && !isCall);
  return found ? lineFinder(source)(found.start) : 0;
}

function cannotImport(specifier: string, path: string, line: number): Finding {
  const file = printableLine(path);
  return {
    message:
      `${file}:${line}: cannot import "${printableLine(specifier)}".\n` +
      "A solution may import simplefs-disk and the files submitted with it (not links to files). " +
      "Add the file to the submission, or remove the import.",
    errors: 1,
    location: { file, line },
  };
}

function describeErrors(errors: Message[]): Finding {
  const { file, line } = errors.find((error) => error.location)!.location!;
  const message = errors.slice(0, SHOWN_ERRORS).map(describeError).join("\n");
  return {
    message: printable(message),
    errors: errors.length,
    location: { file: printableLine(file), line },
  };
}

function describeError({ text, location }: Message): string {
  const message = shorten(text.replace(/ with the "cjs" output format/, ""), 300);
  if (!location) return message;
  const { file, line, column, lineText } = location;
  const heading = `${file}:${line}:${column + 1}: error: ${message}`;
  if (lineText.length > 160) return heading;
  // esbuild counts columns in bytes.
  const before = Buffer.from(lineText).subarray(0, column).toString();
  return `${heading}\n  ${lineText}\n  ${printable(before).replace(/[^\t]/g, " ")}^`;
}
