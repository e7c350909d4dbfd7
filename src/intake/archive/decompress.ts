// Takes off one layer of compression.

import { messageOf } from "../../common/errors.js";
import type { Budget } from "../limits.js";
import type { Seekable } from "../tree.js";
import type { ArchiveFormat } from "./format.js";
import { gunzip } from "./inflate.js";

export interface Layer {
  chunks: AsyncIterable<Buffer>;
  /** The same bytes, if they can be read a second time. */
  inPlace?: Seekable;
  /** The same bytes, in place or else held in memory. */
  whole: () => Promise<Seekable>;
}

/** What zlib says when the bytes after a gzip stream are not another one. */
const NO_GZIP_HEADER = /incorrect header check|unknown compression method/;

/** Every layer is counted, since an outer one can be a bomb whatever the inner one holds. */
export async function* decompress(
  format: ArchiveFormat,
  layer: Layer,
  budget: Budget,
): AsyncIterable<Buffer> {
  const decoded = format === "gzip" ? gunzipPastJunk(layer, budget) : other(format, layer, budget);
  for await (const chunk of decoded) {
    budget.spend("unpackedBytes", chunk.length);
    yield chunk;
  }
}

async function* other(
  format: ArchiveFormat,
  { whole }: Layer,
  budget: Budget,
): AsyncIterable<Buffer> {
  if (format === "lzip") {
    const { decodeLzip } = await import("./lzip.js");
    yield* decodeLzip(await whole(), budget);
  } else {
    const { decode } = await import("./decoder.js");
    yield* decode(await whole(), format, budget);
  }
}

/** At junk after the stream, zlib drops its last output. 7-Zip then makes up the rest. */
async function* gunzipPastJunk(layer: Layer, budget: Budget): AsyncIterable<Buffer> {
  let given = 0;
  try {
    for await (const chunk of gunzip(layer.chunks)) {
      given += chunk.length;
      yield chunk;
    }
  } catch (error) {
    if (!layer.inPlace || !NO_GZIP_HEADER.test(messageOf(error))) throw error;
    for await (const chunk of other("gzip", layer, budget)) {
      if (given < chunk.length) yield chunk.subarray(Math.max(0, given));
      given -= chunk.length;
    }
  }
}
