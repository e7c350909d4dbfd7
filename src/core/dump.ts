import { type ByteString, readCString } from "./bytes.js";
import { inspectDisk, isDataBlock } from "./inspect.js";
import { BLOCKS_AT, BLOCKSIZE, NONE } from "./layout.js";

const OPENING = `${"<".repeat(33)}DISK STATE${">".repeat(62)}`;
const CLOSING = "<".repeat(52) + ">".repeat(57);

/** What the lab's `simplefs_dump` prints, to the byte. */
export function dumpDisk(image: Uint8Array): ByteString {
  const { name, inodeList, blockList, files } = inspectDisk(image);
  const lines = [
    OPENING,
    `DISK NAME: ${name}`,
    tabbed(["INODE FREELIST:", ...inodeList]),
    tabbed(["DATA BLOCK FREELIST:", ...blockList]),
  ];
  for (const { number, name, size, pointers } of files) {
    lines.push(
      `INODE ${number}`,
      tabbed(["STATUS:", 1, "NAME", name, "SIZE", size, "DATABLOCK", ...pointers]),
    );
    pointers.forEach((block, slot) => {
      if (block !== NONE) lines.push(`DATA BLOCK ${slot}: ${blockText(image, block)}`);
    });
    lines.push("");
  }
  return [...lines, CLOSING, ""].join("\n");
}

function tabbed(items: (string | number)[]): string {
  return `${items.join("\t")}\t`;
}

function blockText(image: Uint8Array, block: number): ByteString {
  if (!isDataBlock(block)) return `(there is no data block ${block})`;
  return readCString(image, BLOCKS_AT + block * BLOCKSIZE, BLOCKSIZE);
}
