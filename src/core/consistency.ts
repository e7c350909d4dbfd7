import { quoteBytes } from "./bytes.js";
import { type DiskView, type InodeView, inspectDisk, isDataBlock } from "./inspect.js";
import {
  blocksFor,
  DATA_BLOCK_FREE,
  DATA_BLOCK_USED,
  DISK_NAME,
  FREE,
  INODE_IN_USE,
  MAX_FILE_BYTES,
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
    | "leaked-block"
    | "shared-block"
    | "free-block-in-use";
  message: string;
  inode?: number;
  block?: number;
}

/** Everything about an image that no sequence of correct operations could have produced. */
export function checkConsistency(image: Uint8Array): DiskProblem[] {
  const disk = inspectDisk(image);
  return [
    ...checkSuperblock(disk),
    ...checkInodeStatuses(disk),
    ...checkNames(disk),
    ...disk.files.flatMap(checkPointers),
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

function checkPointers({ number: inode, name, size, pointers }: InodeView): DiskProblem[] {
  const problems: DiskProblem[] = [];
  for (const block of pointers) {
    if (block === NONE || isDataBlock(block)) continue;
    const message = `${quoteBytes(name)} points to data block ${block}, which does not exist`;
    problems.push({ kind: "bad-pointer", message, inode });
  }
  const needed = blocksFor(size);
  if (size < 0 || size > MAX_FILE_BYTES) {
    const message = `${quoteBytes(name)} has size ${size}, outside 0 to ${MAX_FILE_BYTES}`;
    problems.push({ kind: "size", message, inode });
  } else if (pointers.some((block, slot) => (block !== NONE) !== slot < needed)) {
    const message =
      `${quoteBytes(name)} has the block pointers ${pointers.join(" ")}, but at size ${size} ` +
      `it needs ${needed} of them, and any others must be -1`;
    problems.push({ kind: "size", message, inode });
  }
  return problems;
}

function checkBlockOwners({ files, blockList }: DiskView): DiskProblem[] {
  const owners: InodeView[][] = Array.from(blockList, () => []);
  for (const file of files) for (const block of file.pointers) owners[block]?.push(file);

  const problems: DiskProblem[] = [];
  owners.forEach((found, block) => {
    const report = (kind: DiskProblem["kind"], what: string): void => {
      problems.push({ kind, message: `data block ${block} ${what}`, block });
    };
    const names = (): string => found.map((file) => quoteBytes(file.name)).join(" and ");
    if (found.length === 0 && blockList[block] === DATA_BLOCK_USED) {
      report("leaked-block", "is allocated, but no file points to it");
    }
    if (found.length > 0 && blockList[block] === DATA_BLOCK_FREE) {
      report("free-block-in-use", `is free, but belongs to ${names()}`);
    }
    if (found.length > 1) report("shared-block", `is used more than once, by ${names()}`);
  });
  return problems;
}
