import { pipeline, Readable, type Transform } from "node:stream";
import { createGunzip } from "node:zlib";

/** `chunks` through a zlib stream. A failure on either side is thrown to whoever reads. */
export function inflate(chunks: AsyncIterable<Buffer>, zlib: Transform): AsyncIterable<Buffer> {
  return pipeline(Readable.from(chunks, { highWaterMark: 1 }), zlib, () => undefined);
}

export function gunzip(chunks: AsyncIterable<Buffer>): AsyncIterable<Buffer> {
  return inflate(chunks, createGunzip({ chunkSize: 64 * 1024 }));
}
