// Writes the log of a call that is followed, as `runtime/trace.ts` describes. An object has no
// address here, so each buffer and each inode is given one, and is read as C would lay it out.

import { encodeUtf8 } from "../../../core/bytes.js";
import type { Disk } from "../../../core/disk.js";
import { IMAGE_SIZE, type Inode, INODE_SIZE, NONE } from "../../../core/layout.js";
import { setMounted } from "../../../core/mount.js";
import { TRACEPOINTS } from "../../../intake/code/tracepoints.js";
import { BUFFER_ADDRESS, LOG_BYTES } from "../../wire.js";
import { tell } from "./host.js";
import { copyHandles, state } from "./mailbox.js";

interface Region {
  address: number;
  /** Its bytes as they are now. */
  read(): Uint8Array;
  known: Uint8Array;
}

type Method = (number?: number, copy?: unknown) => unknown;

/** Also the distance between two regions. */
const LARGEST_REGION = 1 << 17;
const MOST_REGIONS = 256;
const LONGEST_NOTICE = 4000;

let follower: Follower | undefined;

/** Defines the functions that `intake/code/statements.ts` has an instrumented solution call. */
export function installTracepoints(): void {
  const step = (statement: number): void => follower?.tracepoint("s", statement);
  // Without a subject, anything may have changed.
  const done = (statement: number, ...subject: unknown[]): void => {
    follower?.look(subject.length > 0 ? subject[0] : null);
    follower?.tracepoint("d", statement);
  };
  const test = (statement: number, outcome: boolean, assigns?: true): boolean => {
    if (assigns) follower?.look(null);
    follower?.tracepoint(outcome ? "t" : "f", statement);
    return outcome;
  };
  Object.assign(globalThis, {
    [TRACEPOINTS.step]: step,
    [TRACEPOINTS.done]: done,
    [TRACEPOINTS.test]: test,
  });
}

/** Makes the call, whose arguments are `values`, and sends its log to the host. */
export function follow(
  call: () => unknown,
  disk: Disk,
  values: unknown[],
  logBytes: number,
): unknown {
  follower = new Follower(
    logBytes,
    values.find((value) => value instanceof Uint8Array),
  );
  setMounted(follower.logging(disk));
  let result: unknown = 0;
  try {
    result = call();
  } catch {
    follower.noteThrow();
  }
  setMounted(disk);
  follower.finish();
  follower = undefined;
  return result;
}

class Follower {
  private log = "";
  private hasTracepoints = false;
  private readonly regions = new Map<unknown, Region>();
  private readonly image = regionOf(state.subarray(0, IMAGE_SIZE), 0);
  private readonly handles = regionOf(state.subarray(IMAGE_SIZE), IMAGE_SIZE);

  /** `buffer` is the caller's. */
  constructor(
    private readonly logBytes: number,
    buffer?: Uint8Array,
  ) {
    if (buffer) this.regions.set(buffer.buffer, regionOf(buffer, BUFFER_ADDRESS));
  }

  /** A disk that works as `disk` does, and logs each call. */
  logging(disk: Disk): Disk {
    const methods = Object.create(disk) as Record<string, Method>;
    for (const verb of ["alloc", "free", "read", "write"]) {
      for (const name of [`${verb}Inode`, `${verb}DataBlock`]) {
        const plain = (disk as unknown as Record<string, Method>)[name]!.bind(disk);
        methods[name] = (number, given) => {
          const result = plain(number, given);
          this.logDiskCall(name, number ?? (result as number), given ?? result);
          return result;
        };
      }
    }
    return methods as unknown as Disk;
  }

  tracepoint(kind: string, statement: number): void {
    this.hasTracepoints = true;
    // If the solution catches this, the next tracepoint throws again.
    if (this.isLongEnough) throw new Error("The log is long enough.");
    this.log += `${kind} ${statement}\n`;
  }

  /** Logs what has changed in `subject`. If it is no buffer or inode, it may lead to any. */
  look(subject: unknown): void {
    if (typeof subject !== "object" && typeof subject !== "function") return;
    const region = this.regionFor(subject);
    if (region) return this.logChanges(region);
    copyHandles();
    this.logChanges(this.handles);
    for (const each of this.regions.values()) this.logChanges(each);
  }

  noteThrow(): void {
    this.log += this.isLongEnough ? "g\n" : "x\n";
  }

  finish(): void {
    this.look(null);
    for (let at = 0; at < this.log.length && this.log.length < LOG_BYTES; at += LONGEST_NOTICE) {
      tell("log", this.log.slice(at, at + LONGEST_NOTICE));
    }
  }

  private get isLongEnough(): boolean {
    return this.log.length > this.logBytes;
  }

  private logDiskCall(name: string, number: number, copy: unknown): void {
    if (this.log.length >= LOG_BYTES) return;
    if (!name.startsWith("read")) this.logChanges(this.image);
    const region = this.regionFor(copy);
    if (region) this.logChanges(region);
    const address = (region?.address ?? 0) + (copy instanceof Uint8Array ? copy.byteOffset : 0);
    const place = this.hasTracepoints
      ? ""
      : /module-\d+:\d+:\d+/.exec(new Error().stack ?? "")?.[0];
    this.log += `c simplefs_${name} ${number} ${address.toString(16)} ${place ?? ""}\n`;
  }

  private regionFor(value: unknown): Region | undefined {
    const isBytes = ArrayBuffer.isView(value);
    const key = isBytes ? value.buffer : value;
    if (!this.regions.has(key) && this.regions.size < MOST_REGIONS) {
      const address = LARGEST_REGION * (this.regions.size + 1);
      if (isBytes && value.buffer.byteLength <= LARGEST_REGION) {
        const bytes = new Uint8Array(value.buffer);
        this.regions.set(key, { address, read: () => bytes, known: new Uint8Array(bytes.length) });
      } else if ((value as Partial<Inode> | null)?.direct_blocks) {
        const read = inodeReader(value as Inode);
        // All that a new inode holds is news, its zeros too.
        this.regions.set(key, { address, read, known: read().map((byte) => ~byte) });
      }
    }
    return this.regions.get(key);
  }

  private logChanges(region: Region): void {
    if (this.log.length >= LOG_BYTES) return;
    const { address, known } = region;
    const bytes = region.read();
    const { length } = bytes;
    for (let at = 0; at < length; at++) {
      if (bytes[at] === known[at]) continue;
      let line = `m ${(address + at).toString(16)} `;
      for (; at < length && bytes[at] !== known[at]; at++) {
        line += (256 + (known[at] = bytes[at]!)).toString(16).slice(1);
      }
      this.log += `${line}\n`;
    }
  }
}

function regionOf(bytes: Uint8Array, address: number): Region {
  return { address, read: () => bytes, known: bytes.slice() };
}

function inodeReader(inode: Inode): () => Uint8Array {
  const bytes = new Uint8Array(INODE_SIZE);
  const words = new Int32Array(bytes.buffer);
  let known: unknown;
  return () => {
    const { status, name, file_size, direct_blocks } = inode;
    words[0] = String(status).charCodeAt(0);
    if (name !== known) {
      const encoded = encodeUtf8(String((known = name)));
      for (let at = 0; at < 8; at++) bytes[4 + at] = encoded.charCodeAt(at);
    }
    words[3] = file_size;
    for (let slot = 0; slot < 4; slot++) words[4 + slot] = direct_blocks?.[slot] ?? NONE;
    return bytes;
  };
}
