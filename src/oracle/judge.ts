// Follows a run call by call, and accepts exactly what the lab allows.

import { toByteString } from "../core/bytes.js";
import { checkConsistency } from "../core/consistency.js";
import { blockBytes, blocksOf, inspectDisk } from "../core/inspect.js";
import { NONE } from "../core/layout.js";
import { FORMATTED_STATE, handlesOf, imageOf, setHandle } from "../core/machine-state.js";
import { returnsValue } from "../core/signatures.js";
import type { Answer, Call, Halt, Step } from "../runtime/runtime.js";
import { type Blame, blame } from "./blame.js";
import { type Difference, inBuffer, inHandles, inResult, onDisk } from "./differences.js";
import { idealAnswer } from "./ideal.js";
import type { Lab } from "./lab.js";
import { type Expectation, expectationFor } from "./expectation.js";
import type { RuleName } from "./rules.js";
import { emptyWorld, filesOn, sizeOf, type World } from "./world.js";

export interface Violation extends Blame {
  /** Which call, counted from 0, and how things stood before it. */
  index: number;
  call: Call;
  before: World;
  stateBefore: Uint8Array;
  expected: Expectation;
  detail: string;
  /** What was wrong with the answer. Absent if there was none. */
  difference?: Difference;
  /** False for a halt after the oracle lost track: `before` and `expected` then say nothing. */
  sound: boolean;
  /** True if it cannot be what made later answers wrong. */
  harmless?: boolean;
  /** The operation to blame, where `rule` no longer tells. */
  culprit?: Call["op"];
  /** The rule that a wrong result breaks, while it is only presumed to come of a missing return. */
  ruleIfReturned?: string;
}

/** A handle that was never freed shows only in a later open. */
export function culpritOf({ rule, call, culprit }: Violation): Call["op"] {
  return culprit ?? (rule === "close.frees" ? "close" : call.op);
}

const HALT_RULES = { crashed: "run.crash", timeout: "run.timeout", limit: "run.limit" } as const;

const CAUSE_RULES: Record<string, RuleName> = {
  missing: "run.unwritten",
  "not-exported": "run.export",
};

export interface JudgeOptions {
  /** The reference's behaviour is required where the handout is silent. */
  strict?: boolean;
  /** The solution is known to have no table of open files but file_handle_array. */
  needsHandleArray?: boolean;
}

export class Judge {
  world: World;
  /** True once nobody can say what later calls should do. */
  lost = false;
  private state = FORMATTED_STATE;
  private index = 0;
  /** False for a solution that keeps its open files somewhere of its own. */
  private usesHandleArray = true;

  constructor(
    private readonly lab: Lab,
    private readonly options: JudgeOptions = {},
  ) {
    this.world = emptyWorld(lab);
  }

  observe({ call, answer }: Step): Violation | undefined {
    const expected = expectationFor(this.world, call, this.choiceIn(call, answer));
    const violation = this.lost ? undefined : this.check(call, expected, answer);
    this.state = answer.state;
    this.index++;
    return violation;
  }

  /** What a correct operation would answer here. Once the disk is beyond the oracle, it fails. */
  answerFor(call: Call): Answer {
    const { world, state } = this;
    if (this.lost) return idealAnswer(state, world, call, { rule: "", result: -1, after: world });
    // Like any real open, it can have only a handle that close has marked as free.
    const free = handlesOf(state).findIndex(
      ({ inode_number }, handle) => inode_number === NONE && !world.handles.has(handle),
    );
    if (call.op === "open" && free === NONE) return { result: -1, state };
    const expected = expectationFor(world, call, call.op === "open" ? free : NONE);
    const answer = idealAnswer(state, world, call, expected);
    // A testcase would take a change in the unused array for a move of the offset.
    if (!this.usesHandleArray)
      handlesOf(state).forEach((entry, at) => setHandle(answer.state, at, entry));
    return answer;
  }

  /** For the call that never got an answer. */
  observeHalt(call: Call, halt: Halt): Violation {
    const expected = expectationFor(this.world, call);
    const detail = `the solution ${halt.message}`;
    // A disk function misused in a call that had nothing to do is a missing check, not a slip.
    const shouldDoNothing = expected.result === -1 || expected.rule === "delete.missing";
    const isOnlyStrict = this.options.strict && expected.silent && !this.lost;
    const usual = CAUSE_RULES[halt.cause ?? ""] ?? HALT_RULES[halt.status];
    const rule: RuleName = isOnlyStrict ? "strict.reference" : usual;
    const blamed =
      halt.cause === "disk-misuse" && shouldDoNothing && !expected.silent && !this.lost
        ? blame(this.world, this.state, call, expected, "layout")
        : { rule, plainRule: rule };
    return this.violation(call, expected, blamed, detail);
  }

