import { SetupError } from "../../common/errors.js";
import { withAssignment } from "../../grader/assignment.js";
import { gradeInParallel } from "../../grader/pool.js";
import { openClass } from "../../intake/index.js";
import { openCourseSite } from "../../lms/index.js";
import { defineCommand } from "../command.js";
import { note, progressBar } from "../console.js";
import { deliver, prepareOut, requireAllGraded } from "../deliver.js";
import { JOBS_FLAG, RESULT_FLAGS, RUN_FLAGS, SEED_FLAG, SUITE_FLAGS } from "../flags.js";
import { announceSuite, setUp } from "../setup.js";
import { WORKSHEET_FLAGS, worksheetOptions } from "../worksheet.js";

export default defineCommand({
  usage: "grade [paths..]",
  summary: "Grade a class: a folder of submissions, archives, or a course site's download",
  examples: [
    ["", "Grade the folder submissions"],
    ["download.zip --out results", "Save the grades, a report and feedback"],
    ["download.zip --worksheet grades.csv --out results", "Fill in the site's sheet"],
    ["--format csv > grades.csv", "For a spreadsheet"],
    ["--explore", "Also look for bugs that the suite misses"],
  ],
  flags: (parser) =>
    parser
      .positional("paths", {
        type: "string",
        array: true,
        describe: "Folders, archives or downloads [submissions]",
      })
      .options({
        ...SUITE_FLAGS,
        ...RESULT_FLAGS,
        ...WORKSHEET_FLAGS,
        explore: { describe: "Add what explore finds, as advice", type: "boolean" },
        ...SEED_FLAG,
        ...JOBS_FLAG,
        ...RUN_FLAGS,
      }),

  async run(flags) {
    const setup = await setUp(flags, "required");
    const settings = {
      ...setup.settings,
      exploreSeed: flags.explore ? (flags.seed ?? 1) : undefined,
    };
    const worksheet = worksheetOptions(flags, setup);
    prepareOut(flags.out);
    const paths = flags.paths?.length ? flags.paths : [setup.config.submissions ?? "submissions"];
    const suite = await announceSuite(setup);
    const { entries, notes } = await openClass(paths);
    notes.forEach(note);
    if (flags.format === "gradescope" && entries.length !== 1) {
      throw new SetupError(
        `--format gradescope holds one submission, not ${entries.length}. Use "check SUBMISSION".`,
      );
    }
    const site = await openCourseSite(entries, {
      worksheet,
      latePolicy: setup.config.latePolicy,
      note,
    });

    const graded = await withAssignment({ suite, settings, note }, (open) =>
      gradeInParallel(entries, open, { jobs: setup.jobs, onProgress: progressBar(entries.length) }),
    );
    const results = site.withPenalties(graded);
    await deliver(results, flags, "class");
    await site.save(results);
    requireAllGraded(results);
    return 0;
  },
});
