// Strips a file's types and leaves each statement on its own line. Node's terminal debugger reads no
// source map, so only then does a breakpoint or a stack trace name the line that the student sees.

import { readFileSync } from "node:fs";
import { eachMapping, TraceMap } from "@jridgewell/trace-mapping";
import { transformSync } from "esbuild";
import { decodeLines } from "../../common/decode.js";

/** A line break after a match of the first pattern, or before one of the second, changes the meaning. */
const HOLDS_NEXT = /\b(return|throw|yield|async|break|continue|using) ?$/;
const HOLDS_LAST = /^(\+\+|--|=>)/;

export function compileInPlace(path: string, format: "cjs" | "esm"): string {
  const source = decodeLines(readFileSync(path));
  const { code, map } = transformSync(source, {
    loader: path.endsWith(".json") ? "json" : /\.[cm]?js$/.test(path) ? "js" : "ts",
    format,
    target: "es2022",
    minifyWhitespace: true,
    legalComments: "none",
    sourcemap: "external",
    sourcefile: path,
  });
  const [generated, originals] = [code.split("\n"), source.split("\n")];
  const lineStarts = [0];
  for (const text of generated) lineStarts.push(lineStarts.at(-1)! + text.length + 1);

  const lines = [""];
  let copied = 0;
  const copyUpTo = (end: number): void => {
    const [first, ...others] = code.slice(copied, end).split("\n");
    lines.push(lines.pop()! + first!, ...others);
    copied = end;
  };
  eachMapping(new TraceMap(map), ({ generatedLine, generatedColumn, originalLine }) => {
    copyUpTo(lineStarts[generatedLine - 1]! + generatedColumn);
    if (!originalLine || originalLine <= lines.length) return;
    if (HOLDS_NEXT.test(lines.at(-1)!) || HOLDS_LAST.test(code.slice(copied, copied + 2))) return;
    while (lines.length < originalLine - 1) lines.push("");
    lines.push(/^\s*/.exec(originals[originalLine - 1] ?? "")![0]);
  });
  copyUpTo(code.length);
  return lines.join("\n");
}
