// The disk as a tree. No file stays open between reads, so a class of any size needs few handles.

import * as fs from "node:fs";
import { basename, resolve, sep } from "node:path";
import { decodeText } from "../common/decode.js";
import { codeOf, messageOf, SetupError } from "../common/errors.js";
import { printableLine } from "../common/printable.js";
import { chunksOf, type Node } from "./tree.js";

/** Should a file become a link or a FIFO after it was listed, it is still not followed. */
const READ_FLAGS = fs.constants.O_RDONLY | fs.constants.O_NOFOLLOW | fs.constants.O_NONBLOCK;

/** A path that the user typed: the one kind of link that is followed. */
export function openTypedPath(path: string): Node {
  try {
    const stats = fs.statSync(path);
    const real = stats.isFile() || stats.isDirectory() ? fs.realpathSync(path) : path;
    return nodeAt(Buffer.from(real), basename(resolve(path)).normalize(), stats);
  } catch (error) {
    throw new SetupError(
      ["ENOENT", "ENOTDIR"].includes(codeOf(error) ?? "")
        ? `There is no file or folder "${printableLine(path)}". Give the path of one that exists.`
        : `Could not open ${printableLine(path)} (${printableLine(messageOf(error))}). ` +
            "Give a path that you may read.",
    );
  }
}

export function readFrom(descriptor: number, position: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(length);
  let filled = 0;
  for (let got = -1; filled < length && got !== 0; filled += got) {
    got = fs.readSync(descriptor, bytes, filled, length - filled, position + filled);
  }
  return bytes.subarray(0, filled);
}

/** Paths are bytes, since a name on the disk need not be UTF-8. */
function nodeAt(path: Buffer, name: string, type: fs.Stats | fs.Dirent<Buffer>): Node {
  const named = { name, modified: () => fs.lstatSync(path).mtimeMs };
  if (type.isDirectory()) return { ...named, kind: "folder", list: () => listFolder(path) };
  if (!type.isFile()) return { ...named, kind: type.isSymbolicLink() ? "link" : "device" };

  let knownSize: number | undefined;
  const size = (): number => (knownSize ??= fs.lstatSync(path).size);
  const readAt = (position: number, length: number): Buffer => {
    const descriptor = fs.openSync(path, READ_FLAGS);
    try {
      return readFrom(descriptor, position, length);
    } finally {
      fs.closeSync(descriptor);
    }
  };
  return { ...named, kind: "file", size, readAt, stream: () => chunksOf(readAt, 0, size()) };
}

function listFolder(path: Buffer): Node[] {
  return fs.readdirSync(path, { withFileTypes: true, encoding: "buffer" }).map((entry) => {
    const childPath = Buffer.concat([path, Buffer.from(sep), entry.name]);
    return nodeAt(childPath, decodeText(entry.name).normalize(), entry);
  });
}
