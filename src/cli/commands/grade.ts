import { SetupError } from "../../common/errors.js";
import { listSome, plural } from "../../common/words.js";
import { withGradebook } from "../../gradebook/index.js";
import { withAssignment } from "../../grader/class/open-assignment.js";
import { gradeInParallel } from "../../grader/class/pool.js";
import type { Results } from "../../results/record.js";
import { identicalSolutions } from "../../similar/identical.js";
import { CLASS_PATHS, readClass } from "../class-argument.js";
import { defineCommand } from "../command.js";
import { findAdjustments } from "../config.js";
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
      adjustments: textFlag("The staff's decisions, as CSV [adjustments.csv]"),
      fresh: { describe: "Also run those whose results in --out still hold", type: "boolean" },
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
    const suite = await announceSuite(setup);
    const entries = await readClass(flags.paths, setup.config);
    if (flags.format === "gradescope" && entries.length !== 1) {
      throw new SetupError(
        `--format gradescope holds one submission, not ${entries.length}. Use "check SUBMISSION".`,
      );
    }

    const options = {
      out: flags.out,
      worksheet,
      adjustments: findAdjustments(flags, setup.config),
      scoring: setup.scoring,
      testcases: suite.testcases,
      screen: screen(),
      note,
    };
    await withGradebook(entries, options, async (book) => {
      const earlier = flags.fresh ? undefined : book.earlier;
      const graded = await withAssignment({ suite, settings, note, earlier }, (open) => {
        book.requireRoomFor(open.run);
        return gradeInParallel(book.entries, open, {
          jobs: setup.jobs,
          onProgress: progressBar(entries.length),
          reusable: earlier?.submissions,
        });
      });
      if (earlier) noteReuse(graded, earlier);
      const results = book.score(graded);
      await deliver(results, flags, "class", () => book.save(results));
      noteIdentical(results);
      requireAllGraded(results);
    });
    return 0;
  },
});

function noteReuse({ submissions }: Results, earlier: Results): void {
  const before = new Map(earlier.submissions.map(({ id, fingerprint }) => [id, fingerprint]));
  const { length } = submissions.filter(
    ({ id, fingerprint }) => fingerprint && fingerprint === before.get(id),
  );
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
