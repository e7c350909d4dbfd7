// Decides what is shown of a failure. The terminal, the pages and the CI formats only lay it out.
// It has no Node imports, because the class report runs it in the browser.

import { plural } from "../common/words.js";
import type {
  Diff,
  Finding,
  SourceFile,
  SourceLocation,
  SubmissionResult,
  TestResult,
} from "./record.js";
import type {
  CallPath,
  CallPrints,
  Change,
  Discovery,
  DiskCall,
  Explanation,
  Replay,
  TrailStep,
} from "./record-findings.js";
import { changesBeforeLast } from "./replay.js";
import { failuresByCause, formatPoints, groupOf, pointsLost, seenIn } from "./summary.js";

/** What went wrong in one run of a solution. */
export interface FailureView {
  /** The first wrong call, or else why the run stopped. Absent if only the output is known. */
  message?: string;
  /** The line of the solution to look at. */
  location?: SourceLocation;
  /** What happened on that line, in a sentence that names the line. */
  blame?: string;
  /** The statements that led there, in the order in which they ran. */
  trail?: TrailView[];
  /** Every statement of the wrong call. */
  path?: PathView;
  /** `hint` is empty if there is none. */
  rule?: { name: string; statement: string; hint: string };
  /** Why the run stopped, if it went on after the first wrong call. */
  laterHalt?: Finding;
  /** Says that the grader stood in, or that this testcase pays for a mistake in another. */
  credit?: string;
  diff?: Diff;
  prints: PrintsView[];
  /** The disk calls that the wrong call made. `call` is its number. */
  diskCalls?: { call: number; calls: DiskCall[] };
  replay?: Replay;
  /** True if the operation has not been written, so that there is nothing to debug. */
  isUnwritten: boolean;
}

export interface TrailView extends TrailStep {
  /** True on the line of `location`. */
  isBlamed: boolean;
}

export interface PathView extends CallPath, Pick<Replay, "layout"> {
  /** The wrong call's number. */
  call: number;
  /** What takes a formatted disk to where that call began. */
  before: Change[];
}

/** What the solution printed in one call, or in the whole run if `call` is absent. */
export interface PrintsView extends Partial<CallPrints> {
  text: string;
  inWrongCall: boolean;
}

export interface FailedTestView extends FailureView {
  /** The testcase that lost its points. */
  test: Pick<TestResult, "name" | "title" | "hidden" | "status">;
  /** The testcase whose calls are described. It is another one if `test` pays for its mistake. */
  seenIn: Pick<TestResult, "name" | "title" | "hidden">;
}

export interface FailureGroup {
  failures: FailedTestView[];
  /** Such as "up to 3 points in 2 testcases". A second bug may hide behind the first. */
  cost: string;
}

/** The failures that one bug causes, the simplest first. */
export interface CauseView extends FailureGroup {
  /** The one of `failures` to show in full. */
  lead: FailedTestView;
}

/** The failures of all the operations that are not written yet. */
export interface UnwrittenView extends FailureGroup {
  /** In the suite's order, which is the order to write them in. */
  operations: string[];
  /** The failures of the first of `operations`. */
  next: CauseView;
}

export interface FailuresView {
  /** The bugs in code that is written. The first is the one to fix first. */
  causes: CauseView[];
  unwritten?: UnwrittenView;
  /** Hidden testcases, of which the reader may know only the title and the verdict. */
  secret: FailureGroup;
}

/** Pass it `forStudent(submission)` for a student: it shows all that it is given. */
export function viewFailures(submission: SubmissionResult): FailuresView {
  const causes = failuresByCause(submission);
  const isSecret = (tests: TestResult[]): boolean => tests.every(isRedacted);
  const shown = causes.filter((tests) => !isSecret(tests)).map(viewCause);
  const stubs = shown.filter(({ lead }) => lead.isUnwritten);
  return {
    causes: shown.filter(({ lead }) => !lead.isUnwritten),
    unwritten: stubs.length > 0 ? viewUnwritten(stubs, submission.tests) : undefined,
    secret: viewGroup(causes.filter(isSecret).flat()),
  };
}

function viewUnwritten(stubs: CauseView[], suite: TestResult[]): UnwrittenView {
  const names = new Set(stubs.flatMap(({ failures }) => failures.map(({ test }) => test.name)));
  const tests = suite.filter(({ name }) => names.has(name));
  const operations = tests.map(({ name, explanation }) => explanation!.operation ?? groupOf(name));
  return {
    ...viewGroup(tests),
    operations: [...new Set(operations)],
    next: stubs.find(({ failures }) => failures.some(({ test }) => test.name === tests[0]!.name))!,
  };
}

/** Such as "Not written yet: read, seek (up to 24 points in 10 testcases)." */
export function describeUnwritten({ operations, cost }: UnwrittenView): string {
  return `Not written yet: ${operations.join(", ")} (${cost}).`;
}

