// Nothing else is touched: an upload holds only the rows that we mean to change, and a stale
// download is named. A class is graded and uploaded, things happen on the site, and it is graded again.

import fc from "fast-check";
import { expect, test } from "vitest";
import { AGAIN, canvasGradebook, course, GRADE, inCanvas, inMoodle } from "../lms/support.js";
import { run, SOLUTIONS, student, work } from "../lms/support.js";
import { moodleCourse } from "../lms/service/support.js";
import { zip } from "../support/archives.js";
import { exportComment, moodleDownload, moodleWorksheet } from "../support/moodle.js";

const SEED = 20_261_220;
const BEFORE_MARKING = [...GRADE, "--include-unmarked"];
const at = (minutes) => new Date(Date.UTC(2026, 2, 2, 9, minutes));

/** Every event happens to someone, and some to several. A bonus is a point, out of five. */
const classWith = (events) =>
  fc
    .array(fc.constantFrom(...events), { maxLength: 2 })
    .chain((more) =>
      fc.shuffledSubarray([...events, ...more], { minLength: events.length + more.length }),
    )
    .chain((all) =>
      fc.tuple(
        ...all.map((event, n) =>
          fc.record({
            id: fc.constant(n + 1),
            event: fc.constant(event),
            score: fc.constantFrom(0, 3),
            hasBonus: fc.boolean(),
          }),
        ),
      ),
    );

const bonuses = (people, idOf) =>
  ["id,add", ...people.map((each) => `${idOf(each)},${each.hasBonus ? 1 : 0}`)].join("\n");

/** The row as Moodle exports it after the first upload and the event. */
function rowAfter({ id, event, score }, uploaded, gap) {
  const row = student(id, score, {
    uploaded: at(id),
    changed: at(id),
    graded: at(20),
    grade: uploaded.grades[id].toFixed(2),
    comment: exportComment(uploaded.comments[id]),
  });
  const later = at(20 + gap);
  const empty = { grade: "", comment: "", graded: undefined };
  return {
    ...row,
    ...{
      handGrade: { grade: "33.00" },
      comment: { comment: `${row.comment}   Read the notes` },
      lock: { locked: true },
      reopen: { ...empty, files: {}, changed: later, status: "Reopened - 2 days late" },
      resubmit: student(id, 4, {
        uploaded: later,
        changed: later,
        status: "Submitted for grading - 1 hour late - Graded - resubmitted",
      }),
    }[event],
  };
}

test("Moodle's upload has the rows whose grade we change, and none of a stale download", async () => {
  const people = classWith(["nothing", "handGrade", "comment", "lock", "reopen", "resubmit"]);
  const zones = fc.constantFrom(0, -300, 345, 780);
  const gaps = fc.oneof(fc.integer({ min: 0, max: 60 }), fc.integer({ min: 60, max: 9000 }));
  const property = fc.asyncProperty(people, zones, gaps, async (people, zone, gap) => {
    const first = people.map(({ id, score }) =>
      student(id, score, { uploaded: at(id), changed: at(id) }),
    );
    const absent = { id: 99, name: "Example Absent", status: "No submission" };
    const config = { manualPoints: 1, latePolicy: { percentPerDay: 25 } };
    const space = course({}, moodleWorksheet([...first, absent], { zone }), config);
    await run(space.write({ download: zip(moodleDownload(first)) }), BEFORE_MARKING);

    const uploaded = await inMoodle(space);
    const second = people.map((each) => rowAfter(each, uploaded, gap));
    const excused = { ...absent, grade: "50.00", comment: "Ill", graded: at(20) };
    space.write({
      "sheet.csv": moodleWorksheet([...second, excused], { zone }),
      "adjustments.csv": bonuses(people, ({ id }) => `1000000${id}`),
    });
    for (const [args, isStale] of [
      [GRADE, true],
      [GRADE, false],
      [AGAIN, false],
    ]) {
      const said = await run(
        space.write({ download: zip(moodleDownload(isStale ? first : second)) }),
        args,
      );
      const meant = people.flatMap(({ id, event, score, hasBonus }) => {
        if (event === "resubmit") return isStale ? [] : [[id, (3 + hasBonus) * 20]];
        return hasBonus && ["nothing", "comment"].includes(event) ? [[id, (score + 1) * 20]] : [];
      });
      const { grades, comments, pages } = await inMoodle(space);
      expect(grades).toEqual(Object.fromEntries(meant));
      expect([comments, pages].map(Object.keys)).toEqual([grades, grades].map(Object.keys));

      const named = (cause) =>
        new RegExp(`${cause}.*`).exec(said)?.[0].match(/(?<=Student )\d+/g) ?? [];
      const withEvent = (name) =>
        people.filter(({ event }) => event === name).map(({ id }) => `${id}`);
      expect(named("since the download is older")).toEqual(isStale ? withEvent("resubmit") : []);
      expect(named("was reopened")).toEqual(withEvent("reopen"));
    }
  });
  await fc.assert(property, { seed: SEED, numRuns: 4, endOnFailure: true });
});

