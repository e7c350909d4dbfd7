import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

/** Found by the package's own name, so that it is right from `src` and from `dist` alike. */
const manifestPath = createRequire(import.meta.url).resolve("simplefs-grader/package.json");

export const { version: VERSION } = JSON.parse(readFileSync(manifestPath, "utf8")) as {
  version: string;
};

/** The path of a file that ships with the grader. */
export function shippedPath(...parts: string[]): string {
  return join(dirname(manifestPath), ...parts);
}
