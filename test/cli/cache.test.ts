// What is kept between runs saves time, and changes nothing else.

import * as fs from "node:fs";
import { describe, expect, test } from "vitest";
import { CORRECT_TS, inject } from "../support/solutions.js";
import { testcase } from "../support/suites.js";
import { workspace } from "../support/workspace.js";

const KEPT = "cache/simplefs-grader/kept";

function course(more = {}) {
  const space = workspace({
    "mine/simplefs-ops.ts": CORRECT_TS,
    "testcases/a.ts": `import { name } from "./_name";\n${testcase("console.log(fs.create(name), name);", { hidden: true })}`,
    "testcases/_name.js": 'export const name = "one";',
    "expected_output/a.out": "0 one\n",
    ...more,
  });
  const env = { XDG_CACHE_HOME: space.path("cache") };
  const check = async (...flags) => space.json(["check", "mine", ...flags], { env });
  const kept = () => fs.readdirSync(space.path(KEPT)).map((name) => space.path(KEPT, name));
  return { space, check, kept, score: async () => (await check()).first.score };
}

describe.skipIf(process.platform === "win32")("the cache", () => {
  test("is private, is used, and is made again when it is damaged or open to others", async () => {
    const { check, kept } = course();
    const { stdout } = await check();
    const identities = () => kept().map((path) => fs.statSync(path).ino);
    const first = identities();
    expect(kept().join()).toMatch(/bytecode-cache-.*plan-cache-.*suite-cache-/);
    expect((await check()).stdout).toBe(stdout);
    expect(identities()).toEqual(first);

    const flipped = (bytes) => bytes.map((byte, at) => (at % 97 === 96 ? byte ^ 1 : byte));
    for (const spoil of [
      (path) => fs.writeFileSync(path, flipped(fs.readFileSync(path))),
      (path) => fs.truncateSync(path, 10),
      (path) => fs.chmodSync(path, 0o666),
    ]) {
      kept().forEach(spoil);
      const spoilt = identities();
      expect((await check()).stdout).toBe(stdout);
      identities().forEach((identity, at) => expect(identity).not.toBe(spoilt[at]));
      for (const path of kept()) expect(fs.statSync(path).mode & 0o777).toBe(0o600);
    }
  });

  test("is passed over if it cannot be written", async () => {
    expect(await course({ [KEPT]: "a file, in which even root can make nothing" }).score()).toBe(1);
  });

  test("never hides a change in the suite", async () => {
    const { space, score } = course();
    const helper = space.path("testcases/_name.js");
    fs.utimesSync(helper, 1, 1);
    expect(await score()).toBe(1);
    // The same size, and the same time.
    space.write({ "testcases/_name.js": 'export const name = "two";' });
    fs.utimesSync(helper, 1, 1);
    expect(await score()).toBe(0);
    // The import now means this file.
    space.write({ "testcases/_name.ts": 'export const name = "one";' });
    expect(await score()).toBe(1);
    space.write({ "expected_output/a.out": "0 two\n" });
    expect(await score()).toBe(0);

    space.write({
      "testcases/_name.ts": 'export { default as name } from "./name.txt";',
      "testcases/name.txt": "two",
    });
    expect(await score()).toBe(1);
    space.write({ "testcases/name.txt": "six" });
    expect(await score()).toBe(0);
  });

  test("never hides that the reference no longer gives an expected output", async () => {
    const { space, check } = course();
    const isDoubted = async () => (await check()).stderr.includes("reference does not give");
    expect([await isDoubted(), await isDoubted()]).toEqual([false, false]);
    space.write({ "expected_output/a.out": "0 two\n" });
    expect([await isDoubted(), await isDoubted()]).toEqual([true, true]);
    space.write({
      "expected_output/a.out": "0 one\n",
      "testcases/_name.js": 'export const name = "six";',
    });
    expect(await isDoubted()).toBe(true);
  });

  test("never hides a change in the solution, or in how outputs are compared", async () => {
    const { space, check, score } = course({ "expected_output/a.out": "0one\n" });
    expect((await check("--ignore-whitespace")).first.score).toBe(1);
    expect(await score()).toBe(0);
    space.write({ "mine/simplefs-ops.ts": inject(CORRECT_TS, "create", "return -1;") });
    expect((await check("--ignore-whitespace")).first.score).toBe(0);
  });

  test.each([
    [
      "a file",
      'import { readFileSync } from "node:fs"; const text = readFileSync("text", "utf8");',
    ],
    ["the environment", "const text = process.env.TEXT;"],
  ])("keeps nothing that a testcase takes from %s", async (_, reading) => {
    const { space } = course({
      "testcases/a.ts": `${reading}
        export const meta = { title: text };
        export default (fs) => console.log(fs.create("a"), text);`,
    });
    for (const [text, score] of Object.entries({ one: 1, two: 0 })) {
      const env = { XDG_CACHE_HOME: space.path("cache"), TEXT: text };
      const { first } = await space.write({ text }).json(["check", "mine"], { env });
      expect(first.tests).toMatchObject([{ title: text, score }]);
    }
  });

  test("drops its oldest entries", async () => {
    const old = Array.from({ length: 50 }, (_, n) => `${KEPT}/old-${n}`);
    const { space, check, kept } = course(Object.fromEntries(old.map((path) => [path, ""])));
    old.forEach((path, n) => fs.utimesSync(space.path(path), n + 1, n + 1));
    await check();
    expect(kept()).toHaveLength(32);
    expect(kept()).toContain(space.path(old.at(-1)));
    expect(kept()).not.toContain(space.path(old[0]));
  });

  test.runIf(process.getuid?.() === 0)("gives nothing to the user in --user", async () => {
    const { space, check } = course({ "cache/.keep": "" });
    fs.chmodSync(space.dir, 0o755);
    fs.chownSync(space.path("cache"), 65534, 65534);
    expect((await check("--user", "nobody")).first.score).toBe(1);
    expect(fs.readdirSync(space.path("cache"), { recursive: true })).toEqual([".keep"]);
  });
});
