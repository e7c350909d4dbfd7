// Finds out which operations made a testcase fail, by trying each with the oracle standing in for the
// others. Nothing here depends on points: `charges.ts` says what the findings cost.

import { toByteString } from "../../core/bytes.js";
import { imageOf } from "../../core/machine-state.js";
import type { Operation } from "../../core/signatures.js";
import type { Answer, Call } from "../../runtime/runtime.js";
import { idealAnswer } from "../../oracle/ideal.js";
import { culpritOf, type Violation } from "../../oracle/judge.js";
import type { Lab } from "../../oracle/lab.js";
import type { StandIn } from "../../oracle/stand-in.js";
import { filesOn } from "../../oracle/world.js";
import type { TestRun } from "./plain-path.js";

const MOST_KEPT_STEPS = 2000;

/** One run of a testcase. */
export interface Attempt {
  run: TestRun;
  passed: boolean;
  standIns: StandIn[];
  /** The first call that went wrong, if it did not pass. */
  violation?: Violation;
  /** That call works on a table of the solution's own, which the oracle cannot keep up. */
  isBeyondHelp?: boolean;
}

export interface Isolated {
  /** The run that gives the verdict: the oracle answers for all that went wrong but the subject. */
  counted: Attempt;
  /** For each of those other operations that spoils the output by itself, the run that shows it. */
  mistakes: Map<Operation, Attempt>;
}

type Attempter = (standIns: StandIn[]) => Promise<Attempt>;

export async function isolate(about: Operation[], attempt: Attempter): Promise<Isolated> {
  const alone = await attempt([]);
  if (alone.passed || about.length === 0) return { counted: cutDown(alone), mistakes: new Map() };

  const chain = await standInUntilPassed(about, alone, attempt);
  const last = chain.at(-1)!;
  const attemptWithout = (unwanted: StandIn[]): Promise<Attempt> => {
    const standIns = last.standIns.filter((each) => !unwanted.includes(each));
    const known = chain[standIns.length]!;
    const isKnown = standIns.every((each, at) => each === known.standIns[at]);
    return isKnown ? Promise.resolve(known) : attempt(standIns);
  };
  const isSubject = ({ op, isSetUpOnly }: StandIn): boolean => about.includes(op) && !isSetUpOnly;

  const helped = await attemptWithout(last.standIns.filter(isSubject));
  const mistakes = new Map<Operation, Attempt>();
  for (const [at, standIn] of last.standIns.entries()) {
    if (isSubject(standIn)) continue;
    // A call that never returned spoils any testcase, and a hang is costly to repeat.
    const stopped =
      !chain[at]!.violation!.difference && chain[at]!.violation!.call.op === standIn.op;
    const trial = stopped ? chain[at]! : await attemptWithout([standIn]);
    const spoils = !trial.passed && (trial.run.problem || trial.run.stdout !== last.run.stdout);
    if (spoils && !isMadeByHelp(trial, alone)) mistakes.set(standIn.op, cutDown(trial));
  }
  return { counted: cutDown(isMadeByHelp(helped, alone) ? alone : helped), mistakes };
}

/**
 * Each run has one more stand-in than the one before, for its first wrong call. A later wrong call
 * may only be the victim of the first.
 */
async function standInUntilPassed(
  about: Operation[],
  alone: Attempt,
  attempt: Attempter,
): Promise<Attempt[]> {
  const chain = [alone];
  for (let last = alone; last.violation && !last.isBeyondHelp; chain.push(last)) {
    const op = culpritOf(last.violation);
    if (op === "formatDisk") break;
    const { call } = last.violation;
    const isSetUpOnly = about.includes(op) && call.op === op && call.isSetUp === true;
    const isNew = last.standIns.every(
      (each) => each.op !== op || (each.isSetUpOnly && !isSetUpOnly),
    );
    if (!isNew) break;
    last = await attempt([...last.standIns, { op, isSetUpOnly }]);
  }
  return chain;
}

/**
 * True if the call that went wrong beside the oracle was right without it. Operations may lean on each
 * other: a write can count on a block that its own create took, and the oracle's does not.
 */
function isMadeByHelp({ run, violation }: Attempt, alone: Attempt): boolean {
  const own = violation?.sound && alone.run.steps[violation.index];
  if (!own) return false;
  const { index, call, before, stateBefore, expected } = violation;
  const effectOf = (made: Call, answer?: Answer): string | undefined =>
    answer && describeEffect(made, answer, before.lab);
  const right = effectOf(call, idealAnswer(stateBefore, before, call, expected));
  return (
    effectOf(own.call, own.answer) === right && effectOf(call, run.steps[index]?.answer) !== right
  );
}

/** What a caller gets out of a call, whichever blocks and inodes it went through. */
function describeEffect(call: Call, { result, buffer, state }: Answer, lab: Lab): string {
  const files = [...filesOn(imageOf(state), lab)].map(([name, { contents }]) => [name, contents]);
  const hadHandle = "handle" in call && call.handle >= 0;
  const returned = "name" in call ? Math.min(result, 0) : result;
  return JSON.stringify([
    call.op,
    hadHandle,
    returned,
    buffer && toByteString(buffer),
    files.sort(),
  ]);
}

/** A run can have 20,000 steps, and a whole suite's are held until it has been scored. */
function cutDown(attempt: Attempt): Attempt {
  const { run, violation } = attempt;
  const steps = run.steps.slice(0, violation ? Math.min(violation.index + 1, MOST_KEPT_STEPS) : 0);
  return { ...attempt, run: { ...run, steps } };
}
