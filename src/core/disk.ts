import { decodeUtf8, encodeUtf8, fromByteString, readCString, viewOf } from "./bytes.js";
import {
  BLOCK_LIST_AT,
  BLOCKS_AT,
  BLOCKSIZE,
  DISK_NAME,
  FREE,
  IMAGE_SIZE,
  type Inode,
  INODE_LIST_AT,
  INODE_SIZE,
  INODES_AT,
  MAX_FILE_SIZE,
  MAX_NAME_STRLEN,
  NAME_AT,
  NONE,
  NUM_DATA_BLOCKS,
  NUM_INODES,
  POINTERS_AT,
  SIZE_AT,
  USED,
} from "./layout.js";

/** A disk function was called in a way that aborts the lab's own disk layer. */
export class DiskMisuse extends Error {
  override name = "DiskMisuse";
}

export interface DiskListener {
  /** Called after each change, before the function that made it returns. */
  changed?(image: Uint8Array): void;
  /** Called for a mistake that the lab's disk layer lets pass. */
  warn?(message: string): void;
}

/** Inodes and data blocks are both numbered slots with a free list. */
interface Table {
  noun: string;
  count: number;
  listAt: number;
  firstAt: number;
  slotSize: number;
}

const INODES: Table = {
  noun: "inode",
  count: NUM_INODES,
  listAt: INODE_LIST_AT,
  firstAt: INODES_AT,
  slotSize: INODE_SIZE,
};
const BLOCKS: Table = {
  noun: "data block",
  count: NUM_DATA_BLOCKS,
  listAt: BLOCK_LIST_AT,
  firstAt: BLOCKS_AT,
  slotSize: BLOCKSIZE,
};

/** The disk layer over one image. `native/simplefs-disk.c` is its twin, to the byte and the word. */
export class Disk {
  readonly image: Uint8Array;
  private readonly view: DataView;
  private readonly listener: DiskListener;

  /** Works on `image` in place. Without one, the disk is new and formatted. */
  constructor(image?: Uint8Array, listener: DiskListener = {}) {
    if (image && image.length !== IMAGE_SIZE) {
      throw new RangeError(`A disk image has ${IMAGE_SIZE} bytes, not ${image.length}.`);
    }
    this.image = image ?? new Uint8Array(IMAGE_SIZE);
    this.view = viewOf(this.image);
    this.listener = listener;
    if (!image) this.format();
  }

  format(): void {
    this.image.fill(0);
    this.image.set(fromByteString(DISK_NAME));
    this.image.fill(FREE, INODE_LIST_AT, BLOCK_LIST_AT + NUM_DATA_BLOCKS);
    for (let number = 0; number < NUM_INODES; number++) this.resetInode(number);
    this.listener.changed?.(this.image);
  }

  allocInode(): number {
    return this.allocate(INODES);
  }

  /** Leaves the name in place and the file's data blocks allocated, as the lab does. */
  freeInode(number: number): void {
    this.release(INODES, number, "freeInode");
    this.resetInode(number);
    this.listener.changed?.(this.image);
  }

  readInode(number: number): Inode {
    const at = this.locateForReading(INODES, number, "readInode");
    const { view } = this;
    const pointers = at + POINTERS_AT;
    return {
      status: String.fromCharCode(view.getInt32(at, true)),
      name: decodeUtf8(readCString(this.image, at + NAME_AT, MAX_NAME_STRLEN)),
      file_size: view.getInt32(at + SIZE_AT, true),
      direct_blocks: [
        view.getInt32(pointers, true),
        view.getInt32(pointers + 4, true),
        view.getInt32(pointers + 8, true),
        view.getInt32(pointers + 12, true),
      ],
    };
  }

