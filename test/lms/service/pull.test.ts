import { cpSync, existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { tarGz, within } from "../../support/archives.js";
import { refusal, serve, TOKEN } from "../../support/fake-moodle/index.js";
import { ROOT } from "../../support/workspace.js";
import { SOLUTIONS, work } from "../support.js";
import { DAY, DUE, killAt, moodleCourse, once } from "./support.js";

const LATE = { latePolicy: { percentPerDay: 25 } };
const scoresIn = (record) =>
  Object.fromEntries(Object.values(record).map(({ id, score }) => [id, score]));
const filesIn = (folder) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));

test("lateness is exact, by each student's own due date", async () => {
  const course = await moodleCourse(
    [
      { score: 4 },
      { score: 4, late: 1 },
      { score: 4, late: DAY },
      { score: 4, late: DAY + 1 },
      { score: 4, late: 3 * DAY, extension: DUE + 2 * DAY, due: DUE + 9 * DAY },
      { score: 4, late: 3 * DAY, due: DUE + 3 * DAY },
      { score: 4, due: DUE - 60 },
      { score: 3, status: "draft" },
      {},
    ],
    {},
    LATE,
  );
  const said = await course.pullAndGrade();
  expect(Object.values(scoresIn(course.record()))).toEqual([4, 3, 3, 2, 3, 4, 3, 3]);
  expect(said).toMatch(/only a draft.*21000017.*\nNo submission \(1\).*21000018/);

  course.site.student(13).extension = DUE + 2 * DAY;
  expect(await course.pullAndGrade()).toContain("0 fetched, 8 unchanged");
  expect(course.record()[21000013].score).toBe(4);
  expect(course.site.count("file")).toBe(8);
  expect(await course.run(["similar", "class"])).toMatch(/8 (submissions|solutions)/);
  for (const file of filesIn(course.space.dir))
    expect(readFileSync(file, "utf8")).not.toContain(TOKEN);
});

test("a group has one result, and is as late as its least late member", async () => {
  const students = [
    { group: 1, score: 4, late: 3 * DAY },
    { group: 1, due: DUE + 2 * DAY },
    { score: 3 },
    {},
  ];
  const course = await moodleCourse(students, { teamsubmission: 1 }, LATE);
  expect(await course.pullAndGrade()).toMatch(/in no group.*21000012.*21000013/);
  expect(scoresIn(course.record())).toEqual({ "Team 1": 3, "Default group": 3 });
});

test("anonymous students stay anonymous, and keep their ids once revealed", async () => {
  const course = await moodleCourse([{ score: 4 }], { blindmarking: 1 });
  await course.pullAndGrade();
  for (const file of filesIn(course.space.dir))
    expect(readFileSync(file, "utf8")).not.toMatch(/21000010|Example Student/);
  course.site.settings.revealidentities = 1;
  await course.pullAndGrade();
  expect(course.record()).toMatchObject({
    "Participant 110": { student: { name: "Example Student 10" } },
  });
  expect(Object.keys(course.record())).toHaveLength(1);
});

test("names from the site stay inside the folder, and ids stay apart", async () => {
  const course = await moodleCourse([
    { idnumber: "../../up", name: "\x1b[2J<b>" },
    { idnumber: "moodle-pull.json", score: 3 },
    { idnumber: "same", score: 4 },
    { idnumber: "same", score: 0 },
    { idnumber: "" },
  ]);
  const { site, space } = course;
  site.handIn(10, { ...work(4), "../../../a": "1", A: "2", "a/b": "3", x: "4" });
  site.latest(10).files.at(-1).name = "../../escaped";
  site.handIn(14, { "12345678.tgz": tarGz(within("12345678", work(3))) });
  const before = filesIn(space.dir);
  expect(await course.pull()).not.toContain("\x1b");
  const added = filesIn(space.dir).filter((file) => !before.includes(file));
  expect(added.filter((file) => file.startsWith(space.path("class/")))).toHaveLength(10);
  expect(added).toHaveLength(10);
  await course.grade();
  await course.push();
  expect(course.grades()).toEqual([100, 75, 100, 0, 75]);
  expect(course.record()).toHaveProperty("12345678");
});

