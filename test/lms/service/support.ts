import { expect } from "vitest";
import { fakeMoodle, TOKEN } from "../../support/fake-moodle/index.js";
import { TINY_SUITE } from "../../support/tiny-suite.js";
import { workspace } from "../../support/workspace.js";
import { work } from "../support.js";

export const DAY = 86_400;
export const DUE = 1_700_000_000;

/**
 * A fake site and a course folder with the tiny suite. Each student hands in work that earns their
 * `score` out of 4, `late` seconds after the due date. Their ids are 21000010 and so on.
 */
export async function moodleCourse(students, settings = {}, config = {}) {
  const numbered = students.map((each, at) => ({ id: 10 + at, ...each }));
  const site = await fakeMoodle(numbered, { grade: 100, duedate: DUE, ...settings });
  for (const { id, score, late = 0, status } of numbered) {
    if (score !== undefined) site.handIn(id, work(score), { time: DUE + late, status });
  }
  const space = workspace({ ...TINY_SUITE, "simplefs.config.json": JSON.stringify(config) });
  const start = (args, env) => space.run(args, { all: true, env: { MOODLE_TOKEN: TOKEN, ...env } });
  /** Returns all that the command printed, which must never hold the token. */
  async function run(args, status = 0, env = {}) {
    const { all, exitCode } = await start(args, env);
    expect(exitCode, all).toBe(status);
    expect(all).not.toContain(TOKEN);
    return all;
  }
  const PULL = ["pull", site.page, "class"];
  const course = {
    site,
    space,
    start,
    run,
    PULL,
    pull: (status, env) => run(PULL, status, env),
    grade: (status) => run(["grade", "class", "--out", "out", "--jobs", "1"], status),
    push: (flags = [], status = 0) => run(["push", "out", "--yes", ...flags], status),
    async pullAndGrade() {
      const said = await course.pull();
      await course.grade();
      return said;
    },
    record: () =>
      Object.fromEntries(
        JSON.parse(space.read("out/results.json")).submissions.map((row) => [row.id, row]),
      ),
    /** The grade of each student's latest attempt. */
    grades: () => numbered.map(({ id }) => site.feedback(id)?.grade),
  };
  return course;
}

/** Makes `trouble` of the `nth` request from now that has this name, and of no other. */
export function once(site, wanted, trouble, nth = 1) {
  const { intercept } = site;
  site.intercept = (name, fields) =>
    name === wanted && --nth === 0
      ? typeof trouble === "function"
        ? trouble(fields)
        : trouble
      : intercept(name, fields);
}

/** Kills the command when the site gets that request, which then does `trouble`. */
export async function killAt({ site, start }, args, name, nth, trouble) {
  const child = start(args);
  once(site, name, () => (child.kill("SIGKILL"), trouble), nth);
  expect((await child).signal).toBe("SIGKILL");
}
