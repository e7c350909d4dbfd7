import { rmSync } from "node:fs";
import { expect, test } from "vitest";
import { within } from "../../support/archives.js";
import { refusal } from "../../support/fake-moodle/index.js";
import { work } from "../support.js";
import { DAY, DUE, killAt, moodleCourse, once } from "./support.js";

const SAVE = "mod_assign_save_grades";
const REOPENS = { attemptreopenmethod: "automatic", maxattempts: -1 };

async function graded(...args) {
  const course = await moodleCourse(...args);
  await course.pullAndGrade();
  return course;
}

function adjust(course, rows) {
  course.space.write({ "adjustments.csv": `id,add,set\n${rows.join("\n")}\n` });
  return course.grade();
}

test("without --yes it only reads, and the unmarked wait unless a flag says otherwise", async () => {
  const course = await moodleCourse([{ score: 4 }, { score: 3 }], {}, { manualPoints: 1 });
  await course.pull();
  await adjust(course, ["21000010,1,"]);
  const said = await course.run(["push", "out"]);
  expect(said).toContain("Example Student 10 (21000010): no grade → 100\n");
  expect(said).toMatch(/no hand mark yet \(1\): Example Student 11/);
  expect(course.site.calls.filter((name) => /save|upload/.test(name))).toEqual([]);
  await course.push();
  expect(course.grades()).toEqual([100, undefined]);
  await course.push(["--include-unmarked"]);
  expect(course.grades()).toEqual([100, 60]);
});

test("a teacher's words and files outlive a new grade", async () => {
  const course = await graded([{ score: 3 }, { score: 3 }]);
  const { site } = course;
  const words = '<p>See <a href="#a">this</a> &eacute;</p>';
  const uploadedPage = "<title>21000010: SimpleFS lab feedback</title>";
  site.grade(10, {
    comment: words,
    files: site.stored({ "a/notes.txt": "Mine", "feedback.html": uploadedPage }),
  });
  site.grade(11, { files: site.stored({ "feedback.html": "Also mine" }) });
  await course.push();
  site.feedback(11).comment = `<p>${site.feedback(11).comment} <b>Well</b> done</p>`;
  await adjust(course, ["21000010,1,", "21000011,1,"]);
  await course.push();

  const ours =
    "Autograder: 100 of 100 (4 of 4 points).<br>That is 3, plus 1 from the staff.<br>Not passed: Opening a missing file.";
  expect(site.feedback(10).comment).toBe(`${words}<p>${ours}</p>`);
  expect(site.feedback(11).comment).toBe(`<p>${ours} <b>Well</b> done</p>`);
  const filesOf = (id) =>
    site.feedback(id).files.map(({ path, contents }) => [path, `${contents}`.slice(0, 9)]);
  expect(filesOf(10)).toEqual([
    ["autograder.html", "<!doctype"],
    ["a/notes.txt", "Mine"],
  ]);
  expect(filesOf(11)).toEqual([
    ["autograder.html", "<!doctype"],
    ["feedback.html", "Also mine"],
  ]);
});

test("a person's grade stays theirs even if it once agreed, with or without comments", async () => {
  for (const feedbackOff of [[], ["comments", "file"]]) {
    const course = await graded([{ score: 3 }, { score: 3 }]);
    course.site.feedbackOff = feedbackOff;
    course.site.grade(10, { grade: 75 });
    await course.push();
    await adjust(course, ["21000010,1,", "21000011,1,"]);
    expect(await course.push()).toMatch(
      /did not write their grade \(1\): .*21000010\) has 75, not 100/,
    );
    expect(course.grades()).toEqual([75, 100]);
  }
});

test("in a workflow, nothing is released unasked, and feedback that cannot be read is kept", async () => {
  const course = await graded([{ score: 3 }, { score: 3 }, { score: 3 }], { markingworkflow: 1 });
  const { site } = course;
  site.grade(10, { comment: "Before the push", state: "inmarking" });
  await course.push();
  site.grade(11, { grade: 75, comment: "After the push" });
  await adjust(course, ["21000010,1,", "21000011,1,", "21000012,1,"]);
  expect(await course.push()).toMatch(/does not show until it is released \(2\)/);
  expect(site.gradebook.size).toBe(0);
  await course.push(["--release"]);
  expect([10, 11].map((id) => site.feedback(id).comment)).toEqual([
    "Before the push",
    "After the push",
  ]);
  expect([...site.gradebook]).toEqual([[12, 100]]);

  await adjust(course, ["21000012,-1,"]);
  expect(await course.push()).toContain("100 → 50, released");
});