  writeInode(number: number, inode: Inode): void {
    const at = this.locate(INODES, number, "writeInode");
    if (typeof inode?.name !== "string" || !inode.direct_blocks) {
      throw misuse("writeInode", number, "pass { status, name, file_size, direct_blocks }");
    }
    const name = encodeUtf8(inode.name);
    this.view.setInt32(at, String(inode.status).charCodeAt(0), true);
    for (let i = 0; i < MAX_NAME_STRLEN; i++)
      this.image[at + NAME_AT + i] = name.charCodeAt(i) || 0;
    this.view.setInt32(at + SIZE_AT, inode.file_size, true);
    for (let slot = 0; slot < MAX_FILE_SIZE; slot++) {
      this.view.setInt32(at + POINTERS_AT + 4 * slot, inode.direct_blocks[slot] ?? NONE, true);
    }
    this.listener.changed?.(this.image);
  }

  allocDataBlock(): number {
    return this.allocate(BLOCKS);
  }

  /** Leaves the block's bytes in place, as the lab does. */
  freeDataBlock(number: number): void {
    this.release(BLOCKS, number, "freeDataBlock");
    this.listener.changed?.(this.image);
  }

  readDataBlock(number: number, buf: Uint8Array): void {
    const at = this.locateForReading(BLOCKS, number, "readDataBlock");
    requireBytes(buf, "readDataBlock", number);
    if (buf.length < BLOCKSIZE) {
      this.listener.warn?.("simplefs_readDataBlock was given a buffer shorter than a block");
    }
    buf.set(this.image.subarray(at, at + Math.min(buf.length, BLOCKSIZE)));
  }

  /** A short buffer is filled up with zeros. */
  writeDataBlock(number: number, buf: Uint8Array): void {
    const at = this.locate(BLOCKS, number, "writeDataBlock");
    requireBytes(buf, "writeDataBlock", number);
    this.image.set(buf.length > BLOCKSIZE ? buf.subarray(0, BLOCKSIZE) : buf, at);
    if (buf.length < BLOCKSIZE) this.image.fill(0, at + buf.length, at + BLOCKSIZE);
    this.listener.changed?.(this.image);
  }

  private resetInode(number: number): void {
    const at = INODES_AT + number * INODE_SIZE;
    this.view.setInt32(at, FREE, true);
    this.view.setInt32(at + SIZE_AT, 0, true);
    this.image.fill(0xff, at + POINTERS_AT, at + INODE_SIZE);
  }

  private allocate({ listAt, count }: Table): number {
    const number = this.image.subarray(listAt, listAt + count).indexOf(FREE);
    if (number === NONE) return NONE;
    this.image[listAt + number] = USED;
    this.listener.changed?.(this.image);
    return number;
  }

  private release(table: Table, number: number, call: string): void {
    this.locate(table, number, call);
    if (this.image[table.listAt + number] !== USED) {
      throw misuse(call, number, `this ${table.noun} is already free`);
    }
    this.image[table.listAt + number] = FREE;
  }

  private locate(table: Table, number: number, call: string): number {
    if (!Number.isInteger(number) || number < 0 || number >= table.count) {
      throw misuse(call, number, `${table.noun}s are numbered 0 to ${table.count - 1}`);
    }
    return table.firstAt + number * table.slotSize;
  }

  /** Real solutions read block -1 and ignore what they get, and the lab lets them. */
  private locateForReading(table: Table, number: number, call: string): number {
    const at = table.firstAt + number * table.slotSize;
    if (number === (number | 0) && number >= 0 && number < table.count) return at;
    if (!(number < 0 && at >= 0 && Number.isInteger(number))) {
      return this.locate(table, number, call);
    }
    this.listener.warn?.(`simplefs_${call}(${number}) reads outside the ${table.noun}s`);
    return at;
  }
}

function requireBytes(buf: unknown, call: string, number: number): void {
  if (!(buf instanceof Uint8Array)) throw misuse(call, number, "the buffer must be a Uint8Array");
}

function misuse(call: string, number: unknown, why: string): DiskMisuse {
  const shown = typeof number === "string" ? JSON.stringify(number) : String(number);
  return new DiskMisuse(`simplefs_${call}(${shown}): ${why}`);
}
