// Puts together the solutions of the fault library, for any lab and in either language.
//
// Each is `library/base.ts` with a few edits, and with the `solution` of each of the lab's switches.
// A switch's own variations are edited in just after it, before the next builds on the result.

import { existsSync, readFileSync } from "node:fs";
import { parse } from "yaml";
import { SetupError } from "../../common/errors.js";
import { shippedPath } from "../../common/package.js";
import { singleFile } from "../../intake/single-file.js";
import type { Submission } from "../../intake/submission.js";
import type { Language } from "../../results/record.js";
import type { Lab } from "../../oracle/lab.js";

export interface LibrarySource {
  name: string;
  /** The rule that it breaks. A correct solution has none. */
  rule?: string;
  /** The switch that it comes with, if any. */
  from?: string;
  /** Its functions, in what C and TypeScript have in common. */
  body: string;
}

/** `$&` in a replacement is the piece that it replaces. */
interface Change {
  /** Made first, wherever the piece is. */
  everywhere?: Record<string, string>;
  /** Each piece must be there once. */
  edits?: Record<string, string>;
  /** Goes at the end. */
  adds?: string;
}

type Variations = Record<string, Change & { rule?: string }>;

interface SwitchFile {
  solution: Change;
  /** Faults that are no faults with this switch, or that it leaves no way to reach. */
  hides?: string[];
  variations: Variations;
}

const MARKER = "// -- the same in both languages from here on --\n";
const C_TYPES: Record<string, string> = {
  number: "int",
  void: "void",
  string: "char *",
  Uint8Array: "char *",
};

export function readLibrary(...path: string[]): string {
  if (!existsSync(shippedPath("library"))) {
    throw new SetupError("This copy of the grader has no fault library. Use the full package.");
  }
  return readFileSync(shippedPath("library", ...path), "utf8");
}

/** With `only`, just that correct solution, which is quicker. */
export function librarySources(lab: Lab, only?: string): LibrarySource[] {
  const listing = (only ? "" : readLibrary("faults.yaml")) + readLibrary("correct.yaml");
  const vary = (body: string, variations: Variations, from?: string): LibrarySource[] =>
    Object.entries(variations)
      .filter(([name]) => (only ?? name) === name)
      .map(([name, each]) => ({ name, rule: each.rule, from, body: changed(body, each, name) }));

  let plain = readLibrary("base.ts").split(MARKER)[1]!;
  let sources = vary(plain, parse(listing) as Variations);
  const hidden: string[] = [];
  for (const name of lab.names) {
    const file = parse(readLibrary("switches", `${name}.yaml`)) as SwitchFile;
    hidden.push(...(file.hides ?? []));
    plain = changed(plain, file.solution, name);
    sources = [
      ...sources.map((each) => ({ ...each, body: changed(each.body, file.solution, each.name) })),
      ...vary(plain, file.variations, name),
    ];
  }
  return sources.filter(({ name, rule }) => !hidden.includes(name) && (!rule || lab.rules[rule]));
}

export function asSubmission(body: string, language: Language): Submission {
  const source =
    language === "c"
      ? readLibrary("base.h") + toC(body)
      : readLibrary("base.ts").split(MARKER)[0]! + body;
  return singleFile(language, `simplefs-ops.${language}`, source);
}

function changed(
  body: string,
  { everywhere = {}, edits = {}, adds }: Change,
  name: string,
): string {
  for (const [piece, replacement] of Object.entries(everywhere)) {
    body = body.replaceAll(piece, replacement);
  }
  for (const [piece, replacement] of Object.entries(edits)) {
    if (body.split(piece).length !== 2)
      throw new Error(`In ${name}, "${piece}" is not there once.`);
    body = body.replace(piece, replacement);
  }
  return adds ? `${body}\n${adds}` : body;
}

/** Only for the few forms that the library keeps to. */
function toC(body: string): string {
  const declare = (parameter: string): string => {
    const [name, type] = parameter.split(": ");
    return `${C_TYPES[type!]} ${name}`;
  };
  return body
    .replace(
      /^(?:export )?function (\w+)\((.*)\): (\w+)/gm,
      (_, name: string, list: string, type: string) =>
        `${C_TYPES[type]} ${name}(${list.split(", ").map(declare).join(", ")})`,
    )
    .replace(/\b(let|const) /g, "int ");
}
