// What happens to a run when the machine, or its user, gets in the way.

import { randomUUID } from "node:crypto";
import { closeSync, constants, openSync, readdirSync, renameSync, writeFileSync } from "node:fs";
import { execa, execaSync } from "execa";
import { describe, expect, onTestFinished, test } from "vitest";
import { COMPILER, CORRECT_C, cSubmission, describeLinuxC } from "../support/c.js";
import { processesWith, until } from "../support/processes.js";
import { CORRECT_TS, inject } from "../support/solutions.js";
import { SMALL_SUITE, testcase } from "../support/suites.js";
import { BIN, workspace } from "../support/workspace.js";

const slowTs = (milliseconds) =>
  inject(
    CORRECT_TS,
    "write",
    `for (const until = Date.now() + ${milliseconds}; Date.now() < until; );`,
  );
/** Its write waits until there is a file `go`, so that the test sets the pace and no clock does. */
const heldC = (space) =>
  `#include <errno.h>\n${inject(
    CORRECT_C,
    "write",
    `for (int turn = 0; turn < 20000; turn++) {
      if (open("${space.path("go")}", O_RDONLY) >= 0 || errno != ENOENT) break;
      usleep(10000);
    }`,
  )}`;

const headers = workspace();

/** A header that is a named pipe, on which the compiler waits and uses none of its time. */
function heldHeader() {
  const name = `${randomUUID()}.h`;
  const path = headers.path(name);
  execaSync("mkfifo", [path]);
  let writer;
  onTestFinished(() => writer && closeSync(writer));
  return {
    include: `#include <${name}>\n`,
    /** True once a compiler is reading it. Any later one finds an empty file. */
    isBeingRead() {
      try {
        writer ??= openSync(path, constants.O_WRONLY | constants.O_NONBLOCK);
      } catch {
        return false;
      }
      writeFileSync(`${path}.new`, "");
      renameSync(`${path}.new`, path);
      return true;
    },
  };
}

/** Every process of the run has the space's temporary folder in its environment or its arguments. */
function start(space, args) {
  const marker = space.path("tmp");
  const env = { TMPDIR: marker, CC: `${COMPILER} -I${headers.dir}`, XDG_CACHE_HOME: headers.dir };
  const running = space.run([...args, "--cpu-limit", "300"], { env });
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

    const header = heldHeader();
    space.write({
      "submissions/a/simplefs-ops.ts": slowTs(200_000),
      ...cSubmission("submissions/b", heldC(space)),
      ...cSubmission("submissions/c", header.include),
    });
    const { running, processes, solution, named } = start(space, [
      "grade",
      "--out",
      "out",
      "--jobs",
      "3",
    ]);
    await until(
      () => solution() && header.isBeingRead() && named("--service"),
      "all three are under way",
    );
    running.kill(signal);
    expect((await running).exitCode).toBe(exitCode);
    await until(() => processes().length === 0, "every process has ended");
    expect(readdirSync(space.path("tmp"))).toEqual([".keep"]);
    expect(space.read("out/results.json")).toBe(earlier);
  });
});

describeLinuxC("a check that is called wrongly", () => {
  test("says so without waiting for its compiler, and leaves nothing behind", async () => {
    const header = heldHeader();
    const space = workspace({ ...SMALL_SUITE, ...cSubmission("a", CORRECT_C), "tmp/.keep": "" });
    // The harness is then ready, so the compiler starts at once. It never ends by itself.
    await start(space, ["check", "a"]).running;
    space.write(cSubmission("a", header.include));
    const { running, processes } = start(space, ["check", "a", "--min-score", "500"]);
    expect(await running).toMatchObject({
      exitCode: 2,
      stderr: expect.stringContaining("cannot be reached"),
    });
    await until(() => processes().length === 0, "every process has ended");
    expect(readdirSync(space.path("tmp"))).toEqual([".keep"]);
  });
});

describeLinuxC("a process that is killed from outside", () => {
  test.each([
    ["a worker", ({ solution, named }) => solution() && named("worker.js")?.pid],
    ["the supervisor", ({ solution }) => solution()?.parent],
    ["the solution's own", ({ solution }) => solution()?.pid],
    ["the compiler", ({ named }, header) => header.isBeingRead() && named("cc1")?.pid],
    ["esbuild", ({ solution, named }) => solution() && named("--service")?.pid],
  ])("costs nobody a point: %s", async (whose, find) => {
    const space = workspace({
      ...SMALL_SUITE,
      "tmp/.keep": "",
      "submissions/a/simplefs-ops.ts": CORRECT_TS,
      "submissions/c/simplefs-ops.ts": CORRECT_TS,
    });
    const header = heldHeader();
    const include = whose === "the compiler" ? header.include : "";
    space.write(cSubmission("submissions/b", include + heldC(space)));
    const run = start(space, ["grade", "--jobs", "1", "--format", "json"]);
    await until(() => {
      const pid = find(run, header);
      try {
        return pid && process.kill(pid, "SIGKILL");
      } catch {
        return false;
      }
    }, "it has been killed");
    space.write({ go: "" });
    const { stdout, exitCode } = await run.running;
    expect([exitCode, JSON.parse(stdout).submissions.map(({ score }) => score)]).toEqual([
      0,
      [3, 3, 3],
    ]);
  });
});

test("a submission that always ends its worker costs nothing to those that wait behind it", async () => {
  const ends = `const result = fs.create("a");
    if (result === 7) process.kill(process.pid, "SIGKILL");
    console.log("create:", result);`;
  const space = workspace({ ...SMALL_SUITE, "testcases/1-create.ts": testcase(ends) });
  for (const id of ["a", "b", "c", "d", "e"]) {
    const source = "ac".includes(id) ? inject(CORRECT_TS, "create", "return 7;") : CORRECT_TS;
    space.write({ [`submissions/${id}/simplefs-ops.ts`]: source });
  }
  const { results, exitCode } = await space.json(["grade", "--jobs", "1"]);
  expect([exitCode, results.submissions.map(({ score }) => score)]).toEqual([
    2,
    [null, 3, null, 3, 3],
  ]);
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
