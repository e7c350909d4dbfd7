// Splits a student's copy of simplefs-disk.h into their additions and what the lab's header
// declares.

import { readFileSync } from "node:fs";
import { posix } from "node:path";
import { shippedPath } from "../../common/package.js";
import type { Submission } from "../submission.js";
import { codeOnly, DIRECTIVE, withoutComments } from "./blank.js";
import { declarationsIn } from "./declarations.js";
import { includesOf } from "./references.js";
import { Tokens } from "./tokens.js";

export interface OwnDiskHeader {
  path: string;
  /** The header without all that ours declares, to be read after ours. Its lines stay where they were. */
  additions: string;
  /** False if nothing is left in it but a guard, and includes that ours has. */
  hasAdditions: boolean;
  /** Our constants and structs to which it gives another meaning. */
  overruled: string[];
}

/** The definition of a macro, a struct's body, or a declaration. */
interface HeaderItem {
  name: string;
  start: number;
  end: number;
  /** A macro's value or a struct's body. Other items have none, and are never compared. */
  value?: string;
}

interface Standard {
  text: string;
  values: Map<string, string | undefined>;
  includes: Set<string>;
}

let standard: Standard | undefined;

function standardHeader(): Standard {
  if (standard) return standard;
  const text = readFileSync(shippedPath("native", "include", "simplefs-disk.h"), "utf8");
  const values = new Map(itemsOf(text).map(({ name, value }) => [name, value]));
  return (standard = { text, values, includes: new Set(includesOf(text).map(({ name }) => name)) });
}

/** The copy that is nearest the solution, unless it is ours untouched. */
export function ownDiskHeader({ language, main, files }: Submission): OwnDiskHeader | undefined {
  const steps = (path: string): number =>
    posix.relative(posix.dirname(main), path).split("/").length;
  const [path] = [...files.keys()]
    .filter((each) => language === "c" && each !== main && /(^|\/)simplefs-disk\.h$/i.test(each))
    .sort((a, b) => steps(a) - steps(b));
  if (path === undefined || files.get(path) === standardHeader().text) return undefined;
  return { path, ...readDiskHeader(files.get(path)!) };
}

export function readDiskHeader(text: string): Omit<OwnDiskHeader, "path"> {
  const { values } = standardHeader();
  const ours = itemsOf(text).filter(({ name }) => values.has(name));
  const plain = (value = ""): string =>
    value.replace(/\w+/g, (word) => values.get(word) ?? word).replace(/[\s()\\]/g, "");
  const overruled = ours
    .filter(({ name, value }) => value !== undefined && plain(value) !== plain(values.get(name)))
    .map(({ name }) => name);

  // Comments stay, since one may begin within a part and end outside it.
  const bare = withoutComments(text, "c");
  const kept = text.split("");
  for (const { start, end } of ours) {
    for (let at = start; at < end; at++) if (/\S/.test(bare[at]!)) kept[at] = " ";
  }
  // Ours has been read by then, so a guard on one of our names would hide all that it guards.
  const additions = kept
    .join("")
    .replace(GUARD, (all, hash: string, name?: string, other?: string) =>
      values.has(name ?? other!) ? `${hash}if 1` : all,
    );
  return { additions, hasAdditions: hasContent(additions), overruled: [...new Set(overruled)] };
}

const GUARD =
  /^([ \t]*#[ \t]*)if(?:ndef[ \t]+(\w+)|[ \t]*![ \t]*defined[ \t]*(?:\([ \t]*)?(\w+)(?:[ \t]*\))?)/gm;

function itemsOf(text: string): HeaderItem[] {
  const bare = withoutComments(text, "c");
  const macros = [...codeOnly(text, "c").matchAll(DIRECTIVE)].flatMap(
    ({ 0: line, index: start }): HeaderItem[] => {
      const end = start + line.length;
      const [, verb, name, value] =
        /^\s*#\s*(define|undef)\s+(\w+)([^]*)/.exec(bare.slice(start, end)) ?? [];
      return name ? [{ name, start, end, value: verb === "define" ? value : undefined }] : [];
    },
  );

  const tokens = new Tokens(text, "c");
  const { words, offsets, code } = tokens;
  let latestEnd = 0;
  // Only the body goes, so that a typedef or a variable that is declared with it stays.
  const structs = words.flatMap((word, at): HeaderItem[] => {
    if (word !== "struct" || offsets[at]! < latestEnd) return [];
    const tag = words[at + 1] === "__attribute__" ? tokens.after(at + 2) : at + 1;
    if (words[tag + 1] !== "{" || !tokens.closers.has(tag + 1)) return [];
    const [start, end] = [offsets[tag + 1]!, tokens.endOf(tokens.after(tag + 1) - 1)];
    latestEnd = end;
    return [{ name: `struct ${words[tag]}`, start, end, value: code.slice(start, end) }];
  });
  const declared = declarationsIn(tokens).flatMap(({ names, start, end }) =>
    names.length === 1 ? [{ name: names[0]!, start, end }] : [],
  );
  return [...macros, ...structs, ...declared];
}

function hasContent(additions: string): boolean {
  if (includesOf(additions).some(({ name }) => !standardHeader().includes.has(name))) return true;
  const code = codeOnly(additions, "c");
  const guard = /#\s*ifndef\s+(\w+)\s+#\s*define\s+\1\b/.exec(code)?.[1];
  const rest = code
    .replace(DIRECTIVE, (line, verb: string) =>
      verb === "define" && /define\s+(\w+)/.exec(line)?.[1] !== guard ? line : "",
    )
    .replace(/\bstruct\s+\w+\s*;/g, "");
  return rest.trim() !== "";
}
