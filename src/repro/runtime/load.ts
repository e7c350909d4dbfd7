// Loads the student's files as they are now, and finds their imports as the grader does.

import { createRequire } from "node:module";
import { dirname, relative, resolve, sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { compileFunction } from "node:vm";
import glob from "fast-glob";
import * as disk from "../../core/simplefs-disk.js";
import { isDiskModule, resolveImport } from "../../runtime/ts/resolve.js";
import { compileInPlace } from "./compile.js";

type Exports = Record<string, unknown>;

const loaded = new Map<string, { exports: Exports }>();

/** `path` is from the folder of the program, whose URL is `from`. */
export function loadSolution(path: string, from: string): Exports {
  const exports = load(resolve(dirname(fileURLToPath(from)), path));
  // The solution may have used the disk as it loaded.
  disk.simplefs_formatDisk();
  return { ...(exports.default as object), ...exports };
}

function load(path: string): Exports {
  if (!loaded.has(path)) {
    const module = { exports: {} };
    // Registered before it runs, so that two modules can import each other.
    loaded.set(path, module);
    const body = compileFunction(compileInPlace(path, "cjs"), ["exports", "require", "module"], {
      filename: pathToFileURL(path).href,
    }) as (...values: unknown[]) => void;
    body(module.exports, (specifier: string) => importFrom(path, specifier), module);
  }
  return loaded.get(path)!.exports;
}

function importFrom(path: string, specifier: string): unknown {
  if (isDiskModule(specifier)) return disk;
  if (!specifier.startsWith(".")) return createRequire(path)(specifier);
  const cwd = dirname(resolve(dirname(path), specifier));
  const near = glob
    .sync(["*", "*/index.*"], { cwd, absolute: true, suppressErrors: true })
    .map((file) => relative(dirname(path), file).replaceAll(sep, "/"));
  const found = resolveImport(specifier, "importer", near);
  if (!found) throw new Error(`${path} imports "${specifier}", which is not there.`);
  return load(resolve(dirname(path), found));
}
