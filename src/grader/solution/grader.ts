import { printableBytes } from "../../common/printable.js";
import type { Submission } from "../../intake/submission.js";
import type { Language, TestResult } from "../../results/record.js";
import { didNotPass } from "../../results/summary.js";
import { labOf } from "../../oracle/lab.js";
import { outlineOf } from "../../oracle/outline.js";
import type { BuiltSolution } from "../../oracle/pinpoint.js";
import type { StandIn } from "../../oracle/stand-in.js";
import { type Assignment, isExpected } from "../assignment.js";
import { isLenient } from "../settings.js";
import type { Testcase } from "../suite/suite.js";
import { buildSolution, type CBuilding, type Solution } from "./build.js";
import type { CSupport } from "./c-support.js";
import { withCharges } from "./charges.js";
import { diffOutput } from "./diff.js";
import {
  attachExplanations,
  type Failed,
  type Sighting,
  simplestOfEach,
  withoutCauses,
} from "./explanations.js";
import { FastPath } from "./fast-path.js";
import { type Attempt, isolate, type Isolated } from "./isolate.js";
import { notRun, type Outcome, skippedResult, testResult, totals } from "./outcomes.js";
import { Runner, type TestRun } from "./plain-path.js";
import { Trials } from "./trials.js";
import type { SecondLook } from "./unset-memory.js";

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
      c && this.fastPath.makePlans(suite.testcases),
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
      const built = { program: build.program, outline, limits: settings.limits };
      const { tests, runWarnings } = await this.runSuite(language, built);
      if (c) runWarnings.push(...(await this.warnOfUnsetMemory(submission, tests, c)));
      return {
        language,
        status: "graded",
        ...totals(tests),
        warnings: withoutCauses([...warnings, ...runWarnings], tests, outline),
        isolation: build.isolation,
        tests,
        sanitizer: c && settings.sanitize ? await this.sanitize(submission, tests, c) : undefined,
        ...(await this.explore(submission, built, tests, c)),
      };
    } finally {
      await build.program.close();
    }
  }

  private async runSuite(
    language: Language,
    built: BuiltSolution,
  ): Promise<{ tests: TestResult[]; runWarnings: string[] }> {
    const { testcases } = this.assignment.suite;
    const results = new Map(testcases.map((each) => [each, skippedResult(each, language)]));
    const runnable = testcases.filter((testcase) => !results.get(testcase));
    const all = await this.isolateAll(runnable, built.program);

    const warnings = new Set<string>();
    const failed: Failed[] = [];
    const sightings: Sighting[] = [];
    for (const [testcase, { counted, mistakes }] of all) {
      const { run, violation } = counted;
      this.observe?.(testcase, run);
      // A solution can put anything in a warning, a hidden testcase's calls included.
      if (!testcase.hidden) run.warnings.forEach((warning) => warnings.add(`${warning}.`));
      const test = this.resultOf(testcase, counted);
      results.set(testcase, test);
      if (violation) failed.push({ explained: test, test, run, violation });
      for (const [operation, { run, violation }] of mistakes) {
        const mistake = { operation };
        (test.mistakes ??= []).push(mistake);
        if (violation) sightings.push({ explained: mistake, test, run, violation });
      }
    }
    if (!this.assignment.settings.scoresOnly) {
      await attachExplanations(failed, built);
      await attachExplanations(simplestOfEach(sightings), built);
    }
    const tests = withCharges([...results.values()] as TestResult[], testcases);
    return { tests, runWarnings: [...warnings].slice(0, MOST_RUN_WARNINGS) };
  }

  private async isolateAll(
    testcases: Testcase[],
    solution: Solution,
  ): Promise<Map<Testcase, Isolated>> {
    const { limits } = this.assignment.settings;
    const settled = await this.fastPath.runAll(testcases, solution, limits);
    const trials = new Trials(this.runner, solution, {
      limits,
      fastPath: this.fastPath,
      hasPassed: (testcase, run) => this.hasPassed(testcase, run),
    });
    const all = new Map<Testcase, Isolated>();
    for (const testcase of testcases) {
      const attempt = (standIns: StandIn[]): Promise<Attempt> =>
        trials.attempt(testcase, standIns, standIns.length > 0 ? undefined : settled.get(testcase));
      all.set(testcase, await isolate(testcase.about, attempt));
    }
    return all;
  }

  private hasPassed(testcase: Testcase, run: TestRun): boolean {
    return !run.problem && isExpected(run.stdout, testcase, this.assignment);
  }

  private resultOf(testcase: Testcase, { run, passed, standIns, violation }: Attempt): TestResult {
    const stoodIn = standIns.length > 0 ? standIns.map(({ op }) => op) : undefined;
    if (passed) return { ...testResult(testcase, "passed"), stoodIn };

    const { expected, settings } = this.assignment;
    const cut = run.prints.length >= SHOWN_PRINT_BYTES ? "…" : "";
    // Another operation may crash on what the first wrong call left, such as a handle of -1.
    const isVictim =
      violation?.difference &&
      testcase.about.length > 0 &&
      !testcase.about.some((op) => op === run.unanswered?.op);
    return {
      ...testResult(testcase, run.halt && !isVictim ? run.halt.status : "failed"),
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
    return sanitize(submission, tests, this.secondLook(c));
  }

  private async warnOfUnsetMemory(
    submission: Submission,
    tests: TestResult[],
    c: CSupport,
  ): Promise<string[]> {
    const { warnsOfUnsetMemory, sanitize } = this.assignment.settings;
    if (!warnsOfUnsetMemory || sanitize || tests.some(didNotPass)) return [];
    const { unsetMemoryWarnings } = await import("./unset-memory.js");
    return unsetMemoryWarnings(submission, tests, this.secondLook(c));
  }

  private secondLook(c: CSupport): SecondLook {
    return { runner: this.runner, fastPath: this.fastPath, c, assignment: this.assignment };
  }

  private async explore(
    submission: Submission,
    built: BuiltSolution,
    tests: TestResult[],
    c?: CSupport,
  ): Promise<Pick<Outcome, "discoveries" | "sweep">> {
    const { exploreSeed: seed, exploreCalls: calls, lab } = this.assignment.settings;
    if (seed === undefined) return {};
    const { exploreSolution } = await import("./explore-solution.js");
    const named = new Set(tests.map((test) => test.explanation?.rule));
    const options = { ...built, seed, calls, lab: labOf(lab) };
    const { findings, sweep } = await exploreSolution(
      submission,
      built.program,
      options,
      c?.toolchain,
    );
    const discoveries = findings.map(({ discovery }) => ({
      ...discovery,
      missedBySuite: !named.has(discovery.explanation.rule),
    }));
    return { discoveries, sweep };
  }
}
