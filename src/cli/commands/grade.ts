import { SetupError } from "../../common/errors.js";
import { listSome, plural } from "../../common/words.js";
import { warnOfUnreadSheets } from "../../gradebook/adjustments-file.js";
import { openGradebook } from "../../gradebook/index.js";
import { findMarks, withoutMarks } from "../../gradebook/marks-folder.js";
import { ADJUSTMENTS_FILE, MARKS_FOLDER } from "../../gradebook/names.js";
import { collectGarbageEarly } from "../../grader/class/early-gc.js";
import { openAssignment } from "../../grader/class/open-assignment.js";
import { gradeInParallel } from "../../grader/class/pool.js";
import { allowsReuse } from "../../grader/class/reuse.js";
import type { Suite } from "../../grader/suite/suite.js";
import type { Results } from "../../results/record.js";
import { identicalSolutions } from "../../similar/identical.js";
import { CLASS_PATHS, readClass } from "../class-argument.js";
import { defineCommand } from "../command.js";
import { courseFolders, findAdjustments } from "../config.js";
import { note, progressBar } from "../console.js";
import { deliver, requireAllGraded, screen } from "../deliver.js";
import { JOBS_FLAG, RESULT_FLAGS, RUN_FLAGS, SEED_FLAG, SUITE_FLAGS, textFlag } from "../flags.js";
import { announceSuite, setUp } from "../setup.js";
import { WORKSHEET_FLAGS, worksheetOptions } from "../worksheet.js";

export default defineCommand({
  usage: "grade [paths..]",
  summary: "Grade a class: a folder of submissions, archives, or a course site's download",
  examples: [
    ["", "Grade the folder submissions"],
    ["download.zip --out results", "Save the grades, a report and feedback"],
    ["download.zip --worksheet grades.csv --out results", "Fill in the site's sheet"],
    ["12345678.tar.gz --out results", "Regrade one student, and keep the others"],
    ["--format csv > grades.csv", "For a spreadsheet"],
    ["--explore", "Also look for bugs that the suite misses"],
  ],
  flags: (parser) =>
    parser.positional("paths", CLASS_PATHS).options({
      ...SUITE_FLAGS,
      ...RESULT_FLAGS,
      adjustments: textFlag("The staff's decisions, as CSV or .xlsx [adjustments.csv]"),
      fresh: { describe: "Also run those whose results in --out still hold", type: "boolean" },
      ...WORKSHEET_FLAGS,
      explore: { describe: "Add what explore finds, as advice", type: "boolean" },
      ...SEED_FLAG,
      ...JOBS_FLAG,
      ...RUN_FLAGS,
    }),

  async run(flags) {
    collectGarbageEarly();
    const setup = await setUp(flags, "required");
    const settings = {
      ...setup.settings,
      exploreSeed: flags.explore ? (flags.seed ?? 1) : undefined,
    };
    const worksheet = worksheetOptions(flags, setup);
    const suite = await announceSuite(setup);
    const marks = findMarks(courseFolders(flags), flags.out);
    const entries = withoutMarks(await readClass(flags.paths, setup.config), marks);
    if (flags.format === "gradescope" && entries.length !== 1) {
      throw new SetupError(
        `--format gradescope holds one submission, not ${entries.length}. Use "check SUBMISSION".`,
      );
    }

    const options = {
      out: flags.out,
      worksheet,
      adjustments: findAdjustments(flags, setup.config),
      marks,
      scoring: setup.scoring,
      testcases: suite.testcases,
      screen: screen(),
      note,
    };
    const folders = [...courseFolders(flags), flags.out ?? "."];
    const unread = [...warnOfUnreadSheets(folders, options.adjustments), ...marks.warnings];
    try {
      using book = await openGradebook(entries, options);
      accountForLost(book.losingAdjustments, options);
      accountForLostMarks(book.losingMarks, flags.out, marks.folder?.path);
      await using open = await openAssignment({ suite, settings, note });
      book.requireRoomFor(open.run);

      const earlier = flags.fresh ? undefined : book.earlier;
      const graded = await gradeInParallel(book.entries, open, {
        jobs: setup.jobs,
        onProgress: progressBar(book.entries.length),
        reusable: earlier?.submissions,
      });
      const results = book.score(graded);
      if (earlier) noteReuse(results, earlier, suite);
      await deliver(results, flags, "class", () => book.save(results));
      noteIdentical(results);
      requireAllGraded(results);
    } finally {
      // These warnings come last, where a large class does not push them off the screen.
      unread.forEach(note);
    }
    return 0;
  },
});

/** Taking a row out of the file is a decision. Running without the file is a slip. */
function accountForLost(ids: string[], options: { out?: string; adjustments?: string }): void {
  if (ids.length === 0) return;
  const { out, adjustments } = options;
  if (adjustments !== undefined) {
    return note(
      `The adjustments of ${ids.join(", ")} are dropped: ${adjustments} has none for them.`,
    );
  }
  throw new SetupError(
    `${out} holds adjustments for ${listSome(ids)}, but there is no ${ADJUSTMENTS_FILE} here, so ` +
      "nothing was graded or saved. Run this in the course folder, or name the file in " +
      "--adjustments. To drop them, use a file that has no rows.",
  );
}

function accountForLostMarks(ids: string[], out?: string, folder?: string): void {
  if (ids.length === 0) return;
  if (folder !== undefined) {
    return note(`The marks of ${ids.join(", ")} are dropped: no file in ${folder} has them.`);
  }
  throw new SetupError(
    `${out} holds marks for ${listSome(ids)}, but there is no folder ${MARKS_FOLDER} here, so ` +
      "nothing was graded or saved. Run this in the course folder, or name its config in " +
      `--config. To drop them, make an empty folder ${MARKS_FOLDER}.`,
  );
}

function noteReuse({ submissions }: Results, earlier: Results, suite: Suite): void {
  if (!allowsReuse(suite)) {
    return note("No result is reused, since a testcase may depend on more than its own code.");
  }
  const before = new Map(earlier.submissions.map((row) => [row.id, row]));
  const { length } = submissions.filter(({ id, fingerprint, repair }) => {
    const old = before.get(id);
    // Someone with new files behind a repair is not run again, but is not unchanged either.
    const hasSentMore = repair && old?.repair && repair.sentHash !== old.repair.sentHash;
    return fingerprint && fingerprint === old?.fingerprint && !hasSentMore;
  });
  if (length === 0) return;
  note(
    `Reused ${length} of ${plural(submissions.length, "result")}, as unchanged. --fresh runs them again.`,
  );
}

function noteIdentical({ submissions }: Results): void {
  const groups = identicalSolutions(submissions).map((ids) => `(${listSome(ids)})`);
  if (groups.length === 0) return;
  note(`Identical solutions: ${listSome(groups)}. No score is changed; "similar" shows more.`);
}
