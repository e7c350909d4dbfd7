// What happens to a run when the machine, or its user, gets in the way.

import { openSync, readdirSync } from "node:fs";
import { execa } from "execa";
import { describe, expect, test } from "vitest";
import { CORRECT_C, cSubmission, describeLinuxC } from "../support/c.js";
import { processesWith, until } from "../support/processes.js";
import { CORRECT_TS, inject } from "../support/solutions.js";
import { SMALL_SUITE } from "../support/suites.js";
import { BIN, workspace } from "../support/workspace.js";

const slowTs = (milliseconds) =>
  inject(
    CORRECT_TS,
    "write",
    `for (const until = Date.now() + ${milliseconds}; Date.now() < until; );`,
  );
const slowC = (milliseconds) => inject(CORRECT_C, "write", `usleep(${milliseconds}000);`);
const SLOW_TO_COMPILE = `#define A0 1+\n${Array.from({ length: 21 }, (_, n) => `#define A${n + 1} A${n} A${n}\n`).join("")}int x = A21 1;`;

/** Every process of the run has the space's temporary folder in its environment or its arguments. */
function start(space, args) {
  const marker = space.path("tmp");
  const running = space.run(args, { env: { TMPDIR: marker } });
  const processes = () => processesWith(marker).filter(({ pid }) => pid !== running.pid);
  const supervisors = () => processes().filter(({ command }) => command.includes("\0serve\0"));
  const solution = () =>
    supervisors().find(({ parent }) => supervisors().some(({ pid }) => pid === parent));
  const named = (text) => processes().find(({ command }) => command.includes(text));
  return { running, processes, solution, named };
}

describeLinuxC("a run that is ended", () => {
  test.each([
    ["SIGINT", 130],
    ["SIGTERM", 143],
    ["SIGKILL", undefined],
  ])("by %s leaves no process behind, and the earlier results whole", async (signal, exitCode) => {
    const space = workspace({
      ...SMALL_SUITE,
      "tmp/.keep": "",
      "submissions/a/simplefs-ops.ts": CORRECT_TS,
    });
    await space.run(["grade", "--out", "out"]);
    const earlier = space.read("out/results.json");

    space.write({
      "submissions/a/simplefs-ops.ts": slowTs(200_000),
      ...cSubmission("submissions/b", slowC(200_000)),
      ...cSubmission("submissions/c", SLOW_TO_COMPILE),
    });
    const { running, processes, solution, named } = start(space, [
      "grade",
      "--out",
      "out",
      "--jobs",
      "3",
      "--cpu-limit",
      "300",
    ]);
    await until(() => solution() && named("cc1") && named("--service"), "all three are under way");
    running.kill(signal);
    expect((await running).exitCode).toBe(exitCode);
    await until(() => processes().length === 0, "every process has ended");
    expect(readdirSync(space.path("tmp"))).toEqual([".keep"]);
    expect(space.read("out/results.json")).toBe(earlier);
  });
});

describeLinuxC("a process that is killed from outside", () => {
  test.each([
    ["a worker", ({ solution, named }) => solution() && named("worker.js")?.pid],
    ["the supervisor", ({ solution }) => solution()?.parent],
    ["the solution's own", ({ solution }) => solution()?.pid],
    ["the compiler", ({ named }) => named("simplefs-ops.c") && named("cc1")?.pid],
    ["esbuild", ({ solution, named }) => solution() && named("--service")?.pid],
  ])("costs nobody a point: %s", async (_, find) => {
    const space = workspace({
      ...SMALL_SUITE,
      "tmp/.keep": "",
      "submissions/a/simplefs-ops.ts": CORRECT_TS,
      ...cSubmission("submissions/b", SLOW_TO_COMPILE.replace("A21 1", "A18 1") + slowC(1500)),
      "submissions/c/simplefs-ops.ts": CORRECT_TS,
    });
    const run = start(space, ["grade", "--jobs", "1", "--cpu-limit", "30", "--format", "json"]);
    await until(() => {
      const pid = find(run);
      try {
        return pid && process.kill(pid, "SIGKILL");
      } catch {
        return false;
      }
    }, "it has been killed");
    const { stdout, exitCode } = await run.running;
    expect([exitCode, JSON.parse(stdout).submissions.map(({ score }) => score)]).toEqual([
      0,
      [3, 3, 3],
    ]);
  });
});

describe.skipIf(process.platform !== "linux")("output that has nowhere to go", () => {
  const space = workspace({ ...SMALL_SUITE, "submissions/a/simplefs-ops.ts": CORRECT_TS });
  const shell = (script) =>
    execa("bash", ["-c", script, process.execPath, BIN], { cwd: space.dir, reject: false });

  test("a closed pipe ends quietly, and the results are still saved", async () => {
    const { exitCode, stderr } = await shell('set -o pipefail; "$0" "$1" grade --out piped | true');
    expect([exitCode, stderr]).toEqual([0, expect.stringMatching(/^Using .*\nSaved .*$/)]);
    expect(JSON.parse(space.read("piped/results.json")).submissions).toHaveLength(1);
  });

  test("a full disk under stdout is status 2", async () => {
    const { exitCode, stderr } = await execa(process.execPath, [BIN, "grade"], {
      cwd: space.dir,
      reject: false,
      stdout: openSync("/dev/full", "w"),
    });
    expect([exitCode, stderr]).toEqual([
      2,
      expect.stringMatching(/Could not write the output.*ENOSPC/),
    ]);
  });

  test("a full disk under --out keeps the earlier files, and the new results are printed", async () => {
    space.write({ "out/mine.txt": "the instructor's own" });
    await space.run(["grade", "--out", "out"]);
    const [earlier, files] = [space.read("out/results.json"), readdirSync(space.path("out"))];
    space.write({ "submissions/b/simplefs-ops.ts": CORRECT_TS });
    const { exitCode, stdout, stderr } = await shell('ulimit -f 1; "$0" "$1" grade --out out');
    expect([exitCode, stderr]).toEqual([
      2,
      expect.stringContaining("Could not save out/results.json"),
    ]);
    expect(stdout).toContain("2 submissions");
    expect([space.read("out/results.json"), readdirSync(space.path("out"))]).toEqual([
      earlier,
      files,
    ]);
  });
});
