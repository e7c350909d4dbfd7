import { mkdirSync, readFileSync, writeFileSync } from "node:fs";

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
  const sources = FILES.map((name) => new URL(import.meta.resolve(name)));
  for (const source of sources) {
    const name = source.pathname.split("/").at(-1);
    // Its source map is not copied.
    const script =
      name.endsWith(".js") && readFileSync(source, "utf8").replace(/^\/\/# source.*/m, "");
    writeFileSync(`${FOLDER}/${name}`, script || readFileSync(source));
  }
  writeFileSync(
    `${FOLDER}/LICENSE`,
    "web-tree-sitter, tree-sitter-c (copyright 2014 Max Brunsfeld) and tree-sitter-typescript\n" +
      `(copyright 2017 Max Brunsfeld) are under this licence.\n\n${readFileSync(new URL("LICENSE", sources[0]), "utf8")}`,
  );
}
