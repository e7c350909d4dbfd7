// The copy of the grader that leaves the instructor's hands: an npm package with no answers in it.

import { readFileSync } from "node:fs";
import glob from "fast-glob";
import { shippedPath } from "../common/package.js";
import { asJson, type Files, FIXED_TIME, readShipped, tarGz } from "./files.js";

/** All that the copy holds. The testcases, the references and the fault library are not here. */
const ALLOWED = [
  "LICENSE",
  "bin/*.{js,json}",
  // The command's own code. The library, dist/index.js and dist/lib, has the reference in it.
  "dist/!(index).{js,cjs}",
  "dist/{chunks,guest,pages}/*.{js,css}",
  "dist/THIRD-PARTY-NOTICES.txt",
  "native/{harness,include}/*",
  "native/{simplefs-disk,repro-helpers}.c",
];

const MANIFEST_FIELDS = ["name", "version", "license", "type", "engines", "bin"];

/**
 * The command's other dependencies are bundled into it. These have a binary, so npm installs them.
 */
const DEPENDENCIES = ["7z-wasm", "@jitl/quickjs-wasmfile-release-sync", "esbuild"];

/** In a hidden folder, so that the archive is never taken for a student's submission. */
export const CHECKER_FOLDER = ".checker";

/** The checker, and a package.json with which `npm install` installs it. */
export async function checkerFiles(scripts?: Record<string, string>): Promise<Files> {
  const full = JSON.parse(readShipped("package.json")) as Record<string, unknown>;
  const manifest = {
    ...pick(full, MANIFEST_FIELDS),
    dependencies: pick(full.dependencies as object, DEPENDENCIES),
    exports: { "./package.json": "./package.json" },
  };
  const files: Files = { "package.json": asJson(manifest) };
  for (const path of glob.sync(ALLOWED, { cwd: shippedPath() })) {
    files[path] = readFileSync(shippedPath(path));
  }
  const archive = `${CHECKER_FOLDER}/simplefs-grader.tgz`;
  return {
    [archive]: await tarGz("package", files, FIXED_TIME),
    "package.json": asJson({
      name: "simplefs-lab",
      private: true,
      type: "module",
      engines: full.engines,
      scripts,
      dependencies: { "simplefs-grader": `file:${archive}` },
    }),
  };
}

function pick(from: object, keys: string[]): object {
  return Object.fromEntries(Object.entries(from).filter(([key]) => keys.includes(key)));
}
