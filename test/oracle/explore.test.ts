import { describe, expect, test } from "vitest";
import { RULES } from "../../src/oracle/rules.js";
import { cSubmission, describeC } from "../support/c.js";
import { sourceOf } from "../support/labs.js";
import { CORRECT_TS, inject } from "../support/solutions.js";
import { SMALL_SUITE } from "../support/suites.js";
import { ROOT, workspace } from "../support/workspace.js";

const rulesOf = ({ findings }) => findings.map(({ explanation }) => explanation.rule).sort();

async function explore(space, ...args) {
  const { stdout, exitCode, stderr } = await space.run(["explore", ...args, "--format", "json"]);
  return { exitCode, stdout, stderr, ...JSON.parse(stdout) };
}

describe("explore", () => {
  test("reports each broken rule in a few steps, and its seed repeats", async () => {
    const args = [`${ROOT}/submissions/example-typical-bugs`, "--seed", "5"];
    const found = await explore(workspace(), ...args);
    expect([found.exitCode, rulesOf(found)]).toEqual([
      1,
      ["delete.name", "write.atomic", "write.size"],
    ]);
    expect(Math.max(...found.findings.map(({ steps }) => steps.length))).toBeLessThanOrEqual(6);
    expect(found.replay).toMatch(/^simplefs-grader explore \S+ --seed 5$/);
    expect((await explore(workspace(), ...args)).stdout).toBe(found.stdout);
  });

  test("finds crashes and hangs, with their lines", async () => {
    const hang = "if (nseek < -100) for (const until = Date.now() + 20_000; Date.now() < until; );";
    const source = inject(
      inject(CORRECT_TS, "seek", hang),
      "read",
      "if (nbytes > 100) throw new Error();",
    );
    const found = await explore(workspace({ "simplefs-ops.ts": source }), "--cpu-limit", "0.5");
    expect(rulesOf(found)).toEqual(["run.crash", "run.timeout"]);
    expect(found.findings.map(({ location }) => location.file)).toEqual([
      "simplefs-ops.ts",
      "simplefs-ops.ts",
    ]);
  });

  test("accuses an unusual solution only with --strict, and the reference never", async () => {
    const space = workspace({ "reference.ts": CORRECT_TS });
    const unusual = [`${ROOT}/submissions/example-unusual.tar.gz`, "--calls", "3000"];
    expect(await explore(space, ...unusual)).toMatchObject({
      exitCode: 0,
      findings: [],
      sweep: { complete: true, bound: "small" },
    });
    expect(rulesOf(await explore(space, ...unusual, "--strict"))).toContain("strict.reference");
    expect(await explore(space, "reference.ts", "--strict")).toMatchObject({
      exitCode: 0,
      findings: [],
    });
  });

  test("puts a crash on a call that the handout leaves open down to --strict", async () => {
    const source = inject(CORRECT_TS, "write", "if (nbytes < 0) throw new Error();");
    const space = workspace({ "simplefs-ops.ts": source });
    expect(rulesOf(await explore(space, "--strict", "--calls", "5000"))).toEqual([
      "strict.reference",
    ]);
  });

  test("marks an earlier mistake that a finding builds on", async () => {
    const source = `let spoilt = false;\n${inject(
      inject(CORRECT_TS, "seek", "if (nseek > 200) { spoilt = true; return 7; }"),
      "read",
      "if (spoilt) return 9;",
    )}`;
    const { findings } = await explore(workspace({ "simplefs-ops.ts": source }));
    const { steps } = findings.find(({ explanation }) => explanation.rule.startsWith("read."));
    expect(steps.filter((step) => step.includes("already breaks"))).toEqual([
      expect.stringMatching(/^seek.* returns 7 \(already breaks seek\.\w+\)$/),
    ]);
  });

  test("never folds the call that went wrong into its set-up", async () => {
    const space = workspace({ "simplefs-ops.ts": sourceOf("only-19-handles") });
    const [{ steps }] = (await explore(space, "--calls", "3000")).findings;
    expect(steps.slice(-2)).toEqual([
      expect.stringMatching(/until 1 handle is free \(calls \d+ to 20\)$/),
      expect.stringMatching(/^open\(.*\) returns -1$/),
    ]);
  });

  test("names a command that works where it was started through npx", async () => {
    const space = workspace({ "simplefs-ops.ts": inject(CORRECT_TS, "create", "return -1;") });
    const { stdout } = await space.run(["explore", "--calls", "9"], {
      env: { npm_command: "exec" },
    });
    expect(stdout).toContain("\n  npx simplefs-grader explore . --seed 1");
  });

  test("of a solution that does not build is the student's mistake", async () => {
    const result = await workspace({ "simplefs-ops.ts": "(" }).run(["explore"]);
    expect(result).toMatchObject({
      exitCode: 1,
      stderr: expect.stringContaining("does not build"),
    });
  });

  test("--save writes testcases that fail the solution and pass every correct one", async () => {
    const faults = [
      "failed-write-leaks-blocks",
      "read-adds-terminator",
      "write-moves-offset",
      "21st-open-returns-20",
      "write-stops-at-zero-byte",
    ];
    const correct = [
      "highest-handle-first",
      "highest-inode-first",
      "junk-past-the-end",
      "handles-marked-elsewhere",
    ];
    const space = workspace(
      Object.fromEntries(
        [...faults, ...correct].map((name) => [`class/${name}/simplefs-ops.ts`, sourceOf(name)]),
      ),
    );
    const warned = [];
    for (const name of faults) {
      const args = [`class/${name}`, "--calls", "4000", "--save", `found/${name}`];
      warned.push(
        (await explore(space, ...args)).stderr.includes("takes the shipped suite's place"),
      );
    }
    expect(warned).toEqual([true, false, false, false, false]);

    const { byId, stderr } = await space.json(["grade", "class"]);
    expect(stderr).not.toContain("The reference does not give");
    for (const name of faults)
      expect(byId[name].tests).toContainEqual(
        expect.objectContaining({ name: `found/${name}`, status: "failed" }),
      );
    for (const name of correct) expect(byId[name].score).toBe(faults.length);
    const again = await space.run([
      "explore",
      `class/${faults[0]}`,
      "--save",
      `found/${faults[0]}`,
    ]);
    expect(again).toMatchObject({ exitCode: 2, stderr: expect.stringContaining("exists already") });
  });

  test("in grade is advice, and lists the bugs that the suite missed", async () => {
    const space = workspace({
      ...SMALL_SUITE,
      "submissions/a/simplefs-ops.ts": sourceOf("seek-goes-below-0"),
      "submissions/b/simplefs-ops.ts": sourceOf("write-returns-count"),
    });
    const { stdout } = await space.run(["grade", "--explore", "--out", "out"]);
    expect(stdout).toMatch(/the suite missed\n {2}- a: seek\.bounds\. [^-]*\n\n/);
    expect(stdout).toMatch(/survived exploring\n {2}- broken, 1 student \(a\): [^-]*\n\n/);
    expect(JSON.parse(space.read("out/results.json")).submissions).toMatchObject([
      { score: 3, discoveries: [{ missedBySuite: true }] },
      { score: 2, discoveries: [{ missedBySuite: false }] },
    ]);
  });
});

