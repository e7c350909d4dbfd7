import { statSync } from "node:fs";
import { dirname } from "node:path";
import { SetupError } from "../../common/errors.js";
import { groupBy } from "../../common/group-by.js";
import { printable } from "../../common/printable.js";
import { compareNames, plural } from "../../common/words.js";
import { lockFolder } from "../../gradebook/lock.js";
import { readRecord } from "../../gradebook/read-record.js";
import { collectGarbageEarly } from "../../grader/class/early-gc.js";
import { type Assignment, readAssignment } from "../../lms/moodle/service/assignment.js";
import { Journal } from "../../lms/moodle/service/journal.js";
import { addressIn } from "../../lms/moodle/service/join.js";
import { Push, type Update } from "../../lms/moodle/service/push.js";
import { RELEASED } from "../../lms/moodle/service/standing.js";
import { describeRemarks } from "../../lms/remarks.js";
import { renderStudentPage } from "../../report/html/index.js";
import { defuseLogCommands } from "../../report/log-safety.js";
import { defineCommand } from "../command.js";
import { note, print, progressBar } from "../console.js";
import { UNMARKED_FLAG } from "../flags.js";
import { connect } from "../sign-in.js";

const CURE = "Name the --out folder in which you graded the pulled submissions.";

export default defineCommand({
  usage: "push <results>",
  summary: "Send grades, comments and feedback pages to the Moodle assignment that was pulled",
  examples: [
    ["results", "Show what would change"],
    ["results --yes", "Change it"],
  ],
  flags: (parser) =>
    parser
      .positional("results", {
        type: "string",
        demandOption: true,
        describe: "The --out folder of grade",
      })
      .options({
        yes: { describe: "Write to the site; without it, push only reads", type: "boolean" },
        release: { describe: "In a marking workflow, also release the grades", type: "boolean" },
        ...UNMARKED_FLAG,
      }),

  async run({ results: path, yes = false, release, includeUnmarked }) {
    collectGarbageEarly();
    const address = addressIn(readRecord(path, CURE).record, path);
    const site = await connect(address);
    const folder = statSync(path).isDirectory() ? path : dirname(path);
    const lock = yes
      ? await lockFolder(folder, (pid) =>
          note(`Waiting for process ${pid}, which is using ${folder}.`),
        )
      : undefined;
    try {
      // A run of grade may have ended while we waited.
      const { record } = readRecord(path, CURE);
      if (addressIn(record, path).page !== address.page)
        throw new SetupError(`${path} changed. Push again.`);
      const assignment = await readAssignment(site);
      const { name, maximum, authors } = assignment;
      if (maximum === undefined) {
        throw new SetupError(
          `"${name}" is not graded by simple points. In its settings, set the grade's type to ` +
            '"Point" and the grading method to "Simple direct grading".',
        );
      }
      const testcases = plural(record.submissions[0]!.tests.length, "testcase");
      note(
        `Grades from ${testcases}, scaled to the ${maximum} points of "${name}" at ${address.page}`,
      );
      const onProgress = progressBar(authors.length);
      const push = new Push(site, record, {
        assignment: { ...assignment, maximum },
        journal: new Journal(folder, address.page),
        // Without its digest, a page changes only if what it shows does.
        renderPage: (submission) => renderStudentPage(record, submission, ""),
        write: yes,
        release,
        includeUnmarked,
        onProgress,
      });
      try {
        await push.run();
      } finally {
        onProgress(authors.length);
        await report(push, assignment, yes);
      }
      return push.problems.length > 0 ? 1 : 0;
    } finally {
      lock?.release();
    }
  },
});

async function report(push: Push, assignment: Assignment, wasWritten: boolean): Promise<void> {
  const { updates, remarks, problems } = push;
  const lines = updates.sort((a, b) => compareNames(a.label, b.label)).map(describe);
  await print(defuseLogCommands(printable(lines.join(""))));
  describeRemarks(remarks.sort(([, a], [, b]) => compareNames(a, b))).forEach(note);
  for (const [cause, some] of groupBy(problems, ([cause]) => cause)) {
    note(`Not saved (${some.length}): ${some.map(([, label]) => label).join("; ")}\n  ${cause}`);
  }
  const { hasWorkflow, isAnonymous, reopensByItself, takesComments, takesPages } = assignment;
  const advice = [
    push.standings.isBlindToLocks &&
      "Moodle did not show its gradebook, so a locked grade is noticed only when it is read back.",
    !takesComments && 'No comments go with the grades, since "Feedback comments" is off.',
    !takesPages && 'No pages go with the grades, since "Feedback files" is off in the assignment.',
    hasWorkflow &&
      updates.some(({ state }) => state !== RELEASED) &&
      "Students see no grade until it is released: add --release, or release them in Moodle.",
    isAnonymous && 'Grades reach the gradebook once you choose "Reveal student identities".',
    reopensByItself &&
      "A grade may open a new attempt, and push cannot correct it after that. Settle the grades first.",
  ];
  if (updates.length > 0) for (const line of advice) if (line) note(line);
  const students = plural(updates.length, "student");
  if (wasWritten)
    note(`Sent the results of ${students}${updates.length > 0 ? ", and read them back" : ""}.`);
  else if (updates.length === 0) note("Nothing would change.");
  else note(`Nothing was sent. To send the results of ${students}, add --yes.`);
}

function describe({ label, before, after, state }: Update): string {
  const change = before === after ? `stays ${after}` : `${before ?? "no grade"} → ${after}`;
  return `${label}: ${change}${state === RELEASED ? ", released" : ""}\n`;
}
