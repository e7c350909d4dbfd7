import { readdirSync, renameSync } from "node:fs";
import { expect, test } from "vitest";
import { CORRECT_C, describeC } from "../support/c.js";
import { processesWith, until } from "../support/processes.js";
import { CORRECT_TS, inject } from "../support/solutions.js";
import { SMALL_SUITE, testcase } from "../support/suites.js";
import { workspace } from "../support/workspace.js";

/** Runs `use` beside a `check --watch`. Its `next` waits for text that is yet to be printed. */
async function watching(files, flags, use) {
  const space = workspace({ ...SMALL_SUITE, ...files, "tmp/.keep": "" });
  const env = { TMPDIR: space.path("tmp") };
  const running = space.run(["check", "mine", "--watch", ...flags], { env, all: true });
  let unread = "";
  running.all.on("data", (chunk) => (unread += chunk));
  const next = async (text) => {
    await until(() => unread.includes(text), `it prints "${text}"`);
    const before = unread.slice(0, unread.indexOf(text));
    unread = unread.slice(before.length + text.length);
    return before;
  };
  try {
    await use({ space, next, running });
  } finally {
    running.kill("SIGINT");
    await running;
  }
}

test("--watch follows the solution and the suite, through mistakes in either", async () => {
  const files = {
    "mine/simplefs-ops.ts": CORRECT_TS,
    "outside.ts": 'export const text = "-1";',
  };
  await watching(files, [], async ({ space, next }) => {
    await next(": 3/3");
    space.write({ "mine/simplefs-ops.ts": "export function (" });
    await next("simplefs-ops.ts:1:");
    // As editors do that save by a rename.
    space.write({ draft: inject(CORRECT_TS, "write", "return -1;") });
    renameSync(space.path("draft"), space.path("mine/simplefs-ops.ts"));
    await next(": 2/3");

    space.write({ "testcases/3-delete.ts": "export default (" });
    await next("A testcase does not compile");
    const importing = `import { text } from "../outside.js";\n${testcase("console.log(text);", { points: 5 })}`;
    space.write({ "testcases/3-delete.ts": importing });
    await next(": 6/7");
    space.write({ "outside.ts": 'export const text = "0";', "mine/simplefs-ops.ts": CORRECT_TS });
    await next(": 2/7");
    space.write({ "expected_output/3-delete.out": "0\n" });
    await next(": 7/7");
  });
});

/** The loop ends by itself, but only after `until` would have given up. */
function cancelsAHang(file, correct, hang) {
  test.runIf(process.platform === "linux")(`a save cancels a hanging ${file}`, async () => {
    const files = { [file]: inject(correct, "write", hang) };
    await watching(files, ["--cpu-limit", "200"], async ({ space, next, running }) => {
      const ours = () => processesWith(space.dir);
      const spinning = await until(
        () => ours().find(({ pid, seconds }) => pid !== running.pid && seconds > 3),
        "the solution hangs",
      );
      space.write({ [file]: correct });
      expect(await next(": 3/3")).not.toMatch(/: \d\/3|Could not|Watching/);
      await until(() => !ours().some(({ pid }) => pid === spinning.pid), "the hang has ended");

      space.write({ [file]: inject(correct, "write", "return -1;") });
      await next(": 2/3");
      running.kill("SIGTERM");
      await until(() => ours().length === 0, "no process is left");
      expect(readdirSync(space.path("tmp"))).toEqual([".keep"]);
    });
  });
}

cancelsAHang("mine/simplefs-ops.ts", CORRECT_TS, "for (let turn = 0; turn < 2e10; turn++);");
describeC("in C", () => {
  const hang = "for (volatile long turn = 0; turn < 400000000000; turn++);";
  cancelsAHang("mine/simplefs-ops.c", CORRECT_C, hang);
});
