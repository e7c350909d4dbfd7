// The disk layer is most of what a solution runs, and here every instruction is interpreted. So the
// usual case of each busy function goes by prepared views. Anything else is left to `Disk`.

import { Disk, type DiskListener } from "../../../core/disk.js";
import { blockBytes } from "../../../core/inspect.js";
import {
  BLOCK_LIST_AT,
  BLOCKSIZE,
  FREE,
  type Inode,
  INODE_FREE,
  INODE_IN_USE,
  INODE_SIZE,
  INODES_AT,
  MAX_NAME_STRLEN,
  NONE,
  NUM_DATA_BLOCKS,
  NUM_INODES,
  USED,
} from "../../../core/layout.js";

/** An inode's words: its status, two for its name, its size and its four pointers. */
interface Slot {
  words: Int32Array;
  /** The last plain name that was read or written here, and the two words that spell it. */
  name: string;
  low: number;
  high: number;
}

export class QuickDisk extends Disk {
  private readonly slots: Slot[];
  private readonly blocks: Uint8Array[];
  private readonly blockList: Uint8Array;

  /** `image` starts at a word's edge. Nothing is told of changes. */
  constructor(image: Uint8Array, listener: Pick<DiskListener, "warn">) {
    super(image, listener);
    this.slots = Array.from({ length: NUM_INODES }, (_, number) => {
      const at = image.byteOffset + INODES_AT + number * INODE_SIZE;
      return { words: new Int32Array(image.buffer, at, INODE_SIZE / 4), name: "", low: 0, high: 0 };
    });
    this.blocks = Array.from({ length: NUM_DATA_BLOCKS }, (_, number) => blockBytes(image, number));
    this.blockList = image.subarray(BLOCK_LIST_AT, BLOCK_LIST_AT + NUM_DATA_BLOCKS);
  }

  override readInode(number: number): Inode {
    const slot = typeof number === "number" && this.slots[number];
    if (!slot) return super.readInode(number);
    const { words } = slot;
    const status = words[0] === USED ? INODE_IN_USE : words[0] === FREE && INODE_FREE;
    if (!status || words[1] !== slot.low || words[2] !== slot.high) {
      const inode = super.readInode(number);
      learnName(slot, inode.name);
      return inode;
    }
    return {
      status,
      name: slot.name,
      file_size: words[3]!,
      direct_blocks: [words[4]!, words[5]!, words[6]!, words[7]!],
    };
  }

  override writeInode(number: number, inode: Inode): void {
    const slot = typeof number === "number" && this.slots[number];
    const pointers = inode?.direct_blocks;
    const isUsual = slot && pointers && inode.status === INODE_IN_USE;
    if (!isUsual || (inode.name !== slot.name && !learnName(slot, inode.name))) {
      return super.writeInode(number, inode);
    }
    const { words } = slot;
    words[0] = USED;
    words[1] = slot.low;
    words[2] = slot.high;
    words[3] = inode.file_size;
    words[4] = pointers[0] ?? NONE;
    words[5] = pointers[1] ?? NONE;
    words[6] = pointers[2] ?? NONE;
    words[7] = pointers[3] ?? NONE;
  }

  override allocDataBlock(): number {
    const number = this.blockList.indexOf(FREE);
    if (number !== NONE) this.blockList[number] = USED;
    return number;
  }

  override readDataBlock(number: number, buf: Uint8Array): void {
    const block = typeof number === "number" && this.blocks[number];
    if (block && buf instanceof Uint8Array && buf.length >= BLOCKSIZE) buf.set(block);
    else super.readDataBlock(number, buf);
  }

  override writeDataBlock(number: number, buf: Uint8Array): void {
    const block = typeof number === "number" && this.blocks[number];
    if (block && buf instanceof Uint8Array && buf.length === BLOCKSIZE) block.set(buf);
    else super.writeDataBlock(number, buf);
  }
}

/** A plain name is ASCII without a NUL, and fits. Only such a one reads back as it was written. */
function learnName(slot: Slot, name: unknown): boolean {
  if (typeof name !== "string" || name.length > MAX_NAME_STRLEN) return false;
  let low = 0;
  let high = 0;
  for (let at = 0; at < name.length; at++) {
    const code = name.charCodeAt(at);
    if (code === 0 || code > 127) return false;
    if (at < 4) low |= code << (8 * at);
    else high |= code << (8 * (at - 4));
  }
  slot.name = name;
  slot.low = low;
  slot.high = high;
  return true;
}
