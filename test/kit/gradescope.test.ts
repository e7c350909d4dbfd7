import { chmodSync, cpSync, existsSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { tarGz, within } from "../support/archives.js";
import { CORRECT_C, cSubmission, describeLinuxC } from "../support/c.js";
import { CORRECT_TS, inject } from "../support/solutions.js";
import { workspace } from "../support/workspace.js";
import { copyDependencies, OWN_SUITE, runIn, unzip } from "./support.js";

const isRoot = process.getuid?.() === 0;

// setup.sh would install a compiler if there were none.
describeLinuxC("the Gradescope zip", () => {
  const root = workspace();

  beforeAll(async () => {
    const course = workspace(OWN_SUITE);
    const { stdout } = await course.run(["handout", "out", "--gradescope"]);
    expect(stdout).toContain("2 testcases (5 points)");
    const entries = await unzip(readFileSync(course.path("out/autograder.zip")));
    for (const [path, { bytes, mode }] of Object.entries(entries)) {
      chmodSync(root.write({ [`source/${path}`]: bytes }).path("source", path), mode);
    }
    cpSync(root.path("source/run_autograder"), root.path("run_autograder"));
    copyDependencies(root.path("source"));
    // If it wrongly refused this Node, it would otherwise download another.
    const setup = await runIn(root.dir, ["source/setup.sh"], {
      NODE_RELEASES: `file://${root.dir}`,
    });
    expect(setup.exitCode, setup.stderr).toBe(0);
  });

  async function submit(files, { script = root.path("run_autograder"), env, then } = {}) {
    rmSync(root.path("submission"), { recursive: true, force: true });
    root.write(within("submission", files));
    then?.();
    const run = await runIn(root.dir, [script], env);
    const text = root.read("results/results.json");
    expect(text).not.toContain("sEcrEt");
    return { exitCode: run.exitCode, ...JSON.parse(text) };
  }

  test.each([
    ["loose files", { "simplefs-ops.ts": CORRECT_TS, "notes.txt": "" }],
    ["an archive", { "12.tar.gz": tarGz({ "12/simplefs-ops.ts": CORRECT_TS }) }],
    ["an unpacked archive", { "12/simplefs-ops.ts": CORRECT_TS }],
    ["C", { "12.tar.gz": tarGz(cSubmission("12", CORRECT_C)) }],
  ])("gives full marks to a good solution as %s", async (_, files) => {
    expect(await submit(files)).toMatchObject({
      exitCode: 0,
      score: 5,
      output: "",
      tests: [
        { name: "create/one", score: 3, max_score: 3, visibility: "visible" },
        { name: "A private case", score: 2, max_score: 2, visibility: "after_published" },
      ],
    });
  });

  test.each([
    ["does not build", { "simplefs-ops.ts": "export function {" }, "simplefs-ops.ts:1:"],
    ["is a damaged archive", { "12.tar.gz": "oops" }, "nothing to grade"],
    ["is missing", {}, "it is empty"],
  ])("gives 0 and the reason to one that %s", async (_, files, reason) => {
    const result = await submit(files);
    expect(result).toMatchObject({ exitCode: 0, score: 0 });
    expect(result.output).toContain(reason);
    expect(result.tests.map(({ status }) => status)).toEqual(["failed", "failed"]);
  });

  test("never uses testcases or a config from the upload", async () => {
    const marker = workspace();
    chmodSync(marker.dir, 0o777);
    const result = await submit({
      "simplefs-ops.ts": inject(CORRECT_TS, "open", "console.log(filename); return 7;"),
      "simplefs.config.json": '{ "testcases": "testcases" }',
      "testcases/easy.ts":
        'import { writeFileSync } from "node:fs";\n' +
        `writeFileSync(${JSON.stringify(marker.path("ran"))}, "");\nexport default () => {};`,
      "expected_output/easy.out": "",
    });
    expect(result.tests.map(({ score }) => score)).toEqual([3, 0]);
    expect(existsSync(marker.path("ran"))).toBe(false);
  });

  test.each(["21.7.3", "22.2.0"])(
    "setup.sh replaces Node %s, as the grader refuses it",
    async (version) => {
      const old = workspace({
        "old.cjs": `Object.defineProperty(process.versions, "node", { value: "${version}" });
        delete process.getBuiltinModule;`,
        curl: '#!/bin/sh\necho "asked for $*" >&2\nexit 1\n',
      });
      chmodSync(old.path("curl"), 0o755);
      const { stderr } = await runIn(root.dir, ["source/setup.sh"], {
        NODE_OPTIONS: `--require ${old.path("old.cjs")}`,
        NODE_RELEASES: `file://${old.dir}`,
        PATH: `${old.dir}:${process.env.PATH}`,
      });
      expect(stderr).toMatch(/asked for .*SHASUMS256/);
    },
  );

  test("follows no link in the upload", async () => {
    const other = workspace({ "simplefs-ops.ts": CORRECT_TS });
    chmodSync(other.dir, 0o755);
    const then = () => symlinkSync(other.dir, root.path("submission/12"));
    expect((await submit({ ".keep": "" }, { then })).score).toBe(0);
  });

  test("runs from the source folder, or from anywhere with AUTOGRADER_ROOT", async () => {
    const files = { "simplefs-ops.ts": CORRECT_TS };
    expect((await submit(files, { script: "source/run_autograder" })).score).toBe(5);
    const script = workspace().path("run_autograder");
    cpSync(root.path("run_autograder"), script);
    expect((await submit(files, { script, env: { AUTOGRADER_ROOT: root.dir } })).score).toBe(5);
  });

  test.each([
    ["has no compiler", { CC: "/no/such/compiler" }, "no C compiler"],
    ["cannot start", { NODE_OPTIONS: "--no-such-option" }, "no fault of yours"],
  ])("a grader that %s leaves no score, not even an earlier one", async (_, env, reason) => {
    root.write({ "results/results.json": '{ "score": 5 }' });
    const result = await submit({ "simplefs-ops.c": CORRECT_C }, { env });
    expect(result).toMatchObject({ exitCode: 2, output: expect.stringContaining(reason) });
    expect(Object.keys(result).filter((key) => /score|tests/.test(key))).toEqual([]);
  });

  describe.skipIf(!isRoot)("as root", () => {
    test("keeps the suite and the results from student code, even with no sandbox", async () => {
      const script = workspace().write({
        run: root.read("run_autograder").replace("--format", "--no-sandbox --format"),
      });
      chmodSync(script.path("run"), 0o755);
      chmodSync(root.dir, 0o755);
      const opens = (path, flags) => `open(${JSON.stringify(root.path(path))}, ${flags}) >= 0`;
      const probe =
        `printf("root %d, suite %d, results %d", !getuid() || !getgid(), ` +
        `${opens("source/expected_output/open/private.out", "O_RDONLY")}, ` +
        `${opens("results/results.json", "O_WRONLY")}); return 5;`;
      const { tests, extra_data } = await submit(
        { "simplefs-ops.c": inject(CORRECT_C, "create", probe) },
        { script: script.path("run"), env: { AUTOGRADER_ROOT: root.dir } },
      );
      expect(extra_data.submission.isolation).toBe("none");
      expect(tests[0].output).toContain("root 0, suite 0, results 0");
    });
  });
});

describeLinuxC("check --user", () => {
  test.runIf(isRoot)("leaves nothing of root's running after it proves C testcases", async () => {
    const space = workspace({
      "testcases/who.c":
        '#include "simplefs-ops.h"\nint main() { simplefs_formatDisk(); printf("%d", simplefs_create("a")); }',
      "expected_output/who.out": "0",
      ...cSubmission("student", inject(CORRECT_C, "create", "if (!getuid()) return -1;")),
    });
    chmodSync(space.dir, 0o755);
    const { first } = await space.json(["check", "student", "--user", "nobody", "--no-sandbox"]);
    expect(first).toMatchObject({ status: "graded", score: 1 });
  });
});

test("check --user says why it cannot become a user", async () => {
  const space = workspace({ ...OWN_SUITE, "simplefs-ops.ts": CORRECT_TS });
  expect(await space.run(["check", "--user", "no-such-user"])).toMatchObject({
    exitCode: 2,
    stdout: "",
    stderr: expect.stringContaining(isRoot ? 'no user "no-such-user"' : "only for root"),
  });
});
