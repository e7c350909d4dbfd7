// `Buffer` and `assert`. They are a bundle of their own, loaded only for a solution that names them.

import { Buffer } from "buffer/index.js";

function ok(holds: unknown, message = "Assertion failed"): void {
  if (!holds) throw Object.assign(new Error(message), { name: "AssertionError" });
}

type Comparison = (a: unknown, b: unknown, message?: string) => void;

function asserting(holds: (a: unknown, b: unknown) => boolean): Comparison {
  return (a, b, message) => ok(holds(a, b), message);
}

const alike = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

const assert = Object.assign((holds: unknown, message?: string) => ok(holds, message), {
  ok,
  fail: (message?: string) => ok(false, message),
  equal: asserting((a, b) => a == b),
  notEqual: asserting((a, b) => a != b),
  strictEqual: asserting(Object.is),
  notStrictEqual: asserting((a, b) => !Object.is(a, b)),
  deepEqual: asserting(alike),
  deepStrictEqual: asserting(alike),
});

Object.assign(globalThis, { Buffer });
grader.provide("node:buffer", { Buffer });
grader.provide("node:assert", Object.assign(assert, { strict: assert }));
