// Searches for broken rules: random walks against the oracle, each finding shrunk to a few calls.

import type { Discovery, Limits } from "../../results/record.js";
import type { Program, Run } from "../../runtime/runtime.js";
import type { Violation } from "../judge.js";
import type { Lab } from "../lab.js";
import type { Outline } from "../outline.js";
import { pinpoint, withPlainCause } from "../pinpoint.js";
import type { Move } from "./moves.js";
import { shrink } from "./shrink.js";
import { aim, intentsFrom } from "./steering.js";
import { type WrongCall, Walk } from "./walk.js";

export const DEFAULT_CALLS = 20_000;

export interface ExploreOptions {
  seed: number;
  limits: Limits;
  lab: Lab;
  outline: Outline;
  /** The budget. It is a count, not a time, so that a seed repeats on any machine. */
  calls?: number;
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

/** What a walk costs the budget besides its calls, by how it ended. */
const COSTS = { finished: 3, crashed: 20, limit: 1000, timeout: 1000 };
/** Shrinking may show that a wrongCall was really another rule's. Its own then gets another chance. */
const MOST_TRIES = 2;
const MOST_SHRINK_RUNS = 600;
/** Each of these costs a whole time limit. */
const MOST_SHRINK_RUNAWAYS = 8;
const READABLE_STEPS = 10;

export async function explore(
  program: Program,
  options: ExploreOptions,
): Promise<{ findings: Found[]; calls: number }> {
  const search = new Search(program, options);
  const tried = new Map<string, number>();
  const findings = new Map<string, Found>();
  let [spent, calls] = [0, 0];

  for (const intents of intentsFrom(options.seed, options.lab)) {
    if (spent >= (options.calls ?? DEFAULT_CALLS)) break;
    const { walk, run } = await search.walk((current) => {
      intents.forEach((intent, id) =>
        aim(intent, current, id).forEach((move) => current.make(move)),
      );
    });
    calls += run.steps.length;
    spent += run.steps.length + COSTS[run.halt?.status ?? "finished"];

    for (const wrongCall of walk.wrongCalls) {
      const key = keyOf(wrongCall.violation);
      const tries = tried.get(key) ?? 0;
      const mayImprove = findings.get(key)?.tangled && wrongCall === walk.wrongCalls[0];
      const mostTries = mayImprove ? MOST_TRIES + 1 : findings.has(key) ? 0 : MOST_TRIES;
      if (tries >= mostTries) continue;
      tried.set(key, tries + 1);
      const finding = await search.pinDown(wrongCall);
      if (!finding) continue;
      const known = findings.get(keyOf(finding.violation));
      if (!known || (known.tangled && !finding.tangled))
        findings.set(keyOf(finding.violation), finding);
    }
  }
  return { findings: [...findings.values()], calls };
}

/** One finding for each rule. Crashes and hangs in different operations are different bugs. */
function keyOf({ rule, call }: Violation): string {
  return rule.startsWith("run.") ? `${rule} ${call.op}` : rule;
}

/** The circumstances that point to a particular rule may go; the mistake itself must stay. */
function isSameMistake(found: Violation, original: Violation): boolean {
  if (keyOf(found) === keyOf(original)) return true;
  return original.rule !== original.plainRule && found.plainRule === original.plainRule;
}

class Search {
  /** A walk is much shorter than the limit allows for. A finding is confirmed at the full limit. */
  private quickLimits: Limits;

  constructor(
    private readonly program: Program,
    private readonly options: ExploreOptions,
  ) {
    this.quickLimits = { ...options.limits, cpuSeconds: options.limits.cpuSeconds / 10 };
  }

  async walk(
    steer: (walk: Walk) => void,
    limits = this.quickLimits,
  ): Promise<{ walk: Walk; run: Run }> {
    let walk!: Walk;
    const run = await this.program.run(
      (perform) =>
        steer((walk = new Walk(perform, this.options.lab, this.options.strict ?? false))),
      limits,
    );
    if (run.halt) {
      const call = run.unanswered ?? { op: "formatDisk" };
      walk.wrongCall(walk.judge.observeHalt(call, run.halt));
    }
    return { walk, run };
  }

  /** Shrinks a wrongCall and confirms it. Undefined if the solution was only slow. */
  async pinDown(wrongCall: WrongCall): Promise<Found | undefined> {
    const sameIn = (walk: Walk): WrongCall | undefined =>
      walk.wrongCalls.find(({ violation }) => isSameMistake(violation, wrongCall.violation));

    let [runs, runaways] = [0, 0];
    const fails = async (moves: Move[], spelledOut: boolean): Promise<Move[] | undefined> => {
      if (runs++ >= MOST_SHRINK_RUNS || runaways >= MOST_SHRINK_RUNAWAYS) return undefined;
      const { walk, run } = await this.replay(moves);
      if (run.halt && run.halt.status !== "crashed") runaways++;
      const again = sameIn(walk);
      return spelledOut ? again?.plainMoves : again?.moves;
    };

    let moves = await shrink(wrongCall.moves, (candidate) => fails(candidate, false));
    // A fill that only happened to hold the wrong call reads better as the few calls that matter.
    const plain = moves.at(-1)?.op === "fill" ? await fails(moves, true) : undefined;
    const shrunk = plain && (await shrink(plain, (candidate) => fails(candidate, true)));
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
      explanation: explanation!,
      steps: walk.steps,
      seed: this.options.seed,
      location: explanation!.location,
    };
    return {
      discovery,
      run,
      violation: confirmed.violation,
      tangled: confirmed !== walk.wrongCalls[0],
    };
  }

  private replay(moves: Move[], limits?: Limits): Promise<{ walk: Walk; run: Run }> {
    return this.walk((walk) => moves.forEach((move) => walk.make(move)), limits);
  }
}
