// Reads, in the browser, the data that a page embeds.

import { fromByteString } from "../../core/bytes.js";

export function readJson<T>(id: string): T {
  return JSON.parse(textOf(id)) as T;
}

/** JSON that was gzipped and put in base64. */
export async function readPacked<T>(id: string): Promise<T> {
  const packed = fromByteString(atob(textOf(id))) as Uint8Array<ArrayBuffer>;
  const json = new Response(packed).body!.pipeThrough(new DecompressionStream("gzip"));
  return (await new Response(json).json()) as T;
}

function textOf(id: string): string {
  return document.getElementById(id)!.textContent;
}
