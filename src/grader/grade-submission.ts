import { printableBytes } from "../common/printable.js";
import type { Submission } from "../intake/submission.js";
import type { Discovery, TestResult } from "../results/record.js";
import { KEPT_PRINT_BYTES } from "../runtime/runtime.js";
import type { CSupport } from "./c-support.js";
import { matches } from "./compare.js";
import { diffOutput } from "./diff.js";
import { Explanations } from "./explanations.js";
import { notRun, type Outcome, skippedResult, testResult, totals } from "./outcomes.js";
import { Runner, type TestRun } from "./runner.js";
import { isLenient, type Settings } from "./settings.js";
import { buildSolution, type Solution } from "./solution.js";
import type { Expected, Suite, Testcase } from "./suite.js";

/** What every submission of a class is graded against. Plain data. */
export interface Assignment {
  suite: Suite;
  expected: Expected;
  settings: Settings;
}

const MOST_RUN_WARNINGS = 10;

/** Grades submissions in this process, one at a time. */
export class Grader {
  private readonly runner: Runner;

  constructor(
    private readonly assignment: Assignment,
    /** Is shown each run, before its output is compared. */
    private readonly observe?: (testcase: Testcase, run: TestRun) => void,
  ) {
    this.runner = new Runner(assignment.suite);
  }

  async grade(submission: Submission, c?: CSupport): Promise<Outcome> {
    const { suite, settings } = this.assignment;
    const { language } = submission;
    const [build] = await Promise.all([
      buildSolution(submission, settings, c),
      // The compiler has a core of its own, so this one is free.
      c && this.runner.foresee(suite.testcases),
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
      const { tests, runWarnings } = await this.runSuite(submission, build.program);
      return {
        language,
        status: "graded",
        ...totals(tests),
        warnings: [...warnings, ...runWarnings],
        isolation: build.isolation,
        tests,
        sanitizer: c && settings.sanitize ? await this.sanitize(submission, tests, c) : undefined,
        discoveries: await this.explore(build.program, tests),
      };
    } finally {
      await build.program.close();
    }
  }

  private async runSuite(
    { language }: Submission,
    solution: Solution,
  ): Promise<{ tests: TestResult[]; runWarnings: string[] }> {
    const { suite, settings } = this.assignment;
    const warnings = new Set<string>();
    const explanations = new Explanations();
    const results = new Map(suite.testcases.map((each) => [each, skippedResult(each, language)]));
    const runnable = suite.testcases.filter((testcase) => !results.get(testcase));

    for await (const [testcase, run] of this.runner.runAll(runnable, solution, settings.limits)) {
      this.observe?.(testcase, run);
      // A solution can put anything in a warning, a hidden testcase's calls included.
      if (!testcase.hidden) run.warnings.forEach((warning) => warnings.add(`${warning}.`));
      const test = this.assess(testcase, run);
      if (test.status !== "passed") explanations.add(test, run);
      results.set(testcase, test);
    }
    explanations.attach();
    const tests = suite.testcases.map((testcase) => results.get(testcase)!);
    return { tests, runWarnings: [...warnings].slice(0, MOST_RUN_WARNINGS) };
  }

  /** The verdict comes from the output alone. The model only explains it. */
  private assess(testcase: Testcase, run: TestRun): TestResult {
    const expected = this.assignment.expected.get(testcase.name)!;
    const lenient = isLenient(testcase, this.assignment.settings);
    const sameOutput = matches(run.stdout, expected, lenient);
    if (sameOutput && !run.problem) return testResult(testcase, "passed");

    const cut = run.prints.length >= KEPT_PRINT_BYTES ? "…" : "";
    return {
      ...testResult(testcase, run.fault?.status ?? "failed"),
      problem: run.problem,
      diff: sameOutput ? undefined : diffOutput(run.stdout, expected, lenient),
      prints: run.prints ? printableBytes(run.prints) + cut : undefined,
    };
  }

  private async sanitize(
    submission: Submission,
    tests: TestResult[],
    c: CSupport,
  ): Promise<Outcome["sanitizer"]> {
    const { sanitize } = await import("./sanitize.js");
    const { suite, settings } = this.assignment;
    const ended = suite.testcases.filter((_, index) => !/timeout|limit/.test(tests[index]!.status));
    return sanitize(submission, ended, { runner: this.runner, c, limits: settings.limits });
  }

  private async explore(solution: Solution, tests: TestResult[]): Promise<Discovery[] | undefined> {
    const { exploreSeed: seed, limits } = this.assignment.settings;
    if (seed === undefined) return undefined;
    const { explore } = await import("../spec/explore/explore.js");
    const named = new Set(tests.map((test) => test.explanation?.rule));
    const { findings } = await explore(solution, { seed, limits });
    return findings.map(({ discovery }) => ({
      ...discovery,
      missedBySuite: !named.has(discovery.explanation.rule),
    }));
  }
}
