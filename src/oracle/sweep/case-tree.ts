// Turns stages of moves into a tree for screening, with the oracle's answer to every call.
//
// The oracle sees neither blocks nor a solution's own numbers, so many cases bring it to the same world.
// What follows from there is worked out once. That is how a million calls need far fewer answers.

import { type ByteString, toByteString } from "../../core/bytes.js";
import { digestOfBytes, digestOfFile, digestOfHandle } from "../../runtime/digest.js";
import type { Call } from "../../runtime/runtime.js";
import { type CaseTree, MOST_KINDS, NODE, NODE_WORDS } from "../../runtime/screen.js";
import { encodeCall } from "../../runtime/wire.js";
import { type Expectation, expectationFor } from "../expectation.js";
import { callFor, type Fill, type Move, PLAIN_NAMES } from "../explore/moves.js";
import type { Lab } from "../lab.js";
import { emptyWorld, type File, type World } from "../world.js";

/** Its `id` is the oracle's number for the handle. */
export type PlainMove = Exclude<Move, Fill>;

/** The ways to go on from a world, each a few moves. A case takes one way from every stage in turn. */
export type Stage = (world: World) => PlainMove[][];

export interface Cases {
  stages: Stage[];
  /** For stages with one way each, which end as they began: they are repeated up to this many calls. */
  repeatsUpTo?: number;
}

/** The first of some sibling nodes, and the number of calls from there on. */
interface Branch {
  first: number;
  size: number;
}

const END: Branch = { first: -1, size: 0 };

/** `moves` has the move of each node. */
export function treeOf(
  { stages, repeatsUpTo }: Cases,
  lab: Lab,
): { tree: CaseTree; moves: PlainMove[] } {
  const builder = new TreeBuilder(stages);
  const { size } = builder.branchFrom(0, emptyWorld(lab));
  const nodes = Int32Array.from(builder.nodes);
  if (repeatsUpTo) nodes[nodes.length - NODE_WORDS + NODE.child] = 0;
  const tree = {
    nodes,
    calls: Buffer.concat(builder.calls),
    depth: repeatsUpTo ?? builder.moves.length,
    layout: lab.layout,
    size: repeatsUpTo ?? size,
  };
  return { tree, moves: builder.moves };
}

class TreeBuilder {
  readonly nodes: number[] = [];
  readonly moves: PlainMove[] = [];
  readonly calls: Buffer[] = [];
  private callBytes = 0;
  private readonly callsAt = new Map<string, number>();
  private readonly kinds = new Map<string, number>();
  private readonly branches = new Map<string, Branch>();
  private readonly knownFiles = new Map<File, KnownFile>();
  private readonly fileIds = new Map<string, number>();

  constructor(private readonly stages: Stage[]) {}

  branchFrom(stage: number, world: World): Branch {
    if (stage === this.stages.length) return END;
    const key = `${stage} ${this.keyOf(world)}`;
    let branch = this.branches.get(key);
    if (!branch) this.branches.set(key, (branch = this.grow(stage, world)));
    return branch;
  }

  private grow(stage: number, world: World): Branch {
    const branch = { ...END };
    let elder = -1;
    for (const way of this.stages[stage]!(world)) {
      const first = this.moves.length;
      let after = world;
      for (const move of way) after = this.add(move, after);
      const last = this.moves.length - 1;
      if (last < first) continue;
      const rest = this.branchFrom(stage + 1, after);
      this.nodes[last * NODE_WORDS + NODE.child] = rest.first;
      if (elder === -1) branch.first = first;
      else this.nodes[elder * NODE_WORDS + NODE.sibling] = first;
      elder = first;
      branch.size += last - first + 1 + rest.size;
    }
    return elder === -1 ? this.branchFrom(stage + 1, world) : branch;
  }

  /** Adds a node that leads on to the next, unless the handout leaves its call open. */
  private add(move: PlainMove, world: World): World {
    const id = "id" in move ? move.id : 0;
    const call = callFor(move, id, world);
    const chosen = move.op === "create" ? PLAIN_NAMES.indexOf(move.name) : id;
    const expected = expectationFor(world, call, chosen);
    const { after, result, rule } = expected;
    if (expected.silent || after.orphans > 0) return world;

    let open = 0;
    for (const handle of after.handles.keys()) open |= 1 << handle;
    const kind = numberFor(rule, this.kinds) % MOST_KINDS;
    const next = this.moves.push(move);
    this.nodes.push(
      this.placeOf(call),
      result,
      this.digestOf(call, expected),
      open,
      kind,
      next,
      -1,
    );
    return after;
  }

  private placeOf(call: Call): number {
    const key =
      "buffer" in call
        ? `${call.handle} ${call.nbytes} ${call.op === "write" ? toByteString(call.buffer) : ""}`
        : JSON.stringify(call);
    let place = this.callsAt.get(key);
    if (place === undefined) {
      const encoded = encodeCall(call, "handle" in call ? call.handle : undefined);
      this.callsAt.set(key, (place = this.callBytes));
      this.calls.push(encoded);
      this.callBytes += encoded.length;
    }
    return place;
  }

  private digestOf(call: Call, { after, bytes = "" }: Expectation): number {
    let sum = 0;
    for (const [name, file] of after.files) sum += this.known(name, file).digest;
    for (const [handle, { name, offset }] of after.handles) {
      sum += digestOfHandle(handle, after.files.get(name)!.inode, offset);
    }
    if (call.op === "read") {
      sum += digestOfBytes(bytes + toByteString(call.buffer.subarray(bytes.length)));
    }
    return sum | 0;
  }

  /** The same for two worlds only if every call must do the same in both. */
  private keyOf({ files, handles }: World): string {
    const ids: number[] = [];
    for (const [name, file] of files) {
      const known = this.known(name, file);
      ids[file.inode] = known.id ??= numberFor(`${name}\0${file.contents}`, this.fileIds);
    }
    const entries: string[] = [];
    for (const [handle, { name, offset }] of handles) {
      entries[handle] = `${files.get(name)!.inode}@${offset}`;
    }
    return `${ids.join()} ${entries.join()}`;
  }

  private known(name: ByteString, file: File): KnownFile {
    let known = this.knownFiles.get(file);
    if (known?.name !== name) {
      known = { name, digest: digestOfFile(file.inode, name, file.contents) };
      this.knownFiles.set(file, known);
    }
    return known;
  }
}

interface KnownFile {
  name: ByteString;
  digest: number;
  id?: number;
}

function numberFor(key: string, numbers: Map<string, number>): number {
  if (!numbers.has(key)) numbers.set(key, numbers.size);
  return numbers.get(key)!;
}