function isRedacted({ hidden, explanation, problem, diff, chargedFor }: TestResult): boolean {
  return hidden && !explanation && !problem && !diff && !chargedFor;
}

function viewCause(tests: TestResult[]): CauseView {
  const { failures, cost } = viewGroup(tests);
  return { failures, cost, lead: failures.find(({ replay }) => replay) ?? failures[0]! };
}

function viewGroup(tests: TestResult[]): FailureGroup {
  const lost = Number(formatPoints(pointsLost(tests)));
  return {
    failures: tests.map(viewFailedTest),
    cost: `up to ${plural(lost, "point")} in ${plural(tests.length, "testcase")}`,
  };
}

export function viewFailedTest(test: TestResult): FailedTestView {
  const { explanation, problem, diff, prints } = test;
  const wholeRun = prints ? [{ text: prints, inWrongCall: false }] : [];
  const common = { test, seenIn: seenIn(test), credit: describeCredit(test) };
  if (!explanation) {
    const { message, location } = problem ?? {};
    return { ...common, message, location, diff, prints: wholeRun, isUnwritten: false };
  }
  // If the run stopped in the wrong call itself, the explanation has said so already.
  const halt = problem?.call === explanation.call ? problem : undefined;
  const view = viewExplanation(explanation, halt?.location);
  return {
    ...common,
    ...view,
    laterHalt: halt ? undefined : problem,
    // The diff of a run that stopped there, or of an unwritten operation, only lists what is missing.
    diff: halt || view.isUnwritten ? undefined : diff,
    prints: explanation.prints ? view.prints : wholeRun,
  };
}

export function viewDiscovery({ explanation, location }: Discovery): FailureView {
  return viewExplanation(explanation, location);
}

function viewExplanation(explanation: Explanation, haltedAt?: SourceLocation): FailureView {
  const { rule, statement, hint, call, message, location, blame, diskCalls, replay } = explanation;
  const { trail, path } = explanation;
  const isBlamed = (at?: SourceLocation): boolean =>
    at?.file === location?.file && at?.line === location?.line;
  // A disk call that only saved the mistake must not compete with the statement that made it.
  const withOneCulprit = (each: DiskCall): DiskCall =>
    !trail || isBlamed(each.location) ? each : { ...each, blamed: undefined };
  return {
    message,
    location: location ?? haltedAt,
    blame,
    trail: trail?.map((step) => ({
      ...step,
      isBlamed: isBlamed(step),
    })),
    path: path &&
      replay && { ...path, call, before: changesBeforeLast(replay), layout: replay.layout },
    rule: { name: rule, statement, hint },
    prints: (explanation.prints ?? []).map((each) => ({
      ...each,
      inWrongCall: each.call === call,
    })),
    diskCalls: diskCalls && { call, calls: diskCalls.map(withOneCulprit) },
    replay,
    isUnwritten: rule === "run.unwritten",
  };
}

/** Says in how many passed testcases the grader stood in for a broken operation, if in any. */
export function describeStandIns(tests: TestResult[]): string | undefined {
  const helped = tests.filter(({ status, stoodIn }) => status === "passed" && stoodIn);
  if (helped.length === 0) return undefined;
  const operations = [...new Set(helped.flatMap(({ stoodIn }) => stoodIn!))].join(", ");
  return (
    `The grader stood in for your ${operations} in ${plural(helped.length, "testcase")} about ` +
    "something else, which then passed. A mistake costs only its own operation's points."
  );
}

/** What there is to say of one testcase's partial credit, if anything. */
export function describeCredit({ title, stoodIn, chargedFor }: TestResult): string | undefined {
  if (!chargedFor) return stoodIn && `The grader stood in for your ${stoodIn.join(", ")}.`;
  const { operation } = chargedFor;
  return (
    `Your ${operation} went wrong in "${chargedFor.title}", though not in a testcase of its own. ` +
    `So it loses its cheapest, "${title}".`
  );
}

/** A line of the solution, without its indentation. */
export function codeAt({ file, line }: SourceLocation, files?: SourceFile[]): string | undefined {
  const source = files?.find(({ path }) => path === file);
  return source?.text.split("\n")[line - 1]?.trim().replaceAll("\t", " ");
}

/** Beside its line, a phrase need not quote the whole condition or statement again. */
export function withoutRepeat(what: string, code: string): string {
  const [, quoted, rest] = /^`([^`]+)` (?:was ((?:true|false).*)|ran)$/.exec(what) ?? [];
  if (!quoted) return what;
  if (!rest) return code.startsWith(quoted.replace(/…$/, "")) ? "" : what;
  return [`(${quoted})`, `; ${quoted};`].some((whole) => code.includes(whole)) &&
    !/&&|\|\|/.test(code)
    ? rest
    : what;
}
