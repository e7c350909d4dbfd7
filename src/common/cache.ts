// The user's cache folder, and what is kept there to spare the next run some work.

import { createHash, randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { isOn, type ShortCut } from "./short-cuts.js";
import { removeFolder } from "./scratch.js";

const MOST_ENTRIES = 32;
const MOST_ENTRY_BYTES = 8 * 2 ** 20;
const DIGEST_BYTES = 32;

/** What was read as root must not be kept as the user that `check --user` turns into. */
const FIRST_USER = process.getuid?.();

/** A cache that someone else could write to would let them run code as this user. */
export function privateCache(): string | undefined {
  try {
    const folder = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "simplefs-grader");
    const user = process.getuid?.();
    let above = folder;
    while (!fs.existsSync(above) && above !== dirname(above)) above = dirname(above);
    // A folder that root made in another's home would be in that user's way for good.
    if (user === undefined || ![0, user].includes(fs.statSync(above).uid)) return undefined;
    fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
    const { uid, mode } = fs.statSync(folder);
    return uid === user && (mode & 0o022) === 0 ? fs.realpathSync(folder) : undefined;
  } catch {
    return undefined;
  }
}

/** Bytes that can always be made again. Whatever goes wrong with them, they are merely absent. */
export class CacheEntry {
  private readonly name: string;
  private readonly path?: string;

  /** `key` holds all that the bytes depend on. */
  constructor(kind: Extract<ShortCut, `${string}-cache`>, key: (string | Uint8Array)[]) {
    this.name = `${kind}-${digestOf(key).toString("hex", 0, 16)}`;
    const folder = isOn(kind) && process.getuid?.() === FIRST_USER ? privateCache() : undefined;
    this.path = folder && join(folder, "kept", this.name);
  }

  read(): Buffer | undefined {
    if (!this.path) return undefined;
    let file: number | undefined;
    try {
      file = fs.openSync(this.path, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
      const { uid, mode } = fs.fstatSync(file);
      if (uid !== FIRST_USER || (mode & 0o077) !== 0) return undefined;
      const stored = fs.readFileSync(file);
      const bytes = stored.subarray(DIGEST_BYTES);
      const isWhole = digestOf([this.name, bytes]).equals(stored.subarray(0, DIGEST_BYTES));
      return isWhole ? bytes : undefined;
    } catch {
      return undefined;
    } finally {
      if (file !== undefined) fs.closeSync(file);
    }
  }

  isWritable(): boolean {
    return this.path !== undefined && process.getuid?.() === FIRST_USER;
  }

  /** The file is renamed into place, so another grader sees it whole or not at all. */
  write(bytes: Uint8Array): void {
    if (!this.path || !this.isWritable() || bytes.length > MOST_ENTRY_BYTES) return;
    const [folder, draft] = [dirname(this.path), `${this.path}.${randomUUID()}`];
    try {
      fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
      keepNewest(folder, "", MOST_ENTRIES - 1);
      const stored = Buffer.concat([digestOf([this.name, bytes]), bytes]);
      fs.writeFileSync(draft, stored, { flag: "wx", mode: 0o600 });
      fs.renameSync(draft, this.path);
    } catch {
      removeFolder(draft);
    }
  }
}

/** Removes all but `most` of what lies in `folder` under a name that starts with `prefix`. */
export function keepNewest(folder: string, prefix: string, most: number): void {
  const found = fs
    .readdirSync(folder)
    .filter((name) => name.startsWith(prefix))
    .map((name) => join(folder, name))
    .map((path) => ({ path, time: fs.lstatSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0 }));
  for (const { path } of found.sort((a, b) => b.time - a.time).slice(most)) removeFolder(path);
}

function digestOf(parts: (string | Uint8Array)[]): Buffer {
  const hash = createHash("sha256");
  for (const part of parts) hash.update(`${part.length}:`).update(part);
  return hash.digest();
}
