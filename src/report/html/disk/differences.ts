// Puts the differences between two machine states into table rows, and names the parts of the
// picture to mark for each.

import { listSome, plural } from "../../../common/words.js";
import { quoteBytes } from "../../../core/bytes.js";
import {
  type BlockDifference,
  compareBlocks,
  compareHandles,
  compareInodes,
  differingIndexes,
  handlesLike,
  type InodeDifference,
  inodesLike,
} from "../../../core/compare.js";
import {
  type DiskMap,
  mapDisk,
  type MappedBlock,
  type MappedInode,
} from "../../../core/disk-map.js";
import type { FileLayout } from "../../../core/file-layout.js";
import { inspectDisk } from "../../../core/inspect.js";
import { DATA_BLOCK_FREE, DATA_BLOCK_USED, type FileHandle, NONE } from "../../../core/layout.js";
import { handlesOf, imageOf } from "../../../core/machine-state.js";
import type { ReplayStep } from "../../../results/record-findings.js";

export interface Machine extends DiskMap {
  handles: FileHandle[];
  state: Uint8Array;
  layout?: FileLayout;
}

/** A part of the picture, with its number. */
export type PicturePart =
  | "name"
  | `${"inode" | "inode-mark" | "size" | "block" | "block-mark" | "handle"} ${number}`
  | `${"pointer" | "byte" | "entry"} ${number}.${number}`;

export interface DifferenceRow {
  parts: PicturePart[];
  subject: string;
  from: string;
  to: string;
  /** Present if the row is about a data block. */
  inBlock?: BlockDifference;
}

/** How many bytes of a block or a buffer a row quotes. */
const QUOTED_BYTES = 12;

export function mapMachine(state: Uint8Array, layout?: FileLayout): Machine {
  return { ...mapDisk(imageOf(state), layout), handles: handlesOf(state), state, layout };
}

export function machineRows(from: Machine, to: Machine): DifferenceRow[] {
  const image = imageOf(to.state);
  const expected = inodesLike(imageOf(from.state), from.layout);
  const inInodes = compareInodes(expected, image, inspectDisk(image, to.layout));
  const inHandles = compareHandles(handlesLike(from.state), to.state);
  return [
    ...rowIfDifferent(["name"], "the disk's name", quoteBytes(from.name), quoteBytes(to.name)),
    ...from.inodes.flatMap((inode, number) => {
      const differences = inInodes.filter((each) => each.inode === number);
      return inodeRows(differences, inode, to.inodes[number]!);
    }),
    ...compareBlocks(from.blocks, to.blocks).map((inBlock) => ({
      ...blockRow(inBlock, from.blocks[inBlock.block]!, to.blocks[inBlock.block]!),
      inBlock,
    })),
    ...[...new Set(inHandles.map(({ handle }) => handle))].map((handle): DifferenceRow => ({
      parts: [`handle ${handle}`],
      subject: `handle ${handle}`,
      from: describeHandle(from.handles[handle]!),
      to: describeHandle(to.handles[handle]!),
    })),
  ];
}

/** How two answers to one call differ in what they gave the caller. */
export function outcomeRows(from: ReplayStep, to: ReplayStep): DifferenceRow[] {
  const [a, b] = [bytesIn(from.buffer), bytesIn(to.buffer)];
  const [first = a.length] = differingIndexes(a, b);
  const quote = (bytes: string[]): string =>
    `"${bytes.slice(first, first + QUOTED_BYTES).join("")}"` +
    (bytes.length > first + QUOTED_BYTES ? "…" : "");
  return [
    ...rowIfDifferent([], "return value", from.returned ?? "nothing", to.returned ?? "nothing"),
    ...rowIfDifferent([], `buffer, from byte ${first}`, quote(a), quote(b)),
  ];
}

/** Each byte of a quoted text, as it is spelled there. */
function bytesIn(quoted = ""): string[] {
  return quoted.slice(1, -1).match(/\\x..|\\.|./g) ?? [];
}

function rowIfDifferent(
  parts: PicturePart[],
  subject: string,
  from: string,
  to: string,
): DifferenceRow[] {
  return from === to ? [] : [{ parts, subject, from, to }];
}

/** A file's contents get no row here, since its blocks have theirs. */
function inodeRows(
  differences: InodeDifference[],
  from: MappedInode,
  to: MappedInode,
): DifferenceRow[] {
  const { number, label } = to;
  const { status, mark, name, size, pointers } = Object.fromEntries(
    differences.map(({ field, at }) => [field, at]),
  );
  const rows: DifferenceRow[] = [];
  const add = (
    parts: PicturePart[],
    subject: string,
    show: (inode: MappedInode) => string,
  ): void => {
    rows.push({ parts, subject, from: show(from), to: show(to) });
  };
  if (status || mark || name) {
    const inFreeList: PicturePart[] = mark ? [`inode-mark ${number}`] : [];
    add([`inode ${number}`, ...inFreeList], `inode ${number}`, describeInode);
  }
  if (status) return rows;
  if (size) add([`size ${number}`], `size of ${label}`, (inode) => String(inode.size));
  if (pointers) {
    const parts = pointers.map((slot): PicturePart => `pointer ${number}.${slot}`);
    add(parts, `pointers of ${label}`, (inode) => inode.pointers.join(" "));
  }
  return rows;
}

function blockRow(
  { block, field, at }: BlockDifference,
  from: MappedBlock,
  to: MappedBlock,
): DifferenceRow {
  const row = (
    parts: PicturePart[],
    where: string,
    show: (side: MappedBlock) => string,
  ): DifferenceRow => ({
    parts: [`block ${block}`, ...parts],
    subject: `block ${block}${where}`,
    from: show(from),
    to: show(to),
  });
  switch (field) {
    case "use":
      return row(from.mark === to.mark ? [] : [`block-mark ${block}`], "", describeUse);
    case "bytes":
      return row(
        at.map((byte): PicturePart => `byte ${block}.${byte}`),
        `, ${plural(at.length, "byte")} from byte ${at[0]}`,
        ({ bytes }) => quoteStart(bytes.slice(at[0], at.at(-1)! + 1)),
      );
    case "entries":
      return row(
        at.map((entry): PicturePart => `entry ${block}.${entry}`),
        `, from entry ${at[0]}`,
        ({ entries }) =>
          listSome(
            at.map((entry) => String(entries![entry])),
            4,
          ),
      );
  }
}

function quoteStart(bytes: string): string {
  return quoteBytes(bytes.slice(0, QUOTED_BYTES)) + (bytes.length > QUOTED_BYTES ? "…" : "");
}

function describeInode({ use, name, status, mark }: MappedInode): string {
  const own = { file: quoteBytes(name), free: "free", damaged: `status ${status}` }[use];
  const agrees = mark === (use === "file" ? DATA_BLOCK_USED : DATA_BLOCK_FREE);
  return agrees ? own : `${own}, listed as ${describeMark(mark)}`;
}

function describeMark(mark: string): string {
  if (mark === DATA_BLOCK_FREE) return "free";
  return mark === DATA_BLOCK_USED ? "in use" : quoteBytes(mark);
}

function describeUse({ owners, problem }: MappedBlock): string {
  const names = owners
    .map(({ inode, slot }) => `${inode.label}[${slot === NONE ? "indirect" : slot}]`)
    .join(" and ");
  return problem && names ? `${problem} (${names})` : (problem ?? (names || "free"));
}

function describeHandle({ inode_number, offset }: FileHandle): string {
  return inode_number === NONE ? "free" : `inode ${inode_number}, offset ${offset}`;
}
