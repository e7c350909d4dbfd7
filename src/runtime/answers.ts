// Answers as bytes. `native/harness/harness.h` must agree. Each starts with four 32-bit integers:
// the result, a bit for each piece of the machine state that changed, the bytes printed so far and
// the length of the log. Then come those pieces, the buffer if the call fills one, and the log.

import { toByteString, viewOf } from "../core/bytes.js";
import { FORMATTED_STATE, STATE_SIZE } from "../core/machine-state.js";
import type { Answer, Call } from "./runtime.js";
import { copyOf } from "./buffer-pool.js";
import { filledBuffer } from "./wire.js";

const HEADER_SIZE = 16;
const PIECE_SIZE = 80;
const PIECE_WORDS = PIECE_SIZE / 4;
const PIECES = STATE_SIZE / PIECE_SIZE;

/** A solution can forge these bytes, so any at all must give whole answers, or none. */
export class AnswerReader {
  private at = 0;

  /** `state` is the one before the first answer. */
  constructor(
    private readonly bytes: Buffer,
    private state: Uint8Array,
  ) {}

  next(call: Call): Answer | undefined {
    const { bytes, at } = this;
    if (at + HEADER_SIZE > bytes.length) return undefined;
    const take = (length: number): Uint8Array => bytes.subarray(this.at, (this.at += length));
    const changed = bytes.readUInt32LE(at + 4);
    this.at += HEADER_SIZE;
    if (changed) this.state = copyOf(this.state);
    for (let piece = 0; changed >>> piece && piece < PIECES; piece++) {
      if (changed & (1 << piece)) this.state.set(take(PIECE_SIZE), piece * PIECE_SIZE);
    }
    const filled = filledBuffer(call);
    const buffer = filled && copyOf(take(filled.length));
    const log = call.logBytes ? toByteString(take(bytes.readUInt32LE(at + 12))) : undefined;
    if (this.at > bytes.length) return undefined;
    return {
      result: bytes.readInt32LE(at),
      state: this.state,
      buffer,
      printed: bytes.readUInt32LE(at + 8),
      log,
    };
  }
}

/** Starts from a formatted disk. */
export class AnswerWriter {
  private bytes = Buffer.allocUnsafe(1 << 13);
  private view = viewOf(this.bytes);
  private length = 0;
  private readonly known = new Int32Array(FORMATTED_STATE.slice().buffer);

  /** `state` is the machine state, as words. */
  add(result: number, state: Int32Array, printed: number, buffer: Uint8Array, log: string): void {
    const needed = this.length + HEADER_SIZE + STATE_SIZE + buffer.length + log.length;
    if (needed > this.bytes.length) {
      this.view = viewOf((this.bytes = Buffer.concat([this.bytes], 2 * needed)));
    }
    const { bytes, view, known, length } = this;
    let at = length + HEADER_SIZE;
    let changed = 0;
    for (let word = 0; (word = nextChange(state, known, word)) !== -1;) {
      const piece = Math.floor(word / PIECE_WORDS);
      changed |= 1 << piece;
      for (word = piece * PIECE_WORDS; word < (piece + 1) * PIECE_WORDS; word++, at += 4) {
        view.setInt32(at, (known[word] = state[word]!), true);
      }
    }
    view.setInt32(length, result, true);
    view.setInt32(length + 4, changed, true);
    view.setInt32(length + 8, printed, true);
    view.setInt32(length + 12, log.length, true);
    bytes.set(buffer, at);
    this.length = at + buffer.length + (log ? bytes.write(log, at + buffer.length, "latin1") : 0);
  }

  get written(): Buffer {
    return this.bytes.subarray(0, this.length);
  }
}

/** Where the first four words are, from `word` on, that are not the same in both. */
function nextChange(a: Int32Array, b: Int32Array, word: number): number {
  for (let at = word; at < STATE_SIZE / 4; at += 4) {
    const first = (a[at]! ^ b[at]!) | (a[at + 1]! ^ b[at + 1]!);
    if (first | (a[at + 2]! ^ b[at + 2]!) | (a[at + 3]! ^ b[at + 3]!)) return at;
  }
  return -1;
}