  /** A new file's inode is the one that has its name, whatever `create` returned. */
  private choiceIn(call: Call, { result, state }: Answer): number {
    if (call.op !== "create") return result;
    const taken = [...this.world.files.values()].map((file) => file.inode);
    const added = inspectDisk(imageOf(state)).files.find(({ number }) => !taken.includes(number));
    return added?.number ?? result;
  }

  private check(call: Call, expected: Expectation, answer: Answer): Violation | undefined {
    const { world } = this;
    if (expected.silent && !this.options.strict) {
      this.lost = call.op === "open" && answer.result !== -1;
      this.adopt(world, answer.state);
      return undefined;
    }
    const harmless = this.givesUpOnHandleArray(call, expected, answer);
    const difference = this.differenceIn(call, expected, answer, harmless);
    if (!difference) {
      const detail = this.options.strict ? this.departureFromReference(call, answer) : undefined;
      const blamed: Blame = { rule: "strict.reference", plainRule: "strict.reference" };
      const violation = detail ? this.violation(call, expected, blamed, detail) : undefined;
      this.world = expected.after;
      return violation;
    }

    const blamed: Blame = harmless
      ? { rule: "open.entry", plainRule: "open.entry" }
      : blame(world, this.state, call, expected, difference.aspect);
    const violation = this.violation(call, expected, blamed, difference.detail);
    // Judging goes on from wherever the mistake has left things, if that is a sound place.
    const wrongResult = difference.aspect === "result" || difference.aspect === "refusal";
    this.lost = call.op === "open" ? wrongResult : call.op === "seek" && !wrongResult;
    this.adopt(expected.after, answer.state);
    return { ...violation, difference, harmless };
  }

  private givesUpOnHandleArray(call: Call, expected: Expectation, answer: Answer): boolean {
    const opened = call.op === "open" && answer.result === expected.result && answer.result >= 0;
    if (!opened || !this.usesHandleArray || this.world.opens > 0) return false;
    if (this.options.needsHandleArray) return false;
    this.usesHandleArray = handlesOf(answer.state)[answer.result]!.inode_number !== NONE;
    return !this.usesHandleArray;
  }

  private differenceIn(
    call: Call,
    expected: Expectation,
    answer: Answer,
    checksHandles: boolean,
  ): Difference | undefined {
    const { world } = this;
    const image = imageOf(answer.state);
    const nothingToCheck =
      world.files === expected.after.files && Buffer.compare(image, imageOf(this.state)) === 0;
    return (
      (returnsValue(call) ? inResult(world, call, expected, answer.result) : undefined) ??
      inBuffer(call, expected, answer) ??
      (nothingToCheck ? undefined : onDisk(world, expected.after, image)) ??
      (this.usesHandleArray || checksHandles
        ? inHandles(world, call, expected, answer.state)
        : undefined)
    );
  }

  private departureFromReference(call: Call, answer: Answer): string | undefined {
    const ideal = idealAnswer(this.state, this.world, call, expectationFor(this.world, call));
    if (returnsValue(call) && answer.result !== ideal.result) {
      return `the reference returns the lowest free number, ${ideal.result}, and this returned ${answer.result}`;
    }
    const [wanted, got] = [ideal, answer].map(({ state }) => layoutOf(imageOf(state), this.lab));
    if (wanted!.pointers !== got!.pointers) {
      return `the reference's files have the blocks ${wanted!.pointers}, and these have ${got!.pointers}`;
    }
    if (wanted!.bytes === got!.bytes) return undefined;
    return "the reference leaves zeros past the end of a file, and this left other bytes";
  }

  private adopt(world: World, state: Uint8Array): void {
    const files = filesOn(imageOf(state), this.lab);
    const entries = handlesOf(state);
    const handles = new Map(
      [...world.handles].map(([handle, open]) => [
        handle,
        this.usesHandleArray ? { ...open, offset: entries[handle]!.offset } : open,
      ]),
    );
    this.world = { ...world, files, handles };
    const isSound = [...handles].every(
      ([handle, { name, offset }]) =>
        files.has(name) &&
        offset >= 0 &&
        offset <= sizeOf(this.world, name) &&
        (!this.usesHandleArray || entries[handle]!.inode_number === files.get(name)!.inode),
    );
    this.lost ||= !isSound || checkConsistency(imageOf(state), this.lab.layout).length > 0;
    if (this.lost) this.world = emptyWorld(this.lab);
  }

  private violation(call: Call, expected: Expectation, blamed: Blame, detail: string): Violation {
    const { index, world: before, state: stateBefore } = this;
    return { ...blamed, index, call, before, stateBefore, expected, detail, sound: !this.lost };
  }
}

function layoutOf(image: Uint8Array, { layout }: Lab): { pointers: string; bytes: string } {
  const blocks = inspectDisk(image, layout).files.flatMap(blocksOf);
  const bytes = blocks.map((block) => toByteString(blockBytes(image, block)));
  return { pointers: blocks.join(" "), bytes: bytes.join("") };
}
