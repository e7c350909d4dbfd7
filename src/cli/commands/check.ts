import { SetupError } from "../../common/errors.js";
import { plural } from "../../common/words.js";
import type { Gradebook } from "../../gradebook/index.js";
import { scoreAll } from "../../gradebook/score.js";
import { gradeEntries } from "../../grader/class/entries.js";
import { type HeadStart, withHeadStart } from "../../grader/class/head-start.js";
import { openAssignment } from "../../grader/class/open-assignment.js";
import { rememberingGrader } from "../../grader/solution/plan-cache.js";
import { withTooling } from "../../grader/solution/unscored.js";
import type { Suite } from "../../grader/suite/suite.js";
import { openSubmission } from "../../intake/index.js";
import type { Entry } from "../../intake/submission.js";
import type { SubmissionResult } from "../../results/record.js";
import { forStudents } from "../../results/redact.js";
import { didNotPass, sumPoints } from "../../results/summary.js";
import { startHastily } from "../../runtime/ts/engine-module.js";
import { defineCommand } from "../command.js";
import { note } from "../console.js";
import { deliver, requireAllGraded, screen } from "../deliver.js";
import {
  JOBS_FLAG,
  numberFlag,
  RESULT_FLAGS,
  RUN_FLAGS,
  SUBMISSION,
  SUITE_FLAGS,
  textFlag,
} from "../flags.js";
import { announceSuite, type Setup, setUp } from "../setup.js";
import type { Lend } from "../watch.js";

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
    const { settings, scoring } = setup;
    const minScore = flags.minScore ?? setup.config.minScore;
    const loadSuite = async (): Promise<Suite> => {
      const suite = await announceSuite(setup);
      requireReachable(minScore, sumPoints(suite.testcases.map(({ points }) => points)));
      return suite;
    };
    const check = (entry: Entry, suite: Suite, lend: Lend): Promise<number> =>
      withBookFor(entry, { ...flags, setup, suite }, async (book) => {
        const graded = await lend(async (open, grading) => {
          book?.requireRoomFor(open.run);
          if (flags.user) await (await import("../become-user.js")).becomeUser(flags.user, open.c);
          return gradeEntries(book?.entries ?? [entry], open, { grading });
        });
        const results = book?.score(graded) ?? scoreAll(graded, scoring);
        const shown = flags.showHidden ? results : forStudents(results);
        await deliver(shown, flags, "student", book && (() => book.save(shown)));
        requireAllGraded(results);
        return passes(graded.submissions[0]!, minScore) ? 0 : 1;
      });
    if (flags.watch) {
      return (await import("../watch.js")).watch(flags.submission, setup, { loadSuite, check });
    }
    const entry = await openSubmission(flags.submission);
    startHastily();
    return withTooling(settings, undefined, (tooling) => {
      const checkFrom = async ({ entry, gradingFor }: HeadStart): Promise<number> => {
        const suite = await loadSuite();
        return check(entry, suite, async (use) => {
          const open = await openAssignment({ suite, settings, note }, tooling.c);
          return use(open, gradingFor(open.assignment));
        });
      };
      // Nothing of the solution's may be read before root is given up.
      return flags.user
        ? checkFrom({ entry, gradingFor: rememberingGrader })
        : withHeadStart(entry, tooling, checkFrom);
    });
  },
});

/** Only `--out` needs a gradebook, and `check` runs on every save, so it is loaded only then. */
async function withBookFor(
  entry: Entry,
  { out, setup, suite }: { out?: string; setup: Setup; suite: Suite },
  use: (book?: Gradebook) => Promise<number>,
): Promise<number> {
  if (out === undefined) return use();
  const [{ withGradebook }, { worksheetOptions }] = await Promise.all([
    import("../../gradebook/index.js"),
    import("../worksheet.js"),
  ]);
  const worksheet = worksheetOptions({ out }, setup);
  const options = {
    out,
    worksheet,
    scoring: setup.scoring,
    testcases: suite.testcases,
    screen: screen(),
    note,
  };
  return withGradebook([entry], options, (book) => {
    const { id } = book.entries[0]!;
    if (book.losingAdjustments.length === 0) return use(book);
    throw new SetupError(
      `In ${out}, ${id} has adjustments, which check would undo. Use "grade" to grade them again, ` +
        "or name another folder in --out.",
    );
  });
}

function passes(
  { tests, score, maxScore }: SubmissionResult,
  minScore: number | undefined,
): boolean {
  if (tests.every((test) => test.status === "skipped")) {
    throw new SetupError(
      "No testcase can run on this solution. Point --testcases at TypeScript testcases.",
    );
  }
  // Skipped testcases may have put it out of reach.
  requireReachable(minScore, maxScore);
  return minScore === undefined ? !tests.some(didNotPass) : score! >= minScore;
}

function requireReachable(minScore: number | undefined, points: number): void {
  if (minScore === undefined || minScore <= points) return;
  throw new SetupError(
    `A pass mark of ${minScore} cannot be reached: the testcases that run are worth ` +
      `${plural(points, "point")}. Lower --min-score, which is in points and not in percent.`,
  );
}
