// Two rounds of pull, grade and push on one assignment, with a hand grade, an extension and a
// resubmission between them. docs/architecture.md says what the assignment must be like.
//
//   MOODLE_TOKEN=… MOODLE_STUDENT_TOKENS=…,…,…,… node scripts/moodle/round-trip.js ADDRESS

import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { execa } from "execa";
import { userOf } from "./users.js";

const inProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const CORRECT = readFileSync(inProject("src/core/simplefs-ops.ts"), "utf8");
const BAD_OPEN = CORRECT.replace(/^export function simplefs_open.*\{$/m, "$&\nreturn 7;");
const SECRET = "hush";
const COURSE = {
  "simplefs.config.json": '{ "latePolicy": { "percentPerDay": 20, "maxPercent": 20 } }',
  "testcases/create.ts": `export const meta = { title: "Creating", points: 3 };
    export default (fs) => console.log(fs.create("a"));`,
  "testcases/open.ts": `export const meta = { title: "Opening a missing file", hidden: true };
    export default (fs) => console.log("${SECRET}", fs.open("${SECRET}"));`,
  "expected_output/create.out": "0\n",
  "expected_output/open.out": `${SECRET} -1\n`,
};

const [page] = process.argv.slice(2);
const { MOODLE_TOKEN, MOODLE_STUDENT_TOKENS = "" } = process.env;
const studentTokens = MOODLE_STUDENT_TOKENS.split(",");
assert(
  page && MOODLE_TOKEN && studentTokens.length === 4,
  "See the top of this script for how to run it.",
);

const course = mkdtempSync(join(tmpdir(), "simplefs-moodle-"));
process.on("exit", () => rmSync(course, { recursive: true }));
for (const [name, text] of Object.entries(COURSE)) {
  mkdirSync(dirname(join(course, name)), { recursive: true });
  writeFileSync(join(course, name), text);
}

async function run(...args) {
  const command = [inProject("bin/simplefs-grader.js"), ...args];
  const { all } = await execa(process.execPath, command, { cwd: course, all: true });
  console.log(`$ simplefs-grader ${args.join(" ")}\n${args[0] === "grade" ? "" : `${all}\n`}`);
  return all;
}

async function pullAndGrade() {
  const said = await run("pull", page, "class");
  await run("grade", "class", "--out", "results", "--jobs", "1");
  return said;
}

/** Moodle keeps times to the second, so a change must be in another second to show. */
const nextSecond = () => sleep(1050 - (Date.now() % 1000));

// This one only reads, and refuses an address to which a token should not be sent.
assert.match(await run("pull", page, "class"), /has 0 submissions/, "Use a new assignment.");
const teacher = await userOf(page, MOODLE_TOKEN);
const students = await Promise.all(studentTokens.map((token) => userOf(page, token)));
const [handGraded, extended, resubmits, broken] = students;
const {
  grade: maximum,
  markingworkflow,
  blindmarking,
  attemptreopenmethod,
  maxattempts,
} = teacher.settings;
const reopens = attemptreopenmethod === "automatic" && maxattempts !== 1;
const share = (percent) => Math.round(percent * maximum) / 100;
const seenBy = (viewer) => Promise.all(students.map((each) => (viewer ?? each).feedbackOf(each)));

await handGraded.handIn(CORRECT);
await extended.handIn(BAD_OPEN);
await resubmits.handIn(BAD_OPEN);
await broken.handIn("export function (");
assert.match(await pullAndGrade(), /4 fetched, 0 unchanged/);
assert.match(await run("push", "results"), /add --yes/);
assert.deepEqual(await teacher.savedGrades(), []);
await run("push", "results", "--yes");
if (markingworkflow) {
  assert(
    (await seenBy()).every(({ grade }) => grade === undefined),
    "Students see unreleased grades.",
  );
} else {
  const grades = (await seenBy(teacher)).map(({ grade }) => grade);
  assert.deepEqual(grades, [80, 55, 55, 0].map(share));
}

await nextSecond();
const REMARK = '<p>Seen in <a href="#lab">the lab</a></p>';
await teacher.gradeByHand(handGraded, share(40), REMARK, "notes.txt");
await teacher.extend(extended, Math.floor(Date.now() / 1000) + 3600);
await resubmits.handIn(CORRECT);
assert.match(
  await run("push", "results", "--yes"),
  /handed in after the pull[^]*results of 0 students/,
);

assert.match(await pullAndGrade(), /1 fetched, 3 unchanged/);
assert.match(await run("push", "results", "--yes"), /did not write their grade \(1\)/);
if (markingworkflow) await run("push", "results", "--yes", "--release");
const before = [await teacher.savedGrades(), await seenBy(teacher)];
await nextSecond();
assert.match(await run("push", "results", "--yes"), /results of 0 students/);
assert.deepEqual([await teacher.savedGrades(), await seenBy(teacher)], before);

if (blindmarking) await teacher.revealIdentities();
const seen = await seenBy();
// Once a grade has opened a new attempt, an extension can no longer change it.
assert.deepEqual(
  seen.map(({ grade }) => grade),
  [40, reopens ? 55 : 75, 80, 0].map(share),
);
assert.deepEqual(
  seen.map(({ attempt }) => attempt),
  reopens ? [2, 1, 2, 1] : [0, 0, 0, 0],
);
assert(
  seen.every(({ isInGradebook }) => isInGradebook),
  "A grade is not in the gradebook.",
);
assert.deepEqual([seen[0].comment, Object.keys(seen[0].files)], [REMARK, ["notes.txt"]]);
assert.match(seen[1].comment, /^Autograder: .*Not passed: Opening a missing file\.$/);
assert.match(seen[1].files["autograder.html"], /Opening a missing file/);
assert.match(seen[2].comment, /Every testcase passed\.$/);
assert.match(seen[3].comment, /It did not build/);
assert(!JSON.stringify(seen).includes(SECRET), "A student can see what a hidden testcase does.");
console.log("Both rounds went as they should.");
