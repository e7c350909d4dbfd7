import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join } from "node:path";

const FOLDER = "dist/parser";
const FILES = [
  "web-tree-sitter",
  "web-tree-sitter/web-tree-sitter.wasm",
  "@repomix/tree-sitter-wasms/out/tree-sitter-c.wasm",
  "@repomix/tree-sitter-wasms/out/tree-sitter-typescript.wasm",
];

/**
 * Copies tree-sitter and its grammars, for `similar`. They have a folder of their own, outside the
 * bundle, so that no other command loads them and the students' kit goes without them.
 */
export function copyParser() {
  mkdirSync(FOLDER, { recursive: true });
  const sources = FILES.map((name) => createRequire(import.meta.url).resolve(name));
  for (const source of sources) copyFileSync(source, join(FOLDER, basename(source)));
  const licence = readFileSync(join(dirname(sources[0]), "LICENSE"), "utf8");
  writeFileSync(
    join(FOLDER, "LICENSE"),
    "web-tree-sitter, tree-sitter-c (copyright 2014 Max Brunsfeld) and tree-sitter-typescript\n" +
      `(copyright 2017 Max Brunsfeld) are under this licence.\n\n${licence}`,
  );
}
