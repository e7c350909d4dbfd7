import { printableBytes } from "../../common/printable.js";
import type { Operation } from "../../core/signatures.js";
import type { Submission } from "../../intake/submission.js";
import type { Discovery, Language, TestResult } from "../../results/record.js";
import { labOf } from "../../spec/lab.js";
import { outlineOf } from "../../spec/outline.js";
import type { Suspect } from "../../spec/pinpoint.js";
import { type Assignment, isExpected } from "../assignment.js";
import { isLenient } from "../settings.js";
import type { Testcase } from "../suite/suite.js";
import { buildSolution, type CBuilding, type Solution } from "./build.js";
import type { CSupport } from "./c-support.js";
import { type Attempt, type Attempts, carryForward, chargeOnce } from "./carry-forward.js";
import { diffOutput } from "./diff.js";
import { attachExplanations, withoutCauses } from "./explanations.js";
import { FastPath } from "./fast-path.js";
import { notRun, type Outcome, skippedResult, testResult, totals } from "./outcomes.js";
import { Pace } from "./pace.js";
import { Runner, type TestRun } from "./plain-path.js";

const MOST_RUN_WARNINGS = 10;
const SHOWN_PRINT_BYTES = 2000;

/** Grades submissions in this process, one at a time. */
export class Grader {
  private readonly runner: Runner;
  readonly fastPath: FastPath;

  constructor(
    private readonly assignment: Assignment,
    /** Is shown each run, before its output is compared. */
    private readonly observe?: (testcase: Testcase, run: TestRun) => void,
  ) {
    this.runner = new Runner(assignment.suite);
    this.fastPath = new FastPath(this.runner, (testcase, run) => this.hasPassed(testcase, run));
  }

  /** `begun` is the submission's build, if that is under way. */
  async grade(submission: Submission, c?: CSupport, begun?: CBuilding): Promise<Outcome> {
    const { suite, settings } = this.assignment;
    const { language } = submission;
    const [build] = await Promise.all([
      buildSolution(submission, settings, c, begun),
      // The compiler has a core of its own, so this one is free.
      c && this.fastPath.foresee(suite.testcases),
    ]);
    const warnings = [...submission.warnings, ...build.warnings];
    if ("problem" in build) {
      return notRun("build-error", build.problem, {
        testcases: suite.testcases,
        language,
        warnings,
      });
    }
    try {
      const outline = outlineOf(submission, build);
      const suspect = { program: build.program, outline, limits: settings.limits };
      const { tests, runWarnings } = await this.runSuite(language, suspect);
      return {
        language,
        status: "graded",
        ...totals(tests),
        warnings: withoutCauses([...warnings, ...runWarnings], tests),
        isolation: build.isolation,
        tests,
        sanitizer: c && settings.sanitize ? await this.sanitize(submission, tests, c) : undefined,
        discoveries: await this.explore(suspect, tests),
      };
    } finally {
      await build.program.close();
    }
  }

  private async runSuite(
    language: Language,
    suspect: Suspect,
  ): Promise<{ tests: TestResult[]; runWarnings: string[] }> {
    const { testcases } = this.assignment.suite;
    const results = new Map(testcases.map((each) => [each, skippedResult(each, language)]));
    const runnable = testcases.filter((testcase) => !results.get(testcase));
    const all = await this.attemptAll(runnable, suspect.program);
    chargeOnce(all);

    const warnings = new Set<string>();
    const failed = all.flatMap(({ testcase, counted }) => {
      const { run, violation } = counted;
      this.observe?.(testcase, run);
      // A solution can put anything in a warning, a hidden testcase's calls included.
      if (!testcase.hidden) run.warnings.forEach((warning) => warnings.add(`${warning}.`));
      const test = this.resultOf(testcase, counted);
      results.set(testcase, test);
      return violation ? [{ test, run, violation }] : [];
    });
    await attachExplanations(failed, suspect);
    const tests = testcases.map((testcase) => results.get(testcase)!);
    return { tests, runWarnings: [...warnings].slice(0, MOST_RUN_WARNINGS) };
  }

  private async attemptAll(testcases: Testcase[], solution: Solution): Promise<Attempts[]> {
    const { limits, plain } = this.assignment.settings;
    const settled = plain ? undefined : await this.fastPath.runAll(testcases, solution, limits);
    const pace = new Pace(limits, testcases.length);
    const all: Attempts[] = [];
    for (const testcase of testcases) {
      const attempt = async (standIns: Operation[]): Promise<Attempt> => {
        const run =
          (standIns.length === 0 && settled?.get(testcase)) ||
          (await this.runner.run(testcase, solution, pace.limits, standIns));
        pace.note(run.fault);
        return { run, standIns, passed: this.hasPassed(testcase, run) };
      };
      all.push(await carryForward(testcase, this.runner.lab, await attempt([]), attempt));
    }
    return all;
  }

  private hasPassed(testcase: Testcase, run: TestRun): boolean {
    return !run.problem && isExpected(run.stdout, testcase, this.assignment);
  }

  private resultOf(testcase: Testcase, { run, passed, standIns }: Attempt): TestResult {
    const stoodIn = standIns.length > 0 ? standIns : undefined;
    if (passed) return { ...testResult(testcase, "passed"), stoodIn };

    const { expected, settings } = this.assignment;
    const cut = run.prints.length >= SHOWN_PRINT_BYTES ? "…" : "";
    return {
      ...testResult(testcase, run.fault?.status ?? "failed"),
      stoodIn,
      problem: run.problem,
      diff: isExpected(run.stdout, testcase, this.assignment)
        ? undefined
        : diffOutput(run.stdout, expected.get(testcase.name)!, isLenient(testcase, settings)),
      prints: run.prints ? printableBytes(run.prints.slice(0, SHOWN_PRINT_BYTES)) + cut : undefined,
    };
  }

  private async sanitize(
    submission: Submission,
    tests: TestResult[],
    c: CSupport,
  ): Promise<Outcome["sanitizer"]> {
    const { sanitize } = await import("./sanitize.js");
    return sanitize(submission, tests, { runner: this.runner, c, assignment: this.assignment });
  }

  private async explore(suspect: Suspect, tests: TestResult[]): Promise<Discovery[] | undefined> {
    const { exploreSeed: seed, lab } = this.assignment.settings;
    if (seed === undefined) return undefined;
    const { explore } = await import("../../spec/explore/explore.js");
    const named = new Set(tests.map((test) => test.explanation?.rule));
    const { findings } = await explore(suspect.program, { ...suspect, seed, lab: labOf(lab) });
    return findings.map(({ discovery }) => ({
      ...discovery,
      missedBySuite: !named.has(discovery.explanation.rule),
    }));
  }
}
