// TextEncoder and TextDecoder, which QuickJS lacks. Its URI functions already speak UTF-8.

import { fromByteString, toByteString } from "../../../core/bytes.js";

export class TextEncoder {
  encode(text = ""): Uint8Array {
    const escaped = encodeURIComponent(String(text).replace(/\p{Cs}/gu, "\ufffd"));
    return fromByteString(escaped.includes("%") ? unescape(escaped) : escaped);
  }

  encodeInto(text: string, target: Uint8Array): { read: number; written: number } {
    let read = 0;
    let written = 0;
    for (const character of text) {
      const bytes = this.encode(character);
      if (written + bytes.length > target.length) break;
      target.set(bytes, written);
      read += character.length;
      written += bytes.length;
    }
    return { read, written };
  }
}

export class TextDecoder {
  constructor(readonly encoding = "utf-8") {}

  decode(input: ArrayBuffer | ArrayBufferView = new ArrayBuffer(0)): string {
    const bytes = toByteString(
      ArrayBuffer.isView(input)
        ? new Uint8Array(input.buffer, input.byteOffset, input.byteLength)
        : new Uint8Array(input),
    );
    if (!/^utf-?8$/i.test(this.encoding)) return bytes;
    return bytes.replace(
      /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{1,2}|[\xf0-\xf4][\x80-\xbf]{1,3}|[\x80-\xff]/g,
      decodeSequence,
    );
  }
}

function decodeSequence(sequence: string): string {
  try {
    return decodeURIComponent(escape(sequence));
  } catch {
    return "\ufffd";
  }
}