test("a pull that is killed loses nothing, and the next fetches only the rest", async () => {
  const course = await moodleCourse(Array(9).fill({ score: 3 }));
  const { site, space, PULL } = course;
  await killAt(course, PULL, "file", 9, "drop");
  expect(await course.grade(2)).toContain("The pull into class did not finish. Run it again.");
  site.calls.length = 0;
  await course.pull();
  expect(site.count("file")).toBeLessThanOrEqual(4);

  for (const id of [10, 11]) site.handIn(id, work(4));
  await killAt(course, PULL, "file", 2, "drop");
  await course.grade();
  expect(new Set(Object.values(scoresIn(course.record())))).toEqual(new Set([3]));
  expect(await course.pull()).toContain("2 fetched, 7 unchanged");
  expect(space.read("class/21000010/simplefs-ops.ts")).toBe(SOLUTIONS[4]);
  expect(space.read("class/.earlier/21000010/1/simplefs-ops.ts")).toBe(SOLUTIONS[3]);
});

test("files that were changed here get no score, and a pull puts them back", async () => {
  const course = await moodleCourse([{ score: 3 }, { score: 3 }, { score: 3 }]);
  const { space } = course;
  await course.pull();
  space
    .write(within("class/21000010", work(4)))
    .write({ "class/21000012/a.out": "", "class/mail.tgz": "" });
  rmSync(space.path("class/21000011"), { recursive: true });
  expect(await course.grade(2)).toMatch(
    /as not pulled: class.mail[^]*are not those that were pulled/,
  );
  expect(scoresIn(course.record())).toEqual({ 21000010: null, 21000011: null, 21000012: 3 });
  expect(await course.pull()).toContain("2 fetched, 1 unchanged");
  expect(space.read("class/.earlier/21000010/1/simplefs-ops.ts")).toBe(SOLUTIONS[4]);
});

test("the token follows no redirect and no foreign address, and one bad file harms nobody else", async () => {
  const course = await moodleCourse(Array(6).fill({ score: 4 }));
  const { site } = course;
  const reached = [];
  const other = await serve((request, response) => response.end(String(reached.push(request.url))));
  const redirect = { status: 307, headers: { location: `${other}/` } };
  once(site, "core_course_get_course_module", redirect);
  expect(await course.pull(2)).toMatch(/with a redirect, and the token is never sent after one/);

  site.latest(10).files[0].url = `${other}/learn/webservice/pluginfile.php/1/file`;
  site.latest(11).files[0].url = `${site.root}/webservice/pluginfile.php/../../../guestbook`;
  site.latest(12).files[0].size = 2 ** 26 + 1;
  site.latest(13).files[0].size = 1;
  for (const id of [14, 15]) site.handIn(id, { ...work(4), ...(id === 14 && { "notes.txt": "" }) });
  site.latest(14).files[1].url = `${site.root}/webservice/pluginfile.php/moved/file?moved=1`;
  site.intercept = (_, { moved }) => moved && redirect;
  const said = await course.pull(2);
  expect(said).toMatch(/21000010: .*token is sent nowhere else.*\n21000011: .*nowhere else/);
  expect(said).toMatch(
    /21000012: It is over the limit.*\n21000013: .*not 1\.\n21000014: .*redirect/,
  );
  expect(reached).toEqual([]);
  await course.grade(2);
  expect(Object.values(scoresIn(course.record()))).toEqual([null, null, null, null, null, 4]);
});

test("dropped connections and a busy site are tried again", async () => {
  const course = await moodleCourse([{ score: 4 }]);
  once(course.site, "mod_assign_get_submissions", "drop");
  once(course.site, "mod_assign_list_participants", { status: 503, body: "Busy" });
  once(course.site, "file", {
    headers: { "content-length": 9000, connection: "close" },
    body: "export",
  });
  await course.pull();
  expect(course.space.read("class/21000010/simplefs-ops.ts")).toBe(SOLUTIONS[4]);
});

