// The source that a call's path runs through, function by function.

import { groupBy } from "../../../common/group-by.js";
import { codeOnly, languageOfText } from "../../../intake/code/blank.js";
import { functionsIn } from "../../../intake/code/functions.js";
import type { SourceFile } from "../../../results/record.js";
import type { PathStep } from "../../../results/record-findings.js";

export interface PathFunction {
  file: string;
  firstLine: number;
  /** Its lines, each ending with a newline. */
  text: string;
  /** The lines with code that the call never came to. */
  notRun: number[];
}

/** In the order in which the call first came to them. A step outside any function is shown alone. */
export function functionsOn(steps: PathStep[], files: SourceFile[] = []): PathFunction[] {
  const located = steps.flatMap(({ file, line }) => {
    const source = files.find(({ path }) => path === file);
    if (!source) return [];
    const around = functionsIn(source.text).find(
      ({ firstLine, lastLine }) => firstLine <= line && line <= lastLine,
    );
    return { source, line, first: around?.firstLine ?? line, last: around?.lastLine ?? line };
  });
  const groups = groupBy(located, ({ source, first }) => `${first} ${source.path}`);
  return [...groups.values()].map((visits) => {
    const { source, first, last } = visits[0]!;
    const linesOf = (text: string): string[] => text.split("\n").slice(first - 1, last);
    const code = linesOf(codeOnly(source.text, languageOfText(source.text)));
    return {
      file: source.path,
      firstLine: first,
      text: linesOf(source.text)
        .map((line) => `${line}\n`)
        .join(""),
      notRun: linesNotRun(code, first, new Set(visits.map(({ line }) => line))),
    };
  });
}

/** A line with no statement that could run: punctuation, or a declaration that sets nothing. */
const NEVER_RUNS = /^[\s{}]*(else|do)?[\s{};]*$|^\s*(?!return|goto)\w+[\s*]+\w[^=(]*;\s*$/;
const ENDS_STATEMENT = /([;{}:)]|\belse)\s*$|^\s*$/;

/** A path names only the first line of each statement, so the lines that continue it go with that one. */
function linesNotRun(code: string[], firstLine: number, run: Set<number>): number[] {
  const notRun: number[] = [];
  let [hasRun, depth, goesOn] = [true, 0, true];
  code.forEach((text, at) => {
    const line = firstLine + at;
    if (!goesOn) hasRun = false;
    hasRun ||= run.has(line);
    if (!hasRun && !NEVER_RUNS.test(text)) notRun.push(line);
    depth += text.split("(").length - text.split(")").length;
    goesOn = depth > 0 || !ENDS_STATEMENT.test(text);
  });
  return notRun;
}
