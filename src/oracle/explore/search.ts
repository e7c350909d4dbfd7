// Runs moves on the plain path with the oracle judging, and turns a wrong call into a short finding.

import type { Limits } from "../../results/record.js";
import type { Discovery } from "../../results/record-findings.js";
import type { Program, Run, Script } from "../../runtime/runtime.js";
import type { Violation } from "../judge.js";
import type { Lab } from "../lab.js";
import type { Outline } from "../outline.js";
import { pinpoint, withPlainCause } from "../pinpoint.js";
import type { Move } from "./moves.js";
import { shrink } from "./shrink.js";
import { type WrongCall, Walk } from "./walk.js";

export interface SearchOptions {
  seed: number;
  limits: Limits;
  lab: Lab;
  outline: Outline;
  strict?: boolean;
}

export interface Found {
  discovery: Discovery;
  /** The shortest run that shows it. */
  run: Run;
  violation: Violation;
  /** It builds on an earlier mistake in the same run, and so gives way to one that does not. */
  tangled: boolean;
}

const MOST_SHRINK_RUNS = 600;
/** Each of these costs a whole time limit. */
const MOST_SHRINK_RUNAWAYS = 8;
const MOST_SHRINK_CALLS = 30_000;
const READABLE_STEPS = 10;
/** The limits are meant for a testcase, which makes no more calls than this. */
const USUAL_CALLS = 1000;
const SHOWN_STEPS = 40;

const ONLY_WITH = {
  "unset-memory":
    "This shows when memory that was never set holds a pattern, and not the grader's zeros. So a variable, an array or memory from malloc is used before it is set, or a function ends without its return.",
  sanitizers: "Without the sanitizers it may go unnoticed, or crash.",
};

/** One finding for each rule. Crashes and hangs in different operations are different bugs. */
export function keyOf({ rule, call }: Violation): string {
  return rule.startsWith("run.") ? `${rule} ${call.op}` : rule;
}

/** The circumstances that point to a particular rule may go; the mistake itself must stay. */
function isSameMistake(found: Violation, original: Violation): boolean {
  if (keyOf(found) === keyOf(original)) return true;
  return original.rule !== original.plainRule && found.plainRule === original.plainRule;
}

export class Search {
  /** A walk is much shorter than the limit allows for. A finding is confirmed at the full limit. */
  private quickLimits: Limits;

  constructor(
    readonly program: Program,
    private readonly options: SearchOptions,
    /** What the program was built with, if it is not the one that is graded. */
    readonly needs?: Discovery["needs"],
  ) {
    this.quickLimits = { ...options.limits, cpuSeconds: options.limits.cpuSeconds / 10 };
  }

  async walk(
    steer: (walk: Walk) => void,
    limits = this.quickLimits,
  ): Promise<{ walk: Walk; run: Run }> {
    let walk!: Walk;
    const script: Script = (perform) =>
      steer((walk = new Walk(perform, this.options.lab, this.options.strict ?? false)));
    script.isFinite = true;
    const run = await this.program.run(script, limits);
    // A small leak or a debug print breaks no rule, though it adds up over a long walk.
    if (run.halt && (run.halt.status !== "limit" || run.steps.length <= USUAL_CALLS)) {
      const call = run.unanswered ?? { op: "formatDisk" };
      walk.wrongCall(walk.judge.observeHalt(call, run.halt));
    }
    return { walk, run };
  }

  /** Shrinks a wrongCall and confirms it. Undefined if the solution was only slow. */
  async pinDown(wrongCall: WrongCall): Promise<Found | undefined> {
    const sameIn = (walk: Walk): WrongCall | undefined =>
      walk.wrongCalls.find(({ violation }) => isSameMistake(violation, wrongCall.violation));

    let [runs, runaways, calls] = [0, 0, 0];
    const isSpent = (): boolean =>
      runs >= MOST_SHRINK_RUNS || runaways >= MOST_SHRINK_RUNAWAYS || calls >= MOST_SHRINK_CALLS;
    const fails = async (moves: Move[], spelledOut: boolean): Promise<Move[] | undefined> => {
      [runs, calls] = [runs + 1, calls + moves.length];
      const { walk, run } = await this.replay(moves);
      if (run.halt && run.halt.status !== "crashed") runaways++;
      const again = sameIn(walk);
      return spelledOut ? again?.plainMoves : again?.moves;
    };

    let moves = await shrink(wrongCall.moves, (candidate) => fails(candidate, false), isSpent);
    // A fill that only happened to hold the wrong call reads better as the few calls that matter.
    const plain = moves.at(-1)?.op === "fill" && !isSpent() ? await fails(moves, true) : undefined;
    const shrunk = plain && (await shrink(plain, (candidate) => fails(candidate, true), isSpent));
    if (shrunk && shrunk.length <= READABLE_STEPS) moves = shrunk;

    const { walk, run } = await this.replay(moves, this.options.limits);
    const confirmed = sameIn(walk) ?? walk.wrongCalls.at(-1);
    if (!confirmed) {
      this.quickLimits = this.options.limits;
      return undefined;
    }
    const violation = withPlainCause(confirmed.violation, this.options.outline);
    const [explanation] = await pinpoint([{ run, violation, inFull: true }], {
      ...this.options,
      program: this.program,
    });
    const discovery = {
      explanation: {
        ...explanation!,
        message: explanation!.message + (this.needs ? ` ${ONLY_WITH[this.needs]}` : ""),
      },
      steps: abridged(walk.steps),
      seed: this.options.seed,
      location: explanation!.location,
      needs: this.needs,
    };
    return {
      discovery,
      run,
      violation: confirmed.violation,
      tangled: confirmed !== walk.wrongCalls[0],
    };
  }

  replay(moves: Move[], limits = this.quickLimits): Promise<{ walk: Walk; run: Run }> {
    const cpuSeconds = limits.cpuSeconds * Math.max(1, moves.length / USUAL_CALLS);
    return this.walk((walk) => moves.forEach((move) => walk.make(move)), { ...limits, cpuSeconds });
  }
}

function abridged(steps: string[]): string[] {
  if (steps.length <= SHOWN_STEPS) return steps;
  const kept = SHOWN_STEPS / 4;
  return [...steps.slice(0, kept), `${steps.length - 2 * kept} more steps`, ...steps.slice(-kept)];
}