describeC("explore in C", () => {
  test("finds what it finds in TypeScript", async () => {
    const space = workspace({
      ...cSubmission("c", sourceOf("failed-write-keeps-new-bytes", "c")),
      "ts/simplefs-ops.ts": sourceOf("failed-write-keeps-new-bytes"),
    });
    const [inC, inTs] = [
      await explore(space, "c", "--calls", "4000"),
      await explore(space, "ts", "--calls", "4000"),
    ];
    expect(rulesOf(inC)).toEqual(["write.atomic"]);
    // A path has more steps in TypeScript, where the library's helpers are functions and not macros.
    const withoutLines = (findings) =>
      JSON.stringify(findings, (key, value) => (key === "path" ? undefined : value)).replace(
        /simplefs-ops\.\w+(:|","line":)\d+/g,
        "",
      );
    expect(withoutLines(inC.findings)).toEqual(withoutLines(inTs.findings));
    expect(
      (await explore(space, `${ROOT}/native/reference`, "--strict", "--calls", "6000")).findings,
    ).toEqual([]);
  });
});

describe("audit", () => {
  test("finds nothing wrong with the shipped suite, whose library breaks every rule", async () => {
    const { stdout, exitCode } = await workspace().run([
      "audit",
      "--cpu-limit",
      "0.3",
      "--format",
      "json",
    ]);
    const audit = JSON.parse(stdout);
    expect([exitCode, audit]).toMatchObject([
      0,
      { maxScore: 100, survivors: [], docked: [], unreachedRules: [] },
    ]);
    expect(audit.outages).toHaveLength(22);
    expect(audit.outages.filter(({ own, others }) => own > 0 || others < 100)).toEqual([]);
    expect(audit.fakes).toHaveLength(13);
    expect(audit.fakes.filter(({ own, others }) => own > 20 || others < 100)).toEqual([]);
    const broken = new Set(audit.faults.map(({ rule }) => rule));
    expect(Object.keys(RULES).filter((rule) => !broken.has(rule))).toEqual([
      "run.unwritten",
      "run.return",
      "run.export",
      "run.limit",
      "strict.reference",
    ]);
  });

  test("names the survivors, the docked and the unreached rules of a poor suite", async () => {
    const unfair = 'export default (fs) => { fs.create("a"); console.log(fs.open("a")); };';
    const space = workspace({
      ...SMALL_SUITE,
      "testcases/unfair.ts": unfair,
      "expected_output/unfair.out": "0\n",
    });
    const { stdout, exitCode } = await space.run(["audit"]);
    expect(exitCode).toBe(1);
    expect(stdout).toMatch(/^size-adds-length +write\.size +0 survives$/m);
    expect(stdout).toMatch(/^write-returns-count +write\.fits +1 2-write$/m);
    expect(stdout).toContain("highest-handle-first loses 1, in unfair");
    expect(stdout).toContain("- write.atomic: A write that cannot");
  });
});
