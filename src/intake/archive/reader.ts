/** Takes a stream apart into pieces of known sizes. */
export class Reader {
  private readonly chunks: AsyncIterator<Buffer>;
  private rest: Buffer = Buffer.alloc(0);

  constructor(chunks: AsyncIterable<Buffer>) {
    this.chunks = chunks[Symbol.asyncIterator]();
  }

  /** Shorter only at the stream's end. */
  async takeUpTo(size: number): Promise<Buffer> {
    const parts: Buffer[] = [];
    await this.passUpTo(size, (part) => parts.push(part));
    return parts.length === 1 ? parts[0]! : Buffer.concat(parts);
  }

  async take(size: number): Promise<Buffer> {
    const bytes = await this.takeUpTo(size);
    if (bytes.length < size) throw endIsMissing();
    return bytes;
  }

  /** Hands the next `size` bytes to `write`, or skips them. */
  async pass(size: number, write?: (part: Buffer) => unknown): Promise<void> {
    if ((await this.passUpTo(size, write)) < size) throw endIsMissing();
  }

  /** Reads to the end, where a decoder checks its sums, and says how much was left. */
  drain(): Promise<number> {
    return this.passUpTo(Infinity);
  }

  async close(): Promise<void> {
    await this.chunks.return?.();
  }

  private async passUpTo(size: number, write?: (part: Buffer) => unknown): Promise<number> {
    let passed = 0;
    while (passed < size) {
      if (this.rest.length === 0) {
        const next = await this.chunks.next();
        if (next.done) break;
        this.rest = next.value;
      }
      const part = this.rest.subarray(0, size - passed);
      this.rest = this.rest.subarray(part.length);
      passed += part.length;
      write?.(part);
    }
    return passed;
  }
}

export function endIsMissing(): Error {
  return new Error("its end is missing");
}
