import { pipeline, Readable, type Transform } from "node:stream";
import { createGunzip } from "node:zlib";
import type { Budget } from "../limits.js";

/** `chunks` through a zlib stream. A failure on either side is thrown to whoever reads. */
export function inflate(chunks: AsyncIterable<Buffer>, zlib: Transform): AsyncIterable<Buffer> {
  return pipeline(Readable.from(chunks, { highWaterMark: 1 }), zlib, () => undefined);
}

/** Every layer is counted, since an outer one can be a bomb whatever the inner one holds. */
export async function* gunzip(
  chunks: AsyncIterable<Buffer>,
  budget: Budget,
): AsyncIterable<Buffer> {
  for await (const chunk of inflate(chunks, createGunzip({ chunkSize: 64 * 1024 }))) {
    budget.spend("unpackedBytes", chunk.length);
    yield chunk;
  }
}
