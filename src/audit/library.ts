// The solutions that a suite is measured against: see the folder `library`.

import { existsSync, readFileSync } from "node:fs";
import { parse } from "yaml";
import { SetupError } from "../common/errors.js";
import { shippedPath } from "../common/package.js";
import { singleFile } from "../intake/single-file.js";
import type { Submission } from "../intake/submission.js";
import type { Language } from "../results/record.js";
import type { RuleName } from "../spec/rules.js";
import type { Breakage } from "./outages.js";

export interface Variation {
  name: string;
  /** The rule that it breaks. A correct solution has none. */
  rule?: RuleName;
  /** Present if it is neither, but has whole operations out of order. */
  breakage?: Breakage;
  submission: Submission;
}

type Listing = Record<string, { rule?: RuleName; edits: Record<string, string> }>;

const MARKER = "// -- the same in both languages from here on --\n";
const C_TYPES: Record<string, string> = {
  number: "int",
  void: "void",
  string: "char *",
  Uint8Array: "char *",
};

export function loadLibrary(language: Language, breakages: Breakage[] = []): Variation[] {
  if (!existsSync(shippedPath("library"))) {
    throw new SetupError("This copy of the grader has no fault library. Use the full package.");
  }
  const read = (name: string): string => readFileSync(shippedPath("library", name), "utf8");
  const [helpers, base] = read("base.ts").split(MARKER) as [string, string];
  const listing = parse(read("faults.yaml") + read("correct.yaml")) as Listing;
  const cHelpers = read("base.h");

  const submissionOf = (body: string): Submission =>
    singleFile(
      language,
      `simplefs-ops.${language}`,
      language === "c" ? cHelpers + toC(body) : helpers + body,
    );

  const edited = Object.entries(listing).map(([name, { rule, edits }]) => {
    const body = Object.entries(edits).reduce((text, [piece, replacement]) => {
      if (text.split(piece).length !== 2)
        throw new Error(`In ${name}, "${piece}" is not there once.`);
      return text.replace(piece, replacement);
    }, base);
    return { name, rule, submission: submissionOf(body) };
  });
  const broken = breakages.map((breakage) => {
    return { name: breakage.name, breakage, submission: submissionOf(breakage.apply(base)) };
  });
  return [...edited, ...broken];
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
