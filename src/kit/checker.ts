// The copy of the grader that leaves the instructor's hands: an npm package with no answers in it.

import { createHash } from "node:crypto";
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

export interface Checker {
  /** The archive, and a package.json with which `npm install` installs it. */
  files: Files;
  /** The archive's path. */
  path: string;
  /** What a package-lock.json says of it. */
  lockEntry: object;
}

export async function packChecker(scripts?: Record<string, string>): Promise<Checker> {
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
  const archive = await tarGz("package", files, FIXED_TIME);
  const digest = createHash("sha512").update(archive).digest();
  // npm takes an archive of a known name for the one that it has, so each has a name of its own.
  const path = `${CHECKER_FOLDER}/simplefs-grader-${digest.toString("hex", 0, 6)}.tgz`;
  const project = asJson({
    name: "simplefs-lab",
    private: true,
    type: "module",
    engines: full.engines,
    scripts,
    dependencies: { "simplefs-grader": `file:${path}` },
  });
  const lockEntry = {
    ...pick(manifest, ["version", "dependencies", "engines"]),
    integrity: `sha512-${digest.toString("base64")}`,
  };
  return { files: { [path]: archive, "package.json": project }, path, lockEntry };
}

function pick(from: object, keys: string[]): object {
  return Object.fromEntries(Object.entries(from).filter(([key]) => keys.includes(key)));
}
