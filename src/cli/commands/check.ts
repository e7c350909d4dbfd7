import { SetupError } from "../../common/errors.js";
import { withAssignment } from "../../grader/assignment.js";
import { gradeEntries } from "../../grader/grade-class.js";
import { Grader } from "../../grader/grade-submission.js";
import { openSubmission } from "../../intake/index.js";
import type { SubmissionResult } from "../../results/record.js";
import { forStudents } from "../../results/redact.js";
import { didNotPass } from "../../results/summary.js";
import { defineCommand } from "../command.js";
import { note } from "../console.js";
import { deliver, prepareOut, requireAllGraded } from "../deliver.js";
import {
  JOBS_FLAG,
  numberFlag,
  RESULT_FLAGS,
  RUN_FLAGS,
  SUBMISSION,
  SUITE_FLAGS,
  textFlag,
} from "../flags.js";
import { announceSuite, setUp } from "../setup.js";

export default defineCommand({
  usage: "check [submission]",
  summary: "Grade one file, folder or archive, with feedback",
  examples: [
    ["", "Check the solution in this folder"],
    ["12345678.tar.gz --filter write", "Only the write testcases"],
    ["--watch", "Check again on every save"],
    ["--min-score 80 --format junit", "In CI"],
  ],
  flags: (parser) =>
    parser
      .positional("submission", SUBMISSION)
      .options({
        ...SUITE_FLAGS,
        ...RESULT_FLAGS,
        "min-score": numberFlag("min-score", "Exit with 0 from this many points on", [0, 1e9]),
        watch: { describe: "Run again whenever a file changes", type: "boolean" },
        "show-hidden": {
          describe: "Show hidden testcases in full, for an instructor",
          type: "boolean",
        },
        user: textFlag("As root: read the suite, and then become this user"),
        ...RUN_FLAGS,
        // One submission needs one core, but scripts pass the same flags to check and to grade.
        jobs: { ...JOBS_FLAG.jobs, hidden: true },
      })
      .conflicts("user", "watch"),

  async run(flags) {
    const setup = await setUp(flags);
    prepareOut(flags.out);
    const check = async (): Promise<number> => {
      const entry = await openSubmission(flags.submission);
      const suite = await announceSuite(setup);
      const results = await withAssignment(
        { suite, settings: setup.settings, note },
        async (open) => {
          if (flags.user) await (await import("../become-user.js")).becomeUser(flags.user, open.c);
          return gradeEntries([entry], open, { grading: new Grader(open.assignment) });
        },
      );
      await deliver(flags.showHidden ? results : forStudents(results), flags, "student");
      requireAllGraded(results);
      return passes(results.submissions[0]!, flags.minScore ?? setup.config.minScore) ? 0 : 1;
    };
    if (!flags.watch) return check();
    await openSubmission(flags.submission);
    return (await import("../watch.js")).watch(flags.submission, setup.folders, check);
  },
});

function passes({ tests, score }: SubmissionResult, minScore: number | undefined): boolean {
  if (tests.every((test) => test.status === "skipped")) {
    throw new SetupError(
      "No testcase can run on this solution. Point --testcases at TypeScript testcases.",
    );
  }
  return minScore === undefined ? !tests.some(didNotPass) : score! >= minScore;
}
