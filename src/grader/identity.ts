import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { version as esbuildVersion } from "esbuild";
import { shippedPath, VERSION } from "../common/package.js";
import type { Tool } from "../results/record.js";

/** Where the code is that builds, runs, judges and shows a solution. Folders within these do not count. */
const CODE = [
  "dist",
  "dist/chunks",
  "dist/guest",
  "dist/pages",
  "native",
  "native/harness",
  "native/include",
];

let tool: Tool | undefined;

/** This grader. Its `build` changes with its code, whether or not its version does. */
export function thisTool(): Tool {
  return (tool ??= { name: "simplefs-grader", version: VERSION, build: hashCode() });
}

function hashCode(): string {
  const hash = createHash("sha256").update(esbuildVersion);
  for (const folder of CODE) {
    const files = readdirSync(shippedPath(folder)).filter((name) =>
      /\.(js|css|c|h|list)$/.test(name),
    );
    // The API is not in a kit's copy, and has no code that the command lacks.
    for (const name of files.filter((name) => name !== "index.js").sort()) {
      hash.update(`${folder}/${name}\0`).update(readFileSync(shippedPath(folder, name)));
    }
  }
  return hash.digest("hex");
}
