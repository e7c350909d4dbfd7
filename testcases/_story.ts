// Makes calls and says what they did, so that an output reads as a story.
//
// One bug should cost only the testcases that are about it. So set-up uses the plainest calls and
// prints none of their results, and nothing is printed that the handout leaves open.

import type { Fs } from "simplefs-grader";

/** Text that shows where it came from: "a000....a008....". A capital gives "A000====A008====". */
export function text(letter: string, length: number): string {
  const filler = letter === letter.toLowerCase() ? "...." : "====";
  let cells = "";
  while (cells.length < length) cells += letter + String(cells.length).padStart(3, "0") + filler;
  return cells.slice(0, length);
}

export function show(bytes: Uint8Array): string {
  let shown = "";
  for (const byte of bytes) {
    const printable = byte >= 32 && byte < 127 && byte !== 34 && byte !== 92;
    shown += printable ? String.fromCharCode(byte) : `\\x${byte.toString(16).padStart(2, "0")}`;
  }
  return `"${shown}"`;
}

/** Eight names that are nothing like each other. */
export const NAMES = ["ant", "bee", "cow", "dog", "elk", "fox", "gnu", "hen"] as const;

/** Far more than any read asks for, so that only the testcase about overruns sees one. */
const ROOM = 400;

export class Story {
  constructor(readonly fs: Fs) {}

  /** Set-up: a file with `contents`, or that many bytes of text, open at offset 0. */
  given(name: string, contents: number | Uint8Array = 0): OpenFile {
    const data = typeof contents === "number" ? text(name[0]!.toLowerCase(), contents) : contents;
    console.log(`given "${name}" with ${bytes(data.length)}`);
    return this.make(name, data);
  }

  givenClosed(name: string, size = 0): void {
    this.fs.close(this.given(name, size).handle);
  }

  /** Set-up: seven files that hold 28 of the 30 blocks. By default none ends at a block's edge. */
  givenSevenLargeFiles(size = 250): void {
    console.log(`given seven files with ${size} bytes each, in 28 of the 30 blocks`);
    for (const name of NAMES.slice(0, 7))
      this.fs.close(this.make(name, text(name[0]!, size)).handle);
  }

  create(name: string): void {
    const result = this.fs.create(name);
    console.log(`create "${name}": ${result >= 0 ? "created" : result}`);
  }

  /** Any free handle will do, so its number is not printed. */
  open(name: string): OpenFile {
    const handle = this.fs.open(name);
    console.log(`open "${name}": ${handle >= 0 ? "opened" : handle}`);
    return new OpenFile(this.fs, name, handle);
  }

  delete(name: string): void {
    this.fs.delete(name);
    console.log(`delete "${name}"`);
  }

  private make(name: string, data: string | Uint8Array): OpenFile {
    this.fs.create(name);
    const file = new OpenFile(this.fs, name, this.fs.open(name));
    if (data.length > 0) file.inPlace(() => this.fs.write(file.handle, data));
    return file;
  }
}

export class OpenFile {
  /** Where the offset should be. */
  private offset = 0;

  constructor(
    private readonly fs: Fs,
    readonly name: string,
    readonly handle: number,
  ) {}

  write(offset: number, data: string | Uint8Array): void {
    this.goTo(offset);
    const result = this.inPlace(() => this.fs.write(this.handle, data));
    console.log(`write ${bytes(data.length)} at offset ${offset} of "${this.name}": ${result}`);
  }

  read(offset: number, nbytes: number): void {
    this.goTo(offset);
    console.log(
      `read ${bytes(nbytes)} at offset ${offset} of "${this.name}": ${this.take(nbytes)}`,
    );
  }

  /** Reads into a buffer of "_", and shows some of it past what was asked for. */
  readAndShowBuffer(offset: number, nbytes: number): void {
    this.goTo(offset);
    const buffer = new Uint8Array(nbytes + ROOM).fill("_".charCodeAt(0));
    const result = this.inPlace(() => this.fs.read(this.handle, buffer, nbytes));
    const last = buffer.findLastIndex((byte) => byte !== "_".charCodeAt(0));
    console.log(`read ${bytes(nbytes)} at offset ${offset} of "${this.name}": ${result}`);
    console.log(`  buffer: ${last === -1 ? "untouched" : show(buffer.subarray(0, last + 5))}`);
  }

  seek(by: number): void {
    const result = this.fs.seek(this.handle, by);
    if (result === 0) this.offset += by;
    console.log(`seek by ${by} in "${this.name}": ${result}`);
  }

  /** Shows where the offset is, by the text that is there. */
  look(label = `"${this.name}"`): void {
    console.log(`read 4 bytes at the offset of ${label}: ${this.take(4)}`);
  }

  close(): void {
    this.fs.close(this.handle);
    console.log(`close "${this.name}"`);
  }

  /** Set-up: moves the offset without a word. */
  goTo(offset: number): void {
    if (offset !== this.offset) this.fs.seek(this.handle, offset - this.offset);
    this.offset = offset;
  }

  /** Moving the offset in a read or a write is a bug with testcases of its own. Here it is undone. */
  inPlace(call: () => number): number {
    const offsetNow = (): number => this.fs.handle(this.handle)?.offset ?? 0;
    const before = offsetNow();
    const result = call();
    if (offsetNow() !== before) this.fs.seek(this.handle, before - offsetNow());
    return result;
  }

  private take(nbytes: number): string {
    const buffer = new Uint8Array(nbytes + ROOM);
    const result = this.inPlace(() => this.fs.read(this.handle, buffer, nbytes));
    return result === -1 ? "-1" : `${result} ${show(buffer.subarray(0, nbytes))}`;
  }
}

function bytes(count: number): string {
  return count === 1 ? "1 byte" : `${count} bytes`;
}