test("each failure has its cause and its cure, and leaves the last pull as it was", async () => {
  const course = await moodleCourse([{ score: 4 }]);
  const { site, space, run } = course;
  await course.pull();
  const manifest = space.read("class/moodle-pull.json");
  site.handIn(10, work(3));
  const expired = refusal("accessexception", `Access control exception for ${TOKEN}`);
  for (const [call, trouble, tries, message] of [
    ["file", { body: expired }, 1, /may have expired\. Put a new token in MOODLE_TOKEN/],
    ["mod_assign_get_user_flags", { status: 403 }, 1, /HTTP 403.*web services for mobile devices/],
    ["mod_assign_get_submissions", { body: "{}" }, 1, /is not like Moodle 4\.5's/],
    [
      "mod_assign_get_participant",
      { body: refusal("userisfilteredout", "") },
      1,
      /Clear the filters/,
    ],
    ["mod_assign_get_assignments", { body: `<html>${TOKEN}` }, 4, /with a page.*Open the address/],
  ]) {
    site.calls.length = 0;
    site.intercept = (name) => name === call && trouble;
    expect(await course.pull(2)).toMatch(message);
    expect(site.count(call)).toBe(tries);
  }
  expect(await course.pull(2, { MOODLE_TOKEN: "0123456789" })).toContain("wrong or has expired");
  expect(await run(["pull", site.page.replace("42", "43"), "new"], 2)).toContain(
    "Check the address",
  );

  site.calls.length = 0;
  expect(await course.pull(2, { MOODLE_TOKEN: undefined })).toMatch(/no terminal.*single sign-on/);
  expect(await run(["pull", site.page, "testcases"], 2)).toContain("Name a new folder");
  expect(await run(["pull", site.page.replace("42", "43"), "class"], 2)).toContain(
    "another assignment",
  );
  expect(await run(["grade", "class", "--worksheet", "a.csv", "--out", "out"], 2)).toContain(
    "need no worksheet",
  );
  expect(site.calls).toEqual([]);
  expect(space.read("class/moodle-pull.json")).toBe(manifest);
  expect(existsSync(space.path("new"))).toBe(false);
});

test("a manifest among a student's files does not say where the token goes", async () => {
  const course = await moodleCourse([{ score: 4 }, { score: 3 }]);
  const { space, run } = course;
  await course.pull();
  cpSync(space.path("class"), space.path("plain/mallory"), { recursive: true });
  space.write(within("plain/12345678", work(4)));
  await run(["grade", "plain", "--out", "out"]);
  expect(await course.push([], 2)).toContain("No result in out is of a pulled submission");
});

test("a pulled folder and a journal of the first format open whole", async () => {
  const course = await moodleCourse([{}, {}, {}], { markingworkflow: 1 }, LATE);
  const { site, space } = course;
  cpSync(join(ROOT, "test/fixtures/pulled-v1"), space.dir, { recursive: true });
  await course.grade();
  expect(scoresIn(course.record())).toEqual({ 21000010: 4, 21000011: 2 });

  // The fixture's site was on another port. It has the same hand-ins, and what was pushed to it.
  for (const file of ["class/moodle-pull.json", "out/pushed.jsonl"]) {
    space.write({ [file]: space.read(file).replace(/http:[^"]*/g, site.page) });
  }
  for (const [id, late] of [
    [10, 0],
    [11, DAY],
  ]) {
    site.handIn(
      id,
      { "simplefs-ops.ts": space.read(`class/210000${id}/simplefs-ops.ts`) },
      { time: DUE + late },
    );
  }
  for (const { userId, grade, savedAt } of space
    .read("out/pushed.jsonl")
    .trim()
    .split("\n")
    .map(JSON.parse)) {
    if (savedAt)
      site.grades.set(`${userId}/0`, { grade, comment: "", files: [], attempt: 0, time: savedAt });
  }
  expect(await course.pull()).toContain("0 fetched, 2 unchanged");
  space.write({ "adjustments.csv": "id,set\n21000011,1\ns12@example.invalid,3\n" });
  await course.grade();
  await course.push();
  expect(course.grades()).toEqual([100, 25, 75]);

  space.write({ "class/moodle-pull.json": '{ "schemaVersion": 2 }' });
  expect(await course.grade(2)).toContain("a later release wrote it");
});
