// Code that was pasted from a PDF, in both languages.

import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { codeOnly } from "../../src/intake/code/blank.js";
import { withoutPastes } from "../../src/runtime/pasted.js";
import { COMPILER, CORRECT_C } from "../support/c.js";
import { CORRECT_TS, inject, lineOf } from "../support/solutions.js";
import { ALL_PASSED, SMALL_SUITE, statuses } from "../support/suites.js";
import { workspace } from "../support/workspace.js";

describe.each([
  ["ts", CORRECT_TS, (text) => `Buffer.from("${text}").length`],
  ...(COMPILER ? [["c", CORRECT_C, (text) => `strlen("${text}")`]] : []),
])("in %s", (language, correct, bytesIn) => {
  const inWrite = (code) => inject(correct, "write", code);
  const LINE = lineOf(inWrite("HERE"), "HERE");
  const SOURCES = {
    spaces: inWrite("\u00a0\u2003if\u202f(0)\u3000return\u00a0-1;"),
    "no-width": inWrite("\u200bif (0) re\u00adtu\u200drn\u2060 \ufeff-1;\u200e"),
    ligature: inWrite("simplefs_close(\ufb01ve());").concat(
      language === "c" ? "int five() { return 5; }" : "function five() { return 5; }",
    ),
    "in-text": inWrite(`/* it’s\u00a0– */ if (${bytesIn("\u00a0\u200b“")} != 8) return -1;`),
    quotes: inWrite(`${bytesIn("a").replace('"', "“").replace('"', "”")};`),
    "closing-quote": inWrite(`${bytesIn("a").replace('a"', "a”")};`),
    dash: inWrite("if (0) return –1;"),
    "other-error": inWrite(`${bytesIn("“a” – b")}; ) // ‘c’`),
  };
  const file = `simplefs-ops.${language}`;
  let byId;
  beforeAll(async () => {
    const files = Object.entries(SOURCES).map(([id, text]) => [`class/${id}/${file}`, text]);
    const space = workspace({ ...SMALL_SUITE, ...Object.fromEntries(files) });
    ({ byId } = await space.json(["grade", "class"]));
  });
  const warningsOf = (id) => byId[id].warnings.filter((text) => text.includes("invisible"));

  test.each(["spaces", "no-width", "ligature"])("%s is read as it looks, with a warning", (id) => {
    expect(statuses(byId[id])).toEqual(ALL_PASSED);
    expect(warningsOf(id)).toEqual([expect.stringMatching(`^${file} .* on line ${LINE}\\.`)]);
  });

  test("strings and comments stay as they are", () => {
    expect([statuses(byId["in-text"]), warningsOf("in-text")]).toEqual([ALL_PASSED, []]);
    expect(byId["other-error"].problem.message).not.toContain("Replace each");
  });

  test.each([
    ["quotes", "a curly quote (“)", '"'],
    ["closing-quote", "a curly quote (”)", '"'],
    ["dash", "a typographic dash (–)", "-"],
  ])("%s is named first, with its cure", (id, name, plain) => {
    expect(byId[id].problem.message.split("\n")[0]).toBe(
      `${file} has ${name} on line ${LINE}, as pasted text does. ` +
        `Replace each with a plain ${plain} from the keyboard.`,
    );
  });
});

test("in any text, literals keep their bytes, and every line its place", () => {
  const noise = fc.string({
    unit: fc.constantFrom(..."a=/*\\\"'`\n \u00a0\u200b😀"),
    size: "medium",
  });
  const literal = fc.constantFrom(
    '"\u00a0\\"\u200b"',
    "'\u00a0'",
    "/* '\u200b\n */",
    '// "\u00a0\n',
  );
  const pieces = fc.array(fc.oneof(literal, fc.constantFrom("x;", "\n", "GAP")));
  fc.assert(
    fc.property(fc.constantFrom("c", "ts"), noise, pieces, (language, text, parts) => {
      expect(codeOnly(text, language)).toHaveLength(text.length);
      expect(withoutPastes(text, language).split("\n")).toHaveLength(text.split("\n").length);
      const source = (gap) => parts.join("").replaceAll("GAP", gap);
      expect(withoutPastes(source("\u200b\u00a0"), language)).toBe(source(" "));
    }),
    { seed: 9, numRuns: 500 },
  );
});
