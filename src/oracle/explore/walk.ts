import { plural } from "../../common/words.js";
import { MAX_OPEN_FILES, NUM_INODES } from "../../core/layout.js";
import { returnsValue } from "../../core/signatures.js";
import { describeCall } from "../../runtime/describe.js";
import type { Answer, Call } from "../../runtime/runtime.js";
import { Judge, type Violation } from "../judge.js";
import type { Lab } from "../lab.js";
import { expectationFor, placeOf } from "../expectation.js";
import { freeBlocks, type World } from "../world.js";
import { callFor, type Fill, type Move, movesOf } from "./moves.js";

export interface WrongCall {
  violation: Violation;
  /** The moves up to the one that went wrong: as they were chosen, and with every fill spelled out. */
  moves: Move[];
  plainMoves: Move[];
}

/** One sequence of moves on a fresh disk, judged as it goes. */
export class Walk {
  readonly judge: Judge;
  readonly wrongCalls: WrongCall[] = [];
  /** The number that the solution gave each handle, by id. Closed ones stay, for `--strict`. */
  readonly handles = new Map<number, number>();
  readonly closed = new Set<number>();
  private readonly moves: Move[] = [];
  private readonly plainMoves: Move[] = [];
  private readonly words: (() => string)[] = [];
  /** The rule that a step broke, by its index. */
  private readonly broken = new Map<number, string>();

  constructor(
    private readonly perform: (call: Call) => Answer,
    lab: Lab,
    readonly strict: boolean,
  ) {
    this.judge = new Judge(lab, { strict });
  }

  get world(): World {
    return this.judge.world;
  }

  /** The moves so far, in words. An earlier mistake is marked, since later steps build on it. */
  get steps(): string[] {
    return this.words.map((say, index) => {
      const rule = index < this.words.length - 1 && this.broken.get(index);
      return rule ? `${say()} (already breaks ${rule})` : say();
    });
  }

  /** A move that no longer applies, or that the handout leaves open, is passed over. */
  make(move: Move): void {
    if (move.op === "fill") return this.fill(move);
    const call = this.callFor(move);
    if (!call) return;
    this.moves.push(move);
    this.makeStep(move, call);
  }

  wrongCall(violation: Violation): void {
    this.wrongCalls.push({ violation, moves: [...this.moves], plainMoves: [...this.plainMoves] });
  }

  /** A call of a fill that goes wrong, or never returns, stays in the words as a step of its own. */
  private fill(fill: Fill): void {
    let run: { first: number; last: number; after: World } | undefined;
    for (const move of movesOf(fill, () => this.world)) {
      const call = this.callFor(move);
      if (!call) return;
      if (this.moves.at(-1) !== fill) this.moves.push(fill);
      if (!this.makeStep(move, call)) {
        run = undefined;
        continue;
      }
      const reached = { last: this.plainMoves.length, after: this.world };
      const folded = run ? Object.assign(run, reached) : { first: reached.last, ...reached };
      this.words.splice(run ? -2 : -1, 2, () => {
        return `${describeFill(fill, folded.after)} (calls ${folded.first} to ${folded.last})`;
      });
      run = folded;
    }
  }

  /** Returns false if the call went wrong. */
  private makeStep(move: Exclude<Move, Fill>, call: Call): boolean {
    const { world } = this;
    let returned = "";
    this.words.push(() => describeCall(call) + placeOf(world, call) + returned);
    const earlier = this.wrongCalls.length;
    const result = this.makeCall(move, call);
    if (returnsValue(call)) returned = ` returns ${result}`;
    const rule = this.wrongCalls[earlier]?.violation.rule;
    if (rule) this.broken.set(this.words.length - 1, rule);
    return !rule;
  }

  private callFor(move: Exclude<Move, Fill>): Call | undefined {
    const { world } = this;
    const needsHandle = "id" in move && move.op !== "open";
    const handle = needsHandle ? this.handles.get(move.id) : 0;
    if (this.judge.lost || handle === undefined) return undefined;
    const call = callFor(move, handle, world);
    if (this.strict) return call;
    if (needsHandle && this.closed.has(move.id)) return undefined;
    const expected = expectationFor(world, call);
    return expected.silent || expected.after.orphans > 0 ? undefined : call;
  }

  private makeCall(move: Exclude<Move, Fill>, call: Call): number {
    this.plainMoves.push(move);
    const answer = this.perform(call);
    if (move.op === "open" && (answer.result >= 0 || this.strict)) {
      this.handles.set(move.id, answer.result | 0);
      this.closed.delete(move.id);
    }
    if (move.op === "close") this.closed.add(move.id);
    const violation = this.judge.observe({ call, answer });
    if (violation) this.wrongCall(violation);
    return answer.result;
  }
}

function describeFill({ what, name }: Fill, after: World): string {
  const left = (count: number, noun: string): string =>
    count === 0
      ? `no ${noun} is free`
      : `${plural(count, noun)} ${count === 1 ? "is" : "are"} free`;
  switch (what) {
    case "inodes":
      return `create empty files until ${left(NUM_INODES - after.files.size, "inode")}`;
    case "blocks":
      return `fill the disk with other files until ${left(freeBlocks(after), "block")}`;
    case "handles":
      return `open "${name}" until ${left(MAX_OPEN_FILES - after.handles.size, "handle")}`;
  }
}
