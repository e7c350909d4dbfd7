// Spells lines out, and makes a loop of any stretch that repeats with other values.

import type { Language } from "../results/record.js";
import { type Line, spell, type NamedValue } from "./code.js";

const LONGEST_BODY = 16;
const FEWEST_TURNS = 3;
const FEWEST_LINES = 6;

export function fold(lines: Line[], language: Language): string[] {
  const shapes = lines.map(({ code }) =>
    code.map((piece) => (typeof piece === "string" ? piece : `\0${typeof piece.is}`)).join(""),
  );
  const spelt: string[] = [];
  for (let at = 0; at < lines.length;) {
    const { code, call } = lines[at]!;
    const loop = call ? longestLoop(lines, shapes, at) : undefined;
    if (loop) spelt.push(...asLoop(lines.slice(at, at + loop.length), loop.body, language));
    else spelt.push(spell(code) + (call ? ` // call ${call}` : ""));
    at += loop?.length ?? 1;
  }
  return spelt;
}

function longestLoop(
  lines: Line[],
  shapes: string[],
  start: number,
): { body: number; length: number } | undefined {
  let best: { body: number; length: number } | undefined;
  for (let body = 1; body <= LONGEST_BODY; body++) {
    if (!lines[start + body]?.call) continue;
    let end = start + body;
    while (end < lines.length && shapes[end] === shapes[end - body]) end++;
    const turns = Math.floor((end - start) / body);
    const length = turns * body;
    if (turns >= FEWEST_TURNS && length >= Math.max(FEWEST_LINES, (best?.length ?? 0) + 1)) {
      best = { body, length };
    }
  }
  return best;
}

function asLoop(lines: Line[], body: number, language: Language): string[] {
  const turns = lines.length / body;
  /** By the list of its values. */
  const variables = new Map<string, string>();
  const declarations: string[] = [];
  const varying = (values: NamedValue["is"][], name: string): string => {
    const [first, second] = values;
    if (values.every((value) => value === first)) return String(first);
    const isCount = typeof first === "number" && values.every((value, i) => value === first + i);
    if (isCount) return first === 0 ? "i" : `${first} + i`;
    const list = values.join(", ");
    if (!variables.has(list)) {
      const isTaken = [...variables.values()].includes(name);
      const variable = isTaken ? `${name}${variables.size + 1}` : name;
      const type = typeof second === "number" ? "int " : "char *";
      variables.set(list, variable);
      declarations.push(
        language === "c" ? `${type}${variable}[] = {${list}};` : `const ${variable} = [${list}];`,
      );
    }
    return `${variables.get(list)}[i]`;
  };
  const statements = lines.slice(0, body).map(({ code }, row) => {
    const inEachTurn = lines.filter((_, at) => at % body === row);
    const valuesAt = (column: number): NamedValue["is"][] =>
      inEachTurn.map((line) => (line.code[column] as NamedValue).is);
    return code
      .map((piece, at) => (typeof piece === "string" ? piece : varying(valuesAt(at), piece.name)))
      .join("");
  });
  const calls = lines.flatMap(({ call }) => call ?? []);
  return [
    `for (${language === "c" ? "int" : "let"} i = 0; i < ${turns}; i++) { // calls ${calls[0]} to ${calls.at(-1)}`,
    ...[...declarations, ...statements].map((line) => `  ${line}`),
    "}",
  ];
}
