// Characters that come with code pasted from a PDF, a slide or a chat, in either language.

import { printableLine } from "../common/printable.js";
import { listSome } from "../common/words.js";
import { codeOnly } from "../intake/code/blank.js";
import type { Submission } from "../intake/submission.js";
import type { Finding, Language } from "../results/record.js";
import type { Build, Program } from "./runtime.js";

const UNUSUAL = /[^\t\n -~]/;
/** Spaces, controls and ligatures, and what has no width. */
const PASTED = /(?![\t\n\v\f\r ])[\p{Z}\p{Cc}\p{Default_Ignorable_Code_Point}\ufb00-\ufb06]/gu;
const LOOKALIKES: [RegExp, name: string, plain: string][] = [
  [/[“”„‟″«»]/, "a curly quote", '"'],
  [/[‘’‚‛′´]/, "a curly quote", "'"],
  [/[\u2010-\u2015\u2212]/, "a typographic dash", "-"],
  [/[∗×]/, "a typographic sign", "*"],
  [/≤/, "a typographic sign", "<="],
  [/≥/, "a typographic sign", ">="],
  [/≠/, "a typographic sign", "!="],
  [/→/, "a typographic sign", "->"],
];

/** Builds with what cannot be seen put right, and on a failure names what can be seen. */
export async function forgivingPastes<Built extends Program>(
  submission: Submission,
  build: (cleaned: Submission) => Promise<Build<Built>>,
): Promise<Build<Built>> {
  const { language, main } = submission;
  const files = new Map(
    [...submission.files].map(([path, text]) => [path, withoutPastes(text, language)]),
  );
  const built = await build({ ...submission, files });
  const warnings = ("sources" in built ? built.sources : [main])
    .flatMap((path) => describeChanges(path, submission.files.get(path)!, files.get(path)!))
    .concat(built.warnings);
  if ("program" in built) return { ...built, warnings };
  return { problem: withLookalikes(built.problem, files, language), warnings };
}

/** The text as it looks. Comments and strings stay as they are, and lines where they were. */
export function withoutPastes(text: string, language: Language): string {
  if (!UNUSUAL.test(text)) return text;
  const code = codeOnly(text, language);
  return text.replace(PASTED, (found, at: number) => {
    const endsLine = language === "ts" && /[\u2028\u2029]/.test(found);
    if (code[at] === " " || endsLine) return found;
    if (/[\ufb00-\ufb06]/.test(found)) return found.normalize("NFKC");
    return /[\p{Z}\p{Cc}]/u.test(found) ? " " : "";
  });
}

function describeChanges(path: string, before: string, after: string): string[] {
  if (before === after) return [];
  const cleaned = after.split("\n");
  const lines = before.split("\n").flatMap((text, at) => (text === cleaned[at] ? [] : at + 1));
  return [
    `${printableLine(path)} has invisible characters or ligatures, as text pasted from a PDF ` +
      `does, on ${nameLines(lines)}. It was read as it looks. Type those places again.`,
  ];
}

function withLookalikes(problem: Finding, files: Map<string, string>, language: Language): Finding {
  const { file = "" } = problem.location ?? {};
  const code = codeOnly(files.get(file) ?? "", language).split("\n");
  const notes = LOOKALIKES.flatMap(([pattern, name, plain]) => {
    const lines = code.flatMap((text, at) => (pattern.test(text) ? at + 1 : []));
    if (lines.length === 0) return [];
    const [found] = pattern.exec(code[lines[0]! - 1]!)!;
    return (
      `${file} has ${name} (${found}) on ${nameLines(lines)}, as pasted text does. ` +
      `Replace each with a plain ${plain} from the keyboard.`
    );
  });
  return { ...problem, message: [...notes, problem.message].join("\n") };
}

function nameLines(lines: number[]): string {
  return `${lines.length > 1 ? "lines" : "line"} ${listSome(lines.map(String))}`;
}