test("a group whose attempt reopens is graded in one save, or not at all", async () => {
  const students = [
    { group: 1, score: 4 },
    { group: 1 },
    { group: 2, score: 3 },
    { group: 2, lock: "locked" },
  ];
  const course = await graded(students, { teamsubmission: 1, ...REOPENS });
  expect(await course.push()).toMatch(/would reopen their group's attempt.*21000012/);
  await course.push();
  expect([...course.site.gradebook]).toEqual([
    [10, 100],
    [11, 100],
  ]);
  expect([10, 12].map((id) => course.site.latest(id).number)).toEqual([1, 0]);
});

test("set grades an empty attempt once, and a student who handed in nothing", async () => {
  const course = await graded([{ score: 3 }, {}, {}], REOPENS);
  const { site } = course;
  await course.push();
  await course.pull();
  await adjust(course, ["21000010,,4", "21000011,,2", "21000012,,2"]);
  site.handIn(12, work(4));
  for (let round = 0; round < 2; round++) await course.push();
  expect([...site.gradebook]).toEqual([
    [10, 100],
    [11, 50],
  ]);
  expect([10, 11, 12].map((id) => site.latest(id).number)).toEqual([2, 1, 0]);
});

test("a result waits if it is of other files, or if its penalty no longer holds", async () => {
  const late = { latePolicy: { percentPerDay: 25 } };
  const course = await graded(
    [{ score: 3 }, { score: 4, late: DAY }, { score: 4, late: DAY }],
    {},
    late,
  );
  course.space.write(within("mail/21000010", work(4)));
  await course.run(["grade", "mail/21000010", "--out", "out"]);
  course.site.student(11).extension = DUE + DAY;
  expect(await course.push()).toMatch(
    /due date changed.*21000011[^]*not of the pulled files.*21000010/,
  );
  expect(course.grades()).toEqual([undefined, undefined, 75]);
});

test.each([
  ["a plain", {}],
  ["a workflow", { markingworkflow: 1 }],
  ["a self-reopening", REOPENS],
])(
  "after kills and dropped saves, each student of %s assignment is saved once",
  async (_, settings) => {
    const course = await graded(Array(7).fill({ score: 3 }), settings);
    const { site } = course;
    let saves = 0;
    const grade = site.grade.bind(site);
    site.grade = (...args) => (saves++, grade(...args));
    await killAt(course, ["push", "out", "--yes"], SAVE, 1, "drop after");
    once(site, SAVE, "drop after");
    once(site, SAVE, "drop");
    once(site, "upload.php", "drop", 3);
    await course.push();
    expect(site.students.map(({ id }) => site.feedback(id, 0).grade)).toEqual(Array(7).fill(75));
    expect(await course.push()).toContain("has their result already (7)");
    expect(saves).toBe(7);
    if (settings === REOPENS) return;
    await adjust(
      course,
      site.students.map(({ idnumber }) => `${idnumber},1,`),
    );
    await course.push();
    expect(course.grades()).toEqual(Array(7).fill(100));
  },
);

test("what changes on the site while a page is on its way is not overwritten", async () => {
  const course = await graded([{ score: 3 }]);
  once(course.site, "upload.php", () => course.site.handIn(10, work(4)));
  expect(await course.push()).toContain("handed in after the pull");
  await course.pullAndGrade();
  once(course.site, "upload.php", () => course.site.grade(10, { grade: 5 }));
  expect(await course.push()).toContain("has 5, not 100");
  expect(course.site.count(SAVE)).toBe(0);
});

test("a refusal stops one student, and a grade that reads back otherwise is reported", async () => {
  const course = await graded([{ score: 3 }, { score: 3, lock: "locked" }, { score: 3 }]);
  const { site } = course;
  site.intercept = (name, fields) =>
    (name.startsWith("gradereport") && {
      body: refusal("accessexception", "Access control exception"),
    }) ||
    (fields["grades[0][userid]"] === "10" && { body: refusal("nopermissions", "Sorry") });
  const said = await course.push([], 1);
  expect(said).toMatch(/Not saved \(1\): Example Student 10.*\n.*"Sorry"/);
  expect(said).toMatch(/Student 11 .* has no grade, not 75/);
  expect(said).toContain("did not show its gradebook");
  expect(course.grades()).toEqual([undefined, -1, 75]);

  site.intercept = (name) => name === SAVE && { body: refusal("invalidtoken", "Invalid token") };
  expect(await course.push([], 2)).toMatch(/results of 0 students[^]*wrong or has expired/);
  site.settings.grade = -2;
  expect(await course.push([], 2)).toContain("is not graded by simple points");
});

test("a colleague's folder knows our grades by their comments, and two assignments are never mixed", async () => {
  const course = await graded([{ score: 3 }, { score: 3 }]);
  const { space, site } = course;
  await course.push();
  rmSync(space.path("out"), { recursive: true });
  await adjust(course, ["21000010,1,"]);
  expect(await course.push()).toMatch(/75 → 100[^]*result already \(1\)/);

  space.write({ "out/results.json": space.read("out/results.json").replace("id=42", "id=43") });
  site.calls.length = 0;
  expect(await course.push([], 2)).toContain("Grade each into a folder of its own");
  expect(site.calls).toEqual([]);
});
