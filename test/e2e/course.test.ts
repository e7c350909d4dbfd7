// A whole lab, from handing it out to what Moodle stores.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { install, runIn } from "../kit/support.js";
import { tarGz, zip } from "../support/archives.js";
import { CORRECT_C, describeC } from "../support/c.js";
import { importFeedbackZip, importWorksheet } from "../support/moodle.js";
import { moodleDownload, moodleWorksheet } from "../support/moodle.js";
import { CORRECT_TS, inject, lineOf } from "../support/solutions.js";
import { workspace } from "../support/workspace.js";

function course(language, correct) {
  const main = `simplefs-ops.${language}`;
  const buggy = inject(correct, "seek", "if (nseek < 0) return -1;");
  const [instructor, kit] = [workspace(), workspace()];
  let grader;

  const scoreOf = async (...args) => {
    const { stdout, exitCode } = await grader("check", ...args, "--format", "json");
    return { exitCode, ...JSON.parse(stdout).submissions[0] };
  };
  const pack = async (roll, stderr = "") => {
    expect(await grader("pack", roll)).toMatchObject({ exitCode: 0, stderr });
    return { [`${roll}.tar.gz`]: readFileSync(kit.path(`${roll}.tar.gz`)) };
  };

  beforeAll(async () => {
    expect((await instructor.run(["handout", kit.dir, "--lang", language])).exitCode).toBe(0);
    grader = await install(kit.dir);
  });

  test("from the kit to the grades in Moodle", async () => {
    const stubs = await scoreOf();
    expect(stubs).toMatchObject({ exitCode: 1, status: "graded", language });
    expect(stubs.warnings).toEqual([expect.stringMatching(/^simplefs-ops\.\w+ is the starter/)]);
    expect(stubs.score).toBe(0);
    expect(stubs.tests.filter(({ hidden, status }) => hidden || status === "crashed")).toEqual([]);
    const untouched = await pack("10000003", `Warning: ${stubs.warnings[0]}`);

    kit.write({ [main]: buggy });
    const { tests } = await scoreOf("--filter", "seek");
    const { location, trail } = tests.find(({ explanation }) => explanation?.trail).explanation;
    expect(location).toEqual({ file: main, line: lineOf(buggy, "if (nseek < 0) return -1;") });
    expect(trail.at(-1).what).toBe("`nseek < 0` was true, and it returned -1");
    expect(await grader("explore")).toMatchObject({
      exitCode: 1,
      stdout: expect.stringContaining("Rule seek."),
    });
    const withBug = await pack("10000002");

    kit.write({ [main]: correct });
    expect(await scoreOf()).toMatchObject({ exitCode: 0, score: stubs.maxScore, warnings: [] });
    expect((await grader("explore", "--calls", "2000")).exitCode).toBe(0);
    const finished = await pack("10000001");

    const uploads = [
      finished,
      withBug,
      untouched,
      { "10000004.tar.gz": tarGz({ [`10000004/${main}`]: `${correct}\n<b>oops {` }) },
      { "10000005.tar.gz": finished["10000001.tar.gz"].subarray(0, 300) },
      finished,
      undefined,
    ];
    const students = uploads.map((files, index) => ({
      id: 501 + index,
      name: `Example Student ${index + 1}`,
      status: files ? undefined : "No submission",
      files,
    }));
    instructor.write({
      "download.zip": zip(moodleDownload(students)),
      "sheet.csv": moodleWorksheet(students, { maximum: "50.00" }),
    });
    const args = ["grade", "download.zip", "--worksheet", "sheet.csv", "--out", "out"];
    const { exitCode, results, stderr } = await instructor.json(args);
    expect([exitCode, stderr]).toEqual([0, expect.stringContaining("Example Student 7")]);
    const bySiteId = Object.fromEntries(results.submissions.map((s) => [s.student.siteId, s]));
    const saved = (ending) => {
      const name = readdirSync(instructor.path("out")).find((each) => ending.test(each));
      return readFileSync(instructor.path("out", name));
    };

    const stored = importWorksheet(saved(/(sheet|moodle).*\.csv$/), { maximum: 50 });
    expect(bySiteId[502].score).toBeGreaterThan(50);
    expect(bySiteId[502].score).toBeLessThan(100);
    expect(students.map(({ id }) => stored[id]?.grade)).toEqual([
      ...[50, bySiteId[502].score / 2, bySiteId[503].score / 2],
      ...[0, 0, 50, undefined],
    ]);
    expect(stored[504].comment).toContain("It did not build");
    expect(stored[505].comment).toContain("Nothing could be graded");

    const feedback = await importFeedbackZip(saved(/\.zip$/));
    expect(Object.keys(feedback)).toEqual(["501", "502", "503", "504", "505", "506"]);
    const page = (id) => feedback[id]["feedback.html"];
    expect(page(502)).toContain("10000002");
    expect(page(502)).toContain("seek.");
    expect(page(502)).not.toContain("10000001");
    expect(page(504)).toContain("oops");
    expect(page(504)).not.toContain("<b>oops");
  });

  test("lab, explore --save and the CI files' commands work in the kit", async () => {
    kit.write({ [main]: buggy });
    expect((await grader("explore", "--save", "seek/mine")).stderr).toContain("Saved");
    kit.write({ [main]: correct });
    const lab = await grader("lab", "testcases", "expected_output", "--filter", "seek/mine");
    expect(lab.stdout).toMatch(/Test Cases Passed: 1\nTest Cases Total: 1$/);
    const junit = /- (npm run .*)/.exec(kit.read(".gitlab-ci.yml"))[1];
    await runIn(kit.dir, ["sh", "-c", junit]);
    expect(kit.read("junit.xml")).toMatch(/^<\?xml[^]*failures="0"[^]*"seek\/mine"/);
  });

  test.each([
    [["audit"], "no fault library"],
    [["expect"], "no reference solution"],
    [["run", "seek/past-end"], "no reference solution"],
    [["handout", "again", "--lang", language], "students' copy"],
  ])("%j says that it cannot work in the kit", async (args, cause) => {
    const result = await grader(...args);
    expect(result).toMatchObject({ exitCode: 2, stderr: expect.stringContaining(cause) });
    expect(existsSync(kit.path("again"))).toBe(false);
  });
}

describe("a lab in TypeScript", () => course("ts", CORRECT_TS));
describeC("a lab in C", () => course("c", CORRECT_C));
