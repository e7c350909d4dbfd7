// Screens a TypeScript solution, as `native/harness/screen.c` does one in C.

import { toByteString } from "../../core/bytes.js";
import { checkConsistency } from "../../core/consistency.js";
import { fileContents, inspectDisk } from "../../core/inspect.js";
import { MAX_OPEN_FILES, NUM_INODES } from "../../core/layout.js";
import { handleAt, imageOf } from "../../core/machine-state.js";
import { digestOfBytes, digestOfFile, digestOfHandle } from "../digest.js";
import type { Answer, Halt } from "../runtime.js";
import { type CaseTree, NODE, NODE_WORDS, type Path, type Screening } from "../screen.js";
import { ENTRIES, ENTRY_AT } from "../wire.js";
import type { Instance } from "./instance.js";
import type { Meter } from "./meter.js";

/** What is known of the case under way. Its parts are replaced, and never changed in place. */
interface Position {
  /** The last disk that was read, with its digest. That is NaN if the disk is inconsistent. */
  disk?: { image: Uint8Array; digest: number };
  /** The solution's number for each of the oracle's handles, and the oracle's for each of the solution's. */
  handles: number[];
  handleNumbers: number[];
  inodeNumbers: number[];
}

export class Screen {
  private calls = 0;
  private halt?: Halt;
  private readonly nominees = new Map<string, Path>();
  private readonly underWay: Path = { length: 0, turns: [] };
  private now: Position = {
    handles: new Array<number>(MAX_OPEN_FILES).fill(0),
    handleNumbers: new Array<number>(MAX_OPEN_FILES).fill(0),
    inodeNumbers: new Array<number>(NUM_INODES).fill(0),
  };

  constructor(
    private readonly tree: CaseTree,
    private readonly instance: Instance,
    private readonly meter: Meter,
  ) {}

  run(): void {
    if (this.field(0, "sibling") === -1) this.goOnFrom(0);
    else this.forkAt(0);
  }

  /** `halt` is for a run that was stopped from outside. */
  result(halt = this.halt): Screening {
    const { calls, underWay } = this;
    const nominees = [...this.nominees.values()];
    if (!halt) return { calls, nominees };
    const stopped = halt.status === "timeout" ? "timeout" : "halt";
    return { calls, nominees: [...nominees, underWay], stopped };
  }

  private field(node: number, name: keyof typeof NODE): number {
    return this.tree.nodes[node * NODE_WORDS + NODE[name]]!;
  }

  private goOnFrom(chosen: number): void {
    let node = chosen;
    while (this.isAnsweredAsExpected(node) && this.underWay.length < this.tree.depth) {
      node = this.field(node, "child");
      if (node === -1) return;
      if (this.field(node, "sibling") !== -1) return this.forkAt(node);
    }
  }

  private forkAt(first: number): void {
    const { now, underWay } = this;
    const { length, turns } = underWay;
    const restore = this.instance.engine.snapshot();
    for (let node = first, turn = 0; node !== -1 && !this.halt; turn++) {
      if (turn > 0) restore();
      this.now = { ...now };
      Object.assign(underWay, { length, turns: [...turns, turn] });
      this.goOnFrom(node);
      node = this.field(node, "sibling");
    }
  }

  private isAnsweredAsExpected(node: number): boolean {
    const { tree, instance, meter, now, underWay } = this;
    underWay.length++;
    const answer = instance.answerInPlace(meter, tree.calls, this.field(node, "call"), now.handles);
    if (!("result" in answer)) {
      this.halt = answer;
      return false;
    }
    const isRightResult = this.hasResult(node, answer.result);
    if (isRightResult && this.digestOf(node, answer) === this.field(node, "digest")) {
      this.calls++;
      return true;
    }
    const way = `${this.field(node, "kind")} ${isRightResult}`;
    if (!this.nominees.has(way)) this.nominees.set(way, { ...underWay });
    return false;
  }

  /** A new inode or handle may have any number, and is known by the oracle's from here on. */
  private hasResult(node: number, result: number): boolean {
    const { now } = this;
    const expected = this.field(node, "result");
    const op = ENTRIES[this.tree.calls.readInt32LE(this.field(node, "call") + 4 * ENTRY_AT)];
    if (expected === -1 || (op !== "create" && op !== "open")) return result === expected;
    const numbers = op === "create" ? "inodeNumbers" : "handleNumbers";
    if (now[numbers][result] === undefined) return false;
    now[numbers] = now[numbers].with(result, expected);
    if (op === "open") now.handles = now.handles.with(expected, result);
    return true;
  }

  private digestOf(node: number, { state, buffer }: Answer): number {
    const { now } = this;
    const image = imageOf(state);
    if (!now.disk || Buffer.compare(image, now.disk.image) !== 0) {
      now.disk = { image: Buffer.from(image), digest: this.digestOfDisk(image) };
    }
    let sum = now.disk.digest + digestOfBytes(toByteString(buffer!));
    for (let open = this.field(node, "open"); open; open &= open - 1) {
      const handle = now.handles[31 - Math.clz32(open & -open)]!;
      const { inode_number, offset } = handleAt(state, handle)!;
      const inode = now.inodeNumbers[inode_number] ?? NUM_INODES;
      sum += digestOfHandle(now.handleNumbers[handle]!, inode, offset);
    }
    return Number.isNaN(sum) ? sum : sum | 0;
  }

  private digestOfDisk(image: Uint8Array): number {
    const { layout } = this.tree;
    const disk = inspectDisk(image, layout);
    if (checkConsistency(image, layout, disk).length > 0) return NaN;
    let sum = 0;
    for (const file of disk.files) {
      const number = this.now.inodeNumbers[file.number]!;
      sum += digestOfFile(number, file.name, fileContents(image, file));
    }
    return sum;
  }
}
