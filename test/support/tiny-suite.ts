import { CORRECT_TS, inject } from "./solutions.js";

const testcase = (title, points, call) =>
  `export const meta = { title: "${title}", points: ${points} };\n` +
  `export default (fs) => console.log(${call});\n`;

/** Four points, for tests that are about everything but the suite. */
export const TINY_SUITE = {
  "testcases/create.ts": testcase("Creating", 3, 'fs.create("a")'),
  "testcases/open.ts": testcase("Opening a missing file", 1, 'fs.open("a")'),
  "expected_output/create.out": "0\n",
  "expected_output/open.out": "-1\n",
};

export const THREE_OF_FOUR_TS = inject(CORRECT_TS, "open", "return 7;");
