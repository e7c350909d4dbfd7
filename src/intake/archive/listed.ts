// 7z and RAR: 7-Zip lists the files, and then gives their contents in that order as one stream.

import type { Budget } from "../limits.js";
import type { Seekable } from "../tree.js";
import { decode, runSevenZip } from "./decoder.js";
import { encrypted } from "./format.js";
import type { Unpacking } from "./members.js";
import { Reader } from "./reader.js";
import { type Slot, storedFile } from "./stores.js";
import { checkSize } from "./tar-header.js";

/** One file's share of the stream, and where to put it if it is wanted. */
export interface PackedFile {
  size: number;
  slot?: Slot;
  /** The path of a link that has no bytes, though RAR 5 states a size. Decoding it would fail. */
  bareLink?: string;
}

const LONGEST_RECORD = 2 ** 20;

export async function readListed(
  input: Seekable,
  type: string,
  { members, store }: Unpacking,
): Promise<void> {
  const contents: PackedFile[] = [];
  const listing = runSevenZip(["l", "-slt", "-ba", `-t${type}`], input, members.budget);
  for await (const fields of recordsOf(listing)) {
    if (fields.Encrypted === "+") throw encrypted();
    const target = fields["Hard Link"];
    const isFolder = fields.Folder === "+" || /^[A-Z]*D/.test(fields.Attributes ?? "");
    const isLink = fields["Symbolic Link"] || /(^| )l[r-][w-]/.test(fields.Attributes ?? "");
    const isBare = (target || fields["Symbolic Link"]) && !Number(fields["Packed Size"]);
    const file: PackedFile = { size: isFolder || isBare ? 0 : checkSize(Number(fields.Size)) };
    if (isBare) file.bareLink = fields.Path;
    contents.push(file);
    members.budget.spend("declaredBytes", file.size);
    const parts = members.admit(fields.Path ?? "");
    if (!parts) continue;
    const time = Date.parse(fields.Modified ?? "") || 0;
    const modified = (): number => time;

    if (isFolder) members.addFolder(parts);
    else if (target) members.addHardLink(parts, target, modified);
    else if (isLink) members.add(parts, { kind: "link", modified });
    else {
      file.slot = store(parts.at(-1)!, file.size);
      members.add(parts, storedFile(file.slot, file.size, modified));
    }
  }
  if (contents.some(({ slot }) => slot)) await fillSlots(input, type, contents, members.budget);
}

export async function fillSlots(
  input: Seekable,
  type: string,
  contents: PackedFile[],
  budget: Budget,
): Promise<void> {
  const skipped = contents.flatMap(({ bareLink }) => bareLink ?? []);
  const reader = new Reader(decode(input, type, budget, skipped));
  try {
    for (const { size, slot } of contents) await reader.pass(size, slot?.write);
    if ((await reader.takeUpTo(1)).length > 0) throw new Error("a file is larger than it claims");
  } finally {
    await reader.close();
  }
}

/** A record is lines of "NAME = VALUE", and a blank line ends it. */
async function* recordsOf(
  listing: AsyncIterable<Buffer>,
): AsyncIterable<Record<string, string | undefined>> {
  const decoder = new TextDecoder();
  let unfinished = "";
  for await (const chunk of listing) {
    const records = (unfinished + decoder.decode(chunk, { stream: true })).split("\n\n");
    unfinished = records.pop()!;
    if (unfinished.length > LONGEST_RECORD) throw new Error("a header is too long");
    for (const record of records) {
      const fields = [...record.matchAll(/^([\w ]+) = (.*)/gm)];
      const named = Object.fromEntries(fields.map(([, name, value]) => [name!, value]));
      if ("Size" in named) yield named;
    }
  }
}