test("push saves the students whose grade we change, once, and none who handed in since the pull", async () => {
  const people = classWith(["nothing", "handGrade", "comment", "lock", "reopen", "resubmit"]);
  const property = fc.asyncProperty(people, async (people) => {
    const course = await moodleCourse(people, {}, { manualPoints: 1 });
    const { site, space } = course;
    await course.pullAndGrade();
    await course.push(["--include-unmarked"]);
    for (const { id, event } of people) {
      const { grade, comment, files } = site.feedback(id);
      if (event === "handGrade") site.grade(id, { grade: 33, comment, files });
      if (event === "comment") site.grade(id, { grade, comment: `${comment}<p>Mine</p>`, files });
      if (event === "lock") site.student(id).lock = "overridden";
      if (event === "reopen") site.reopen(id);
      if (event === "resubmit") site.handIn(id, work(4));
    }
    const rows = people.filter(({ hasBonus }) => hasBonus);
    space.write({ "adjustments.csv": bonuses(rows, ({ id }) => site.student(id).idnumber) });

    const bonusOnly = rows.filter(({ event }) => ["nothing", "comment"].includes(event));
    const resubmitted = people.filter(({ event }) => event === "resubmit");
    for (const [prepare, meant] of [
      [course.grade, bonusOnly.map(({ id, score }) => [id, (score + 1) * 20])],
      [course.pullAndGrade, resubmitted.map(({ id, hasBonus }) => [id, (4 + hasBonus) * 20])],
      [() => undefined, []],
    ]) {
      await prepare();
      const before = new Map(site.grades);
      await course.push(["--include-unmarked"]);
      const saved = [...site.grades].filter(([key, now]) => before.get(key) !== now);
      expect(Object.fromEntries(saved.map(([key, { grade }]) => [key, grade]))).toEqual(
        Object.fromEntries(meant.map(([id, grade]) => [`${id}/0`, grade])),
      );
    }
    for (const { id, event } of people) {
      if (event === "comment") expect(site.feedback(id).comment).toMatch(/<p>Mine<\/p>$/);
    }
  });
  await fc.assert(property, { seed: SEED, numRuns: 3, endOnFailure: true });
});

test("Canvas's upload has the rows whose grade we change", async () => {
  const people = classWith(["nothing", "handGrade", "excuse", "resubmit"]);
  const property = fc.asyncProperty(people, async (people) => {
    const download = (scoreOf) =>
      zip(
        people.map((each) => [
          `s${each.id}_${each.id}_900_simplefs-ops.ts`,
          SOLUTIONS[scoreOf(each)],
        ]),
      );
    const gradebook = (gradeOf) =>
      canvasGradebook(people.map((each) => ["Ex", each.id, gradeOf(each)]));
    const space = course(
      {},
      gradebook(() => ""),
      { manualPoints: 1 },
    );
    const { results } = await space
      .write({ download: download(({ score }) => score) })
      .json(BEFORE_MARKING);
    const idOf = ({ id }) => results.submissions.find((each) => each.student.siteId === `${id}`).id;

    const uploaded = inCanvas(space);
    const scoreNow = ({ event, score }) => (event === "resubmit" ? 4 : score);
    space.write({
      download: download(scoreNow),
      "sheet.csv": gradebook(
        ({ id, event }) => ({ handGrade: "7.50", excuse: "EX" })[event] ?? `${uploaded[id]}.00`,
      ),
      "adjustments.csv": bonuses(people, idOf),
    });
    const meant = people
      .filter(({ event, hasBonus }) => event === "resubmit" || (event === "nothing" && hasBonus))
      .map((each) => [each.id, `${(scoreNow(each) + each.hasBonus) * 4}`]);
    for (const args of [GRADE, AGAIN]) {
      await run(space, args);
      expect(inCanvas(space)).toEqual(Object.fromEntries(meant));
    }
  });
  await fc.assert(property, { seed: SEED, numRuns: 3, endOnFailure: true });
});
