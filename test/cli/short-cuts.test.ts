// SIMPLEFS_PLAIN turns the short cuts off. test/slow grades the whole fault library both ways.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import glob from "fast-glob";
import { expect, test } from "vitest";
import { SHORT_CUTS } from "../../src/common/short-cuts.js";
import { CORRECT_TS, inject } from "../support/solutions.js";
import { SMALL_SUITE } from "../support/suites.js";
import { ROOT, workspace } from "../support/workspace.js";

/** Functions that only a short cut calls. */
const OF_SHORT_CUTS = ["answerAll", "restore", "keepForReuse", "renew"];

/** Checks a faulty solution, and learns from V8's coverage which of those functions ran. */
async function check(plain) {
  const space = workspace({
    ...SMALL_SUITE,
    "mine/simplefs-ops.ts": inject(CORRECT_TS, "write", "return -1;"),
  });
  const env = {
    SIMPLEFS_PLAIN: plain,
    XDG_CACHE_HOME: space.path("cache"),
    NODE_V8_COVERAGE: space.path("coverage"),
  };
  const { results } = await space.json(["check", "mine"], { env });
  const called = readdirSync(space.path("coverage"))
    .flatMap((file) => JSON.parse(space.read(`coverage/${file}`)).result)
    .filter(({ url }) => url.endsWith("dist/cli.js"))
    .flatMap(({ functions }) => functions)
    .filter(({ ranges }) => ranges[0].count > 0)
    .map(({ functionName }) => functionName);
  return {
    tests: results.submissions[0].tests,
    ran: OF_SHORT_CUTS.filter((name) => called.includes(name)),
    hasCached: existsSync(space.path("cache/simplefs-grader/kept")),
  };
}

test.skipIf(process.platform === "win32")(
  "a plain check takes no short cut, caches nothing, and gives the same verdicts",
  async () => {
    const usual = await check(undefined);
    expect(usual).toMatchObject({ ran: OF_SHORT_CUTS, hasCached: true });
    expect(await check("all")).toEqual({ tests: usual.tests, ran: [], hasCached: false });
  },
);

test("every short cut has a switch in the code, and its gain in the docs", () => {
  const read = (path) => readFileSync(join(ROOT, path), "utf8");
  const namesIn = (text, pattern) =>
    new Set(Array.from(text.matchAll(pattern), ([, name]) => name));
  const code = glob.sync("src/**/*.ts", { cwd: ROOT }).map(read).join("\n");
  expect(namesIn(code, /(?:isOn|new CacheEntry)\(\s*"([\w-]+)"/g)).toEqual(new Set(SHORT_CUTS));
  const rows = /^\| `([a-z-]+)` .*\d% +\|$/gm;
  expect(namesIn(read("docs/performance.md"), rows)).toEqual(new Set(SHORT_CUTS));
});
