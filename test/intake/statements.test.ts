// Tracepoints must leave what a program does alone, in whatever way its statements are written.

import { execa } from "execa";
import fc from "fast-check";
import { expect, test } from "vitest";
import { instrumentStatements } from "../../src/intake/code/statements.js";
import { COMPILER, describeC } from "../support/c.js";
import { workspace } from "../support/workspace.js";

const gap = fc.constantFrom(" ", "\n", "\r\n", " /* if (x) { */ ", " // else;\n");
const operand = fc.constantFrom(
  "a < b",
  "(a & 1)",
  "say(a) % 3",
  "!(b > 2 || a)",
  "list[a & 1 && b]",
  "a++ % 2",
);
const condition = fc.oneof(
  fc
    .tuple(operand, fc.array(fc.tuple(fc.constantFrom("&&", " || "), operand), { maxLength: 3 }))
    .map((parts) => parts.flat(2).join("")),
  fc.constantFrom("b = a % 2 || b % 3", "a % 2 ? b % 2 && a : 0 || b", "say(b), a % 2 && b"),
);

/** Functions that mean the same in C and in JavaScript. `fuel` ends every loop. */
const bodies = fc
  .array(
    fc.letrec((tie) => ({
      statement: fc.oneof(
        { maxDepth: 4 },
        fc.constantFrom(
          "say(a++);",
          "b += 2;",
          ";",
          "list[1] = say(b);",
          "return say(a + b);",
          'a += "};"[0] ? 1 : 0;',
        ),
        ...[
          ([test, one, , gap]) => `if (${test})${gap}${one}`,
          ([test, one, two, gap]) => `if(${test})${one}${gap}else${gap}${two}`,
          ([, one, two, gap]) => `{${one}${gap}${two}}`,
          ([test, one]) => `while (fuel-- > 0 && (${test})) ${one}`,
          ([test, one, two]) =>
            `for (b = 0; fuel-- > 0; b++, a++) { ${one} if (${test}) continue; ${two} break; }`,
          ([, one]) => `for (;;) if (fuel-- <= 0) break; else ${one}`,
          ([, one, , gap]) => `do${gap}${one} while (fuel-- > 4);`,
          ([, one, two]) => `switch (a % 3) { case 0: case 1: ${one} break; default: ${two} }`,
        ].map((write) => fc.tuple(condition, tie("statement"), tie("statement"), gap).map(write)),
      ),
    })).statement,
    { minLength: 1, maxLength: 4 },
  )
  .map(
    (statements) =>
      `{ a = b = list[0] = list[1] = 0; fuel = 9; ${statements.join(" ")} return b; }`,
  );

function runScript(text) {
  const [said, tracepoints] = [[], []];
  const result = new Function(
    ...["say", "simplefs_grader_step", "simplefs_grader_done", "simplefs_grader_test"],
    `let a, b, fuel, list = []; ${text}; return main();`,
  )(
    (value) => said.push(value) && value,
    (number) => void tracepoints.push([number]),
    () => {},
    (number, outcome) => tracepoints.push([number, outcome]) && outcome,
  );
  return { effects: { said, result }, tracepoints };
}

test("instrumented JavaScript does what it did, and ends at an instrumented return", () => {
  const property = fc.property(bodies, (body) => {
    const text = `function main() ${body}`;
    const { instrumented, statements } = instrumentStatements(text, "ts");
    const { effects, tracepoints } = runScript(instrumented);
    expect(effects).toEqual(runScript(text).effects);
    expect(statements[tracepoints.at(-1)[0]].kind).toBe("return");
  });
  fc.assert(property, { seed: 20, numRuns: 300 });
});

test("labels, classes, arrows and exceptions keep their meaning, and each operand is reported", () => {
  const text = `
    class Box { value = () => 2; get twice() { return this.value() * 2; } }
    const isOdd = (n) => n % 2 === 1 ? true : false;
    function main() {
      outer: for (const n of [1, 2, 3].filter(isOdd)) for (;;) { say(n); continue outer; }
      try { throw new Box(); } catch (box) { say(box.twice); } finally { say(5); }
      if (isOdd(2) || isOdd(3) && !isOdd(5)) return 1;
      return 0;
    }`;
  const { instrumented, statements } = instrumentStatements(text, "ts");
  const { effects, tracepoints } = runScript(instrumented);
  expect(effects).toEqual({ said: [1, 3, 4, 5], result: 0 });
  expect(
    tracepoints
      .filter((tracepoint) => tracepoint.length > 1)
      .map(([number, outcome]) => [statements[number].code, outcome]),
  ).toEqual([
    ["isOdd(2)", false],
    ["isOdd(3)", true],
    ["!isOdd(5)", false],
  ]);
});

test("any text at all keeps its own characters, in their order", () => {
  const words =
    "if else for while do switch case try ( ) { } [ ] ; : , ? = => && || x f return class \" ' /* \n #if".split(
      " ",
    );
  const soup = fc
    .array(fc.constantFrom(...words), { size: "medium" })
    .map((list) => `f() { ${list.join(" ")} }`);
  const property = fc.property(soup, fc.constantFrom("c", "ts"), (text, language) => {
    const { instrumented } = instrumentStatements(text, language);
    expect([...instrumented].reduce((at, character) => at + (character === text[at]), 0)).toBe(
      text.length,
    );
  });
  fc.assert(property, { seed: 20, numRuns: 1000 });
});

describeC("instrumented C", () => {
  const ONLY_IN_C = `{
    struct pair { int x : 4, y; } p = { 1, 2 }, *q = &(struct pair){ 3, 4 };
    EACH(i) { say(i); }
    EACH(i) if (i) say(p.y); else say(q->y);
    EACH(i) say(i + 7);
  #if 0
    if (lost) {
  #endif
  #ifdef MISSING
    say(8);
  #else
    say(9);
  #endif
    if (p.y) goto out;
    say(0);
  out:
    FAIL_IF(p.y == 2);
    return 0;
  }`;

  test("does what it did", async () => {
    const all = [ONLY_IN_C, ...fc.sample(bodies, { seed: 20, numRuns: 100 })];
    const text = `#include <stdio.h>
      #define EACH(i) for (int i = 0; i < 2; i++)
      #define FAIL_IF(wrong) if (wrong) return -1
      struct __attribute__((packed)) { char c; int n; } packed;
      struct packed *nothing(void) { return 0; }
      int a, b, fuel, list[2], *some = (int[]){ 1, 2 };
      int say(value) int value; { printf("%d ", value); return value; }
      ${all.map((body, at) => `int f${at}(void) ${body}`).join("\n")}
      int main(void) { ${all.map((_, at) => `printf("= %d\\n", f${at}());`).join("")} }`;
    const { instrumented, statements } = instrumentStatements(text, "c");
    expect(new Set(statements.map(({ owner }) => owner)).size).toBe(all.length + 3);
    const space = workspace({
      "plain.c": text,
      "instrumented.c": `${instrumented}
        void simplefs_grader_step(int n) {}
        void simplefs_grader_done(int n) {}
        int simplefs_grader_test(int n, int outcome) { return outcome; }`,
    });
    const outputOf = async (name) => {
      await execa(COMPILER, ["-w", "-std=gnu17", `${name}.c`, "-o", name], { cwd: space.dir });
      return (await execa(space.path(name))).stdout;
    };
    const plain = await outputOf("plain");
    expect(plain).toMatch(/^0 1 4 2 7 8 9 = -1\n/);
    expect(await outputOf("instrumented")).toBe(plain);
  });
});
