import { SetupError } from "../../common/errors.js";
import { plural } from "../../common/words.js";
import type { Gradebook } from "../../gradebook/index.js";
import { scoreAll } from "../../gradebook/score.js";
import { gradeEntries } from "../../grader/class/entries.js";
import { openAssignment } from "../../grader/class/open-assignment.js";
import { cachingGrader } from "../../grader/solution/plan-cache.js";
import type { Suite } from "../../grader/suite/suite.js";
import { openSubmission } from "../../intake/index.js";
import type { Entry } from "../../intake/submission.js";
import type { SubmissionResult } from "../../results/record.js";
import { forStudents } from "../../results/redact.js";
import { didNotPass, sumPoints } from "../../results/summary.js";
import { startUnoptimised } from "../../runtime/ts/engine-module.js";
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
import type { Checker } from "../watch.js";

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
    const minScore = flags.minScore ?? setup.config.minScore;

    const openSuite: Checker["openSuite"] = async () => {
      const suite = await announceSuite(setup);
      requireReachable(minScore, sumPoints(suite.testcases.map(({ points }) => points)));
      const settings = { ...setup.settings, warnsOfUnsetMemory: true };
      return openAssignment({ suite, settings, note });
    };

    const check: Checker["check"] = async (entry, open, grading, outdated) => {
      using book = await openBookFor(entry, flags.out, setup, open.assignment.suite);
      book?.requireRoomFor(open.run);
      // The solution's files are first read in `gradeEntries`, so root never reads them.
      if (flags.user) await (await import("../become-user.js")).becomeUser(flags.user, open.c);
      const graded = await gradeEntries(book?.entries ?? [entry], open, { grading });
      outdated?.throwIfAborted();

      const results = book?.score(graded) ?? scoreAll(graded, setup.scoring);
      const shown = flags.showHidden ? results : forStudents(results);
      await deliver(shown, flags, "student", book && (() => book.save(shown)));
      requireAllGraded(results);
      return passes(graded.submissions[0]!, minScore) ? 0 : 1;
    };

    if (flags.watch) {
      const { watch } = await import("../watch.js");
      return await watch(flags.submission, setup.folders, { openSuite, check });
    }
    const entry = await openSubmission(flags.submission);
    startUnoptimised();
    await using open = await openSuite();
    return await check(entry, open, cachingGrader(open.assignment));
  },
});

/** Only `--out` needs a gradebook, and `check` runs on every save, so it is loaded only then. */
async function openBookFor(
  entry: Entry,
  out: string | undefined,
  setup: Setup,
  suite: Suite,
): Promise<Gradebook | undefined> {
  if (out === undefined) return undefined;
  const { openGradebook } = await import("../../gradebook/index.js");
  const { worksheetOptions } = await import("../worksheet.js");
  const book = await openGradebook([entry], {
    out,
    worksheet: worksheetOptions({ out }, setup),
    scoring: setup.scoring,
    testcases: suite.testcases,
    screen: screen(),
    note,
  });
  const lost = book.losingMarks.length > 0 ? "a mark" : "adjustments";
  if (book.losingAdjustments.length + book.losingMarks.length === 0) return book;
  book[Symbol.dispose]();
  throw new SetupError(
    `In ${out}, ${book.entries[0]!.id} has ${lost}, which check would undo. Use "grade" to grade them again, ` +
      "or name another folder in --out.",
  );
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
  // Skipped testcases may have put the pass mark out of reach.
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
