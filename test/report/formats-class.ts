// A small suite and a class with every status in it, whose text is as hostile as it can be.

import { expect } from "vitest";
import { CORRECT_C } from "../support/c.js";
import { CORRECT_TS, inject } from "../support/solutions.js";

export const HOSTILE = '<script>]]> & "q" ##[error]x ##vso[task.complete] | ``` $x$ # SKIP %0A';
/** It names a folder, so on Windows it lacks what no name there can hold. */
export const HOSTILE_ID = '::error::<img src=x>&"|`##[error] # TODO {'.replace(/^.*\|/, (start) =>
  process.platform === "win32" ? "&" : start,
);
export const SECRET = "sEcrEt";

const testcase = (meta, call) =>
  `export const meta = ${JSON.stringify(meta)};\nexport default (fs) => console.log(${call});\n`;

export const SUITE = {
  "testcases/create/one.ts": testcase({ title: "Creating", points: 3 }, 'fs.create("a")'),
  "testcases/open/missing.ts": testcase({ title: HOSTILE, points: 1.5 }, 'fs.open("a")'),
  "testcases/open/private.ts": testcase(
    { title: "A private case", points: 2, hidden: true },
    `"${SECRET}", fs.open("${SECRET}")`,
  ),
  "expected_output/create/one.out": "0\n",
  "expected_output/open/missing.out": "-1\n",
  "expected_output/open/private.out": `${SECRET} -1\n`,
};

export const C_TESTCASE = {
  "testcases/lab/one.c": '#include "simplefs-ops.h"\nint main() { puts("hello"); }\n',
  "expected_output/lab/one.out": "hello\n",
};

const PRINTED = `${HOSTILE}\n::error::x\n  ::stop-commands::y\n\0\x1b[31m\r::add-mask::z\ufffe\n...\nBail out!\nok 9`;

export const WRONG = inject(
  CORRECT_TS,
  "open",
  `console.log(${JSON.stringify(PRINTED)}, filename); return 7;`,
);
export const CRASHING = inject(CORRECT_TS, "open", `throw new Error(${JSON.stringify(PRINTED)});`);
export const BROKEN = `// One.\n::error::x /*\x1b*/ ${HOSTILE}\n`;

export const CLASS = {
  "class/good/simplefs-ops.ts": CORRECT_TS,
  [`class/${HOSTILE_ID}/simplefs-ops.ts`]: WRONG,
  "class/=cmd()/simplefs-ops.ts": CRASHING,
  "class/broken/simplefs-ops.ts": BROKEN,
  "class/empty/##[error]notes.txt": "",
  "class/in-c/simplefs-ops.c": CORRECT_C,
};

/** With no compiler, the C submission is a failure of the grader. */
export const NO_COMPILER = { env: { CC: "/no/such/compiler" } };

/** The lines that a runner would obey. */
export function logCommandsIn(text) {
  return text.split(/[\r\n]/).filter((line) => /^\s*::|##(vso)?\[/.test(line));
}

export function expectNoLogCommands({ stdout, stderr }) {
  expect(logCommandsIn(`${stdout}\n${stderr}`)).toEqual([]);
}
