// Makes calls and says what they did, so that an output reads as a story.
//
// One bug should cost only the testcases that are about it. So set-up uses the plainest calls and
// prints none of their results, and nothing is printed that the handout leaves open.

import type { Fs } from "simplefs-grader";

let generatorState = 1;

/** A number below `limit`. Each testcase gets the same ones on every run. */
export function draw(limit: number): number {
  generatorState = (generatorState * 48271) % 0x7fffffff;
  return generatorState % limit;
}

/**
 * Text that shows where it came from: "a000.qz.a008.kx.". A capital gives "A000=QZ=A008=KX=". The two
 * letters in each cell are drawn at random, so that only a solution that stored them can give them back.
 */
export function text(letter: string, length: number): string {
  const [filler, first] = letter === letter.toLowerCase() ? [".", 97] : ["=", 65];
  let cells = "";
  while (cells.length < length) {
    const letters = String.fromCharCode(first + draw(26), first + draw(26));
    cells += letter + String(cells.length).padStart(3, "0") + filler + letters + filler;
  }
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
  /** The files that fill the disk are closed only to be deleted, which spares calls. */
  private readonly fillers = new Map<string, OpenFile>();

  /** A testcase that reads gives its title as `seed`, so that its files hold text of their own. */
  constructor(
    readonly fs: Fs,
    seed = "",
  ) {
    generatorState =
      [...seed].reduce((sum, letter) => (sum * 31 + letter.charCodeAt(0)) % 1e9, 0) + 1;
  }

  /** Set-up: a file with `contents`, or that many bytes of text, open at offset 0. */
  given(name: string, contents: number | Uint8Array = 0): OpenFile {
    const data = typeof contents === "number" ? text(name[0]!.toLowerCase(), contents) : contents;
    console.log(`given "${name}" with ${bytes(data.length)}`);
    return this.make(name, data);
  }

  givenClosed(name: string, size = 0): void {
    this.fs.setUp(() => this.fs.close(this.given(name, size).handle));
  }

  /** The size of the largest file. */
  get limit(): number {
    return this.fs.lab.indirectBlock ? 1216 : 256;
  }

  /** Set-up: seven files that hold 28 of the 30 blocks. By default none ends at a block's edge. */
  givenSevenLargeFiles(size = 250): void {
    this.fill(2, `given seven files with ${size} bytes each, in 28 of the 30 blocks`, () => size);
  }

  /** Set-up: the same, but with one block fewer. */
  givenThreeFreeBlocks(): void {
    this.fill(3, "given seven files, in 27 of the 30 blocks", (index) => (index ? 250 : 190));
  }

  /** Set-up: seven files, which leave just this many blocks free: from 2 to 6. */
  givenFreeBlocks(free: number): void {
    const saying = `given other files in all but ${free} of the 30 blocks`;
    this.fill(free, saying, (index) => 64 * (index < 6 ? 4 : 6 - free));
  }

  /** Set-up: seven files, which leave just the disk's first and last block free. */
  givenFreeBlocksFarApart(): void {
    this.givenClosed("old", 40);
    this.givenSevenLargeFiles();
    this.delete("old");
  }

  /** Shows that close does its work: with all 20 handles taken, only a closed one can be had. */
  reopenLastHandle(name: string): void {
    const handles: number[] = [];
    while (handles.length < 20) {
      const handle = this.fs.open(name);
      if (handle < 0) break;
      handles.push(handle);
    }
    if (handles.length > 0) this.fs.close(handles.at(-1)!);
    const areDifferent = new Set(handles).size === handles.length;
    console.log(`take every handle (all different: ${areDifferent}), and close the last`);
    this.open(name);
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
    const filler = this.fillers.get(name);
    if (filler) this.fs.setUp(() => this.fs.close(filler.handle));
    this.fillers.delete(name);
    this.fs.delete(name);
    console.log(`delete "${name}"`);
  }

  rename(from: string, to: string): void {
    console.log(`rename "${from}" to "${to}": ${this.fs.rename(from, to)}`);
  }

  /** With an indirect block no file has four blocks. So six have three, and "cow" has the rest. */
  private fill(free: number, saying: string, sizeOf: (index: number) => number): void {
    const { indirectBlock } = this.fs.lab;
    console.log(indirectBlock ? `given seven files, with ${free} of the 30 blocks free` : saying);
    NAMES.slice(0, 7).forEach((name, index) => {
      const blocks = name === "cow" ? 11 - free : 3;
      const size = indirectBlock ? 64 * blocks - 6 : sizeOf(index);
      this.fillers.set(name, this.make(name, text(name[0]!, size)));
    });
  }

  private make(name: string, data: string | Uint8Array): OpenFile {
    return this.fs.setUp(() => {
      this.fs.create(name);
      const file = new OpenFile(this.fs, name, this.fs.open(name));
      if (data.length > 0) file.inPlace(() => this.fs.write(file.handle, data));
      return file;
    });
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
    console.log(`${this.writing(offset, data)}: ${this.writeAt(offset, data)}`);
  }

  /** A write in a testcase that is about something else: its result is not printed. */
  put(offset: number, data: string | Uint8Array): void {
    this.writeAt(offset, data);
    console.log(this.writing(offset, data));
  }

  read(offset: number, nbytes: number, filler = "\0"): void {
    this.goTo(offset);
    const { result, buffer } = this.readHere(nbytes, filler);
    const data = result === -1 ? "" : ` ${show(buffer.subarray(0, nbytes))}`;
    console.log(`read ${bytes(nbytes)} at offset ${offset} of "${this.name}": ${result}${data}`);
  }

  /** Reads into a buffer of "_", and shows some of it past what was asked for. */
  readAndShowBuffer(offset: number, nbytes: number): void {
    this.goTo(offset);
    const { result, buffer } = this.readHere(nbytes, "_");
    const last = buffer.findLastIndex((byte) => byte !== "_".charCodeAt(0));
    console.log(`read ${bytes(nbytes)} at offset ${offset} of "${this.name}": ${result}`);
    console.log(`  buffer: ${last === -1 ? "untouched" : show(buffer.subarray(0, last + 5))}`);
  }

  /** For a lab whose offsets advance: writes wherever the offset is, and lets it move. */
  writeNext(data: string): void {
    console.log(
      `write the next ${bytes(data.length)} of "${this.name}": ${this.fs.write(this.handle, data)}`,
    );
  }

  /** Likewise. It shows as many bytes as the solution changed. */
  readNext(nbytes: number): void {
    const buffer = new Uint8Array(nbytes + ROOM);
    const result = this.fs.read(this.handle, buffer, nbytes);
    const data = show(buffer.subarray(0, Math.min(nbytes, buffer.indexOf(0))));
    console.log(`read the next ${bytes(nbytes)} of "${this.name}": ${result} ${data}`);
  }

  /** Shows the offset as `file_handle_array` has it, where there may be no text to tell by. */
  showOffset(label = `"${this.name}"`): void {
    console.log(`the offset of ${label}: ${this.recordedOffset}`);
  }

  truncate(size: number): void {
    const result = this.fs.truncate(this.handle, size);
    if (result >= 0) this.offset = Math.min(this.offset, size);
    console.log(`truncate "${this.name}" to ${bytes(size)}: ${result}`);
  }

  seek(by: number): void {
    const result = this.fs.seek(this.handle, by);
    if (result >= 0) this.offset += by;
    console.log(`seek by ${by} in "${this.name}": ${result}`);
  }

  /** Shows where the offset is, by the text that is there. */
  look(label = `"${this.name}"`): void {
    const { result, buffer } = this.readHere(4, "\0");
    console.log(
      `read 4 bytes at the offset of ${label}: ${result < 0 ? result : show(buffer.subarray(0, 4))}`,
    );
  }

  close(): void {
    this.fs.close(this.handle);
    console.log(`close "${this.name}"`);
  }

  givenOffset(offset: number): void {
    this.goTo(offset);
    console.log(`given a handle of "${this.name}" at offset ${offset}`);
  }

  /** Moving the offset in a read or a write has testcases of its own, as bug or rule. Here it is undone. */
  inPlace(call: () => number): number {
    const before = this.recordedOffset;
    const result = call();
    if (this.recordedOffset !== before) this.fs.seek(this.handle, before - this.recordedOffset);
    return result;
  }

  /** A seek that takes a position for a distance is another such bug, and gets a second try. */
  private goTo(offset: number): void {
    if (offset === this.offset) return;
    const wasRecorded = this.recordedOffset !== 0;
    this.fs.seek(this.handle, offset - this.offset);
    if (wasRecorded && this.recordedOffset !== offset) this.fs.seek(this.handle, offset);
    this.offset = offset;
  }

  private get recordedOffset(): number {
    return this.fs.handle(this.handle)?.offset ?? 0;
  }

  private writeAt(offset: number, data: string | Uint8Array): number {
    this.goTo(offset);
    return this.inPlace(() => this.fs.write(this.handle, data));
  }

  private writing(offset: number, data: string | Uint8Array): string {
    return `write ${bytes(data.length)} at offset ${offset} of "${this.name}"`;
  }

  private readHere(nbytes: number, filler: string): { result: number; buffer: Uint8Array } {
    const buffer = new Uint8Array(nbytes + ROOM).fill(filler.charCodeAt(0));
    return { result: this.inPlace(() => this.fs.read(this.handle, buffer, nbytes)), buffer };
  }
}

function bytes(count: number): string {
  return count === 1 ? "1 byte" : `${count} bytes`;
}
