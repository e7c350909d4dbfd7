import { quoteBytes } from "./bytes.js";
import { ALL_DIRECT, type FileLayout, maxFileBytes } from "./file-layout.js";
import { blocksOf, type DiskView, type InodeView, inspectDisk, isDataBlock } from "./inspect.js";
import {
  blocksFor,
  DATA_BLOCK_FREE,
  DATA_BLOCK_USED,
  DISK_NAME,
  FREE,
  INODE_IN_USE,
  NONE,
  USED,
} from "./layout.js";

export interface DiskProblem {
  kind:
    | "superblock"
    | "inode-status"
    | "duplicate-name"
    | "size"
    | "bad-pointer"
    | "indirect-block"
    | "leaked-block"
    | "shared-block"
    | "free-block-in-use";
  message: string;
  inode?: number;
  block?: number;
}

/** Everything about an image that no sequence of correct operations could have produced. */
export function checkConsistency(
  image: Uint8Array,
  layout: FileLayout = ALL_DIRECT,
  disk: DiskView = inspectDisk(image, layout),
): DiskProblem[] {
  return [
    ...checkSuperblock(disk),
    ...checkInodeStatuses(disk),
    ...checkNames(disk),
    ...disk.files.flatMap((file) => [
      ...checkPointers(file, layout),
      ...checkIndirect(file, layout),
    ]),
    ...checkBlockOwners(disk),
  ];
}

function checkSuperblock({ name, inodeList, blockList }: DiskView): DiskProblem[] {
  const messages: string[] = [];
  if (name !== DISK_NAME)
    messages.push(`the disk is named ${quoteBytes(name)}, not "${DISK_NAME}"`);
  if (/[^x1]/.test(inodeList + blockList))
    messages.push("a free list has a mark other than x and 1");
  return messages.map((message) => ({ kind: "superblock", message }));
}

function checkInodeStatuses({ inodes, inodeList }: DiskView): DiskProblem[] {
  return inodes.flatMap(({ number, status }): DiskProblem[] => {
    const listedAsUsed = inodeList[number] === INODE_IN_USE;
    if (status === (listedAsUsed ? USED : FREE)) return [];
    const own =
      status === USED
        ? "in use"
        : status === FREE
          ? "free"
          : `${status}, which is neither INODE_FREE nor INODE_IN_USE`;
    const listed = listedAsUsed ? "in use" : "free";
    const message = `inode ${number} is ${listed} in the free list, but its status is ${own}`;
    return [{ kind: "inode-status", message, inode: number }];
  });
}

function checkNames({ files }: DiskView): DiskProblem[] {
  return files.flatMap(({ number, name }): DiskProblem[] => {
    const first = files.find((other) => other.name === name)!.number;
    if (first === number) return [];
    const message = `inodes ${first} and ${number} are both named ${quoteBytes(name)}`;
    return [{ kind: "duplicate-name", message, inode: number }];
  });
}

function checkPointers(
  { number: inode, name, size, pointers }: InodeView,
  layout: FileLayout,
): DiskProblem[] {
  const problems: DiskProblem[] = [];
  for (const block of pointers) {
    if (block === NONE || isDataBlock(block)) continue;
    const message = `${quoteBytes(name)} points to data block ${block}, which does not exist`;
    problems.push({ kind: "bad-pointer", message, inode });
  }
  const needed = Math.min(blocksFor(size), pointers.length);
  if (size < 0 || size > maxFileBytes(layout)) {
    const message = `${quoteBytes(name)} has size ${size}, outside 0 to ${maxFileBytes(layout)}`;
    problems.push({ kind: "size", message, inode });
  } else if (pointers.some((block, slot) => (block !== NONE) !== slot < needed)) {
    const message =
      `${quoteBytes(name)} has the block pointers ${pointers.join(" ")}, but at size ${size} ` +
      `it needs ${needed} of them, and any others must be -1`;
    problems.push({ kind: "size", message, inode });
  }
  return problems;
}

function checkIndirect(
  { number: inode, name, size, blocks, indirect }: InodeView,
  { direct }: FileLayout,
): DiskProblem[] {
  const needed = Math.max(0, blocksFor(size) - direct);
  const entries = blocks.slice(direct);
  const wrong = entries.findIndex((block, at) =>
    at < needed ? !isDataBlock(block) : block !== NONE,
  );
  if (indirect === undefined || wrong === NONE) return [];
  const message =
    `entry ${wrong} in block ${indirect}, the indirect block of ${quoteBytes(name)}, is ` +
    `${entries[wrong]}, but at size ${size} it must be ${wrong < needed ? "a block's number" : NONE}`;
  return [{ kind: "indirect-block", message, inode, block: indirect }];
}

function checkBlockOwners({ files, blockList }: DiskView): DiskProblem[] {
  const owners = new Array<InodeView[] | undefined>(blockList.length).fill(undefined);
  for (const file of files) for (const block of blocksOf(file)) (owners[block] ??= []).push(file);

  const problems: DiskProblem[] = [];
  const report = (kind: DiskProblem["kind"], block: number, what: string): void => {
    problems.push({ kind, message: `data block ${block} ${what}`, block });
  };
  const names = (found: InodeView[]): string =>
    found.map((file) => quoteBytes(file.name)).join(" and ");
  owners.forEach((found, block) => {
    if (!found && blockList[block] === DATA_BLOCK_USED) {
      report("leaked-block", block, "is allocated, but no file points to it");
    }
    if (found && blockList[block] === DATA_BLOCK_FREE) {
      report("free-block-in-use", block, `is free, but belongs to ${names(found)}`);
    }
    if (found && found.length > 1) {
      report("shared-block", block, `is used more than once, by ${names(found)}`);
    }
  });
  return problems;
}
