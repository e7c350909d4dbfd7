import { expect, test } from "vitest";
import { drawRows } from "../../src/report/terminal/style.js";

test.each([
  ["abc", "abc  "],
  ["abcde", "abcde"],
  ["abcdef", "abcd…"],
  ["a漢字漢", "a漢… "],
  ["abc😀d", "abc… "],
  ["\x1b[31mabcdef\x1b[39m", "\x1b[31mabcd\x1b[39m…"],
])("the cell %j fills exactly its column", (cell, drawn) => {
  expect(drawRows([{ width: 5 }, { width: 1 }], [[cell, "|"]])).toBe(`${drawn} |`);
});
