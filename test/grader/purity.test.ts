// Results and plans are reused only for testcases that do the same on every run.

import { expect, test } from "vitest";
import { reachesOut } from "../../src/grader/suite/purity.js";

test.for([
  "const random = 4; console.log(random);",
  "function process(global) { return global.crypto; } process({});",
  'const meta = { title: "A random Date, in any process or locale", performance: 1 };',
  'const { BLOCKSIZE } = require("simplefs-grader"); Math.floor(BLOCKSIZE / 3);',
])("is pure: %s", async (code) => {
  expect(await reachesOut(code)).toBe(false);
});

test.for([
  "Math.random();",
  'Math["random"]();',
  "const { random } = Math; random();",
  "const maths = Math; maths.random();",
  "new Date();",
  "function own(process) { return process; } own(process.env);",
  'require("node:fs");',
  'import("node:fs");',
  'eval("1");',
  "globalThis.process;",
  '"a".localeCompare("b");',
])("reaches out: %s", async (code) => {
  expect(await reachesOut(code)).toBe(true);
});
