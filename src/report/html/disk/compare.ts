// Where two machine states differ in a way that matters. What a correct solution may leave
// behind is no difference: bytes past a file's end, a free inode's name, a free handle's offset.

import { listSome, plural } from "../../../common/words.js";
import { quoteBytes } from "../../../core/bytes.js";
import type { FileLayout } from "../../../core/file-layout.js";
import { DATA_BLOCK_FREE, DATA_BLOCK_USED, type FileHandle, NONE } from "../../../core/layout.js";
import { handlesOf, imageOf } from "../../../core/machine-state.js";
import type { ReplayStep } from "../../../results/record.js";
import { type DiskMap, mapDisk, type MappedBlock, type MappedInode } from "../../disk-map.js";

export interface Machine extends DiskMap {
  handles: FileHandle[];
}

/** A part of the picture, with its number. */
export type Part =
  | "name"
  | `${"inode" | "inode-mark" | "size" | "block" | "block-mark" | "handle"} ${number}`
  | `${"pointer" | "byte" | "entry"} ${number}.${number}`;

export interface Difference {
  parts: Part[];
  subject: string;
  from: string;
  to: string;
  block?: number;
}

/** How many bytes of a block or a buffer a difference quotes. */
const QUOTED_BYTES = 12;

export function mapMachine(state: Uint8Array, layout?: FileLayout): Machine {
  return { ...mapDisk(imageOf(state), layout), handles: handlesOf(state) };
}

export function compareMachines(from: Machine, to: Machine): Difference[] {
  return [
    ...differ(["name"], "the disk's name", quoteBytes(from.name), quoteBytes(to.name)),
    ...from.inodes.flatMap((inode, number) => compareInodes(inode, to.inodes[number]!)),
    ...from.blocks.flatMap((block, number) => compareBlocks(block, to.blocks[number]!)),
    ...from.handles.flatMap((handle, number) =>
      differ(
        [`handle ${number}`],
        `handle ${number}`,
        describeHandle(handle),
        describeHandle(to.handles[number]!),
      ),
    ),
  ];
}

/** What two answers to one call gave the caller. */
export function compareOutcomes(from: ReplayStep, to: ReplayStep): Difference[] {
  const [a, b] = [bytesIn(from.buffer), bytesIn(to.buffer)];
  let first = 0;
  while (first < a.length && a[first] === b[first]) first++;
  const quote = (bytes: string[]): string =>
    `"${bytes.slice(first, first + QUOTED_BYTES).join("")}"` +
    (bytes.length > first + QUOTED_BYTES ? "…" : "");
  return [
    ...differ([], "return value", from.returned ?? "nothing", to.returned ?? "nothing"),
    ...differ([], `buffer, from byte ${first}`, quote(a), quote(b)),
  ];
}

/** Each byte of a quoted text, as it is spelled there. */
function bytesIn(quoted = ""): string[] {
  return quoted.slice(1, -1).match(/\\x..|\\.|./g) ?? [];
}

function differ(parts: Part[], subject: string, from: string, to: string): Difference[] {
  return from === to ? [] : [{ parts, subject, from, to }];
}

function compareInodes(from: MappedInode, to: MappedInode): Difference[] {
  const { number, label } = to;
  const markPart: Part[] = from.mark === to.mark ? [] : [`inode-mark ${number}`];
  const identity = differ(
    [`inode ${number}`, ...markPart],
    `inode ${number}`,
    describeInode(from),
    describeInode(to),
  );
  if (from.use !== "file" || to.use !== "file") return identity;
  const pointers = from.pointers.flatMap((block, slot): Part[] =>
    block === to.pointers[slot] ? [] : [`pointer ${number}.${slot}`],
  );
  return [
    ...identity,
    ...differ([`size ${number}`], `size of ${label}`, `${from.size}`, `${to.size}`),
    ...differ(pointers, `pointers of ${label}`, from.pointers.join(" "), to.pointers.join(" ")),
  ];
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

function compareBlocks(from: MappedBlock, to: MappedBlock): Difference[] {
  const block = to.number;
  const parts: Part[] = [`block ${block}`];
  if (from.mark !== to.mark) parts.push(`block-mark ${block}`);
  const isSameUse = from.mark === to.mark && ownersOf(from) === ownersOf(to);
  const found = isSameUse
    ? [...compareBytes(from, to), ...compareEntries(from, to)]
    : [{ parts, subject: `block ${block}`, from: describeUse(from), to: describeUse(to) }];
  return found.map((difference) => ({ ...difference, block }));
}

function ownersOf({ owners }: MappedBlock): string {
  return owners.map(({ inode, slot }) => `${inode.number}.${slot}`).join();
}

function describeUse({ owners, fault }: MappedBlock): string {
  const names = owners
    .map(({ inode, slot }) => `${inode.label}[${slot === NONE ? "indirect" : slot}]`)
    .join(" and ");
  return fault && names ? `${fault} (${names})` : (fault ?? (names || "free"));
}

function compareBytes(from: MappedBlock, to: MappedBlock): Difference[] {
  const offsets = Array.from({ length: Math.min(from.length, to.length) }, (_, at) => at).filter(
    (at) => from.bytes[at] !== to.bytes[at],
  );
  const [first] = offsets;
  if (first === undefined) return [];
  const end = offsets.at(-1)! + 1;
  const quote = ({ bytes }: MappedBlock): string =>
    quoteBytes(bytes.slice(first, Math.min(end, first + QUOTED_BYTES))) +
    (end > first + QUOTED_BYTES ? "…" : "");
  return [
    {
      parts: [`block ${to.number}`, ...offsets.map((at): Part => `byte ${to.number}.${at}`)],
      subject: `block ${to.number}, ${plural(offsets.length, "byte")} from byte ${first}`,
      from: quote(from),
      to: quote(to),
    },
  ];
}

function compareEntries(
  { entries: from = [] }: MappedBlock,
  { entries: to = [], number }: MappedBlock,
): Difference[] {
  const wrong = [...to.keys()].filter((at) => from[at] !== to[at]);
  const parts = wrong.map((at): Part => `entry ${number}.${at}`);
  const list = (entries: number[]): string =>
    listSome(
      wrong.map((at) => String(entries[at])),
      4,
    );
  return wrong.length > 0
    ? [
        {
          parts: [`block ${number}`, ...parts],
          subject: `block ${number}, from entry ${wrong[0]}`,
          from: list(from),
          to: list(to),
        },
      ]
    : [];
}

function describeHandle({ inode_number, offset }: FileHandle): string {
  return inode_number === NONE ? "free" : `inode ${inode_number}, offset ${offset}`;
}
