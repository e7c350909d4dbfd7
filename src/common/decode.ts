import { isUtf8 } from "node:buffer";

/** What Windows-1252 has at 0x80 to 0x9f. Node 20's own decoder gives Latin-1 there. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

export type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "utf-32le" | "utf-32be" | "windows-1252";

/** By the byte-order mark, else by where the NULs fall, else by whether the bytes are UTF-8. */
export function detectEncoding(bytes: Uint8Array): Encoding {
  const [a, b, c, d] = bytes;
  if (a === 0xff && b === 0xfe) return c === 0 && d === 0 ? "utf-32le" : "utf-16le";
  if (a === 0xfe && b === 0xff) return "utf-16be";
  if (a === 0 && b === 0 && c === 0xfe && d === 0xff) return "utf-32be";
  if (a && b === 0 && c && d === 0) return "utf-16le";
  if (a === 0 && b && c === 0 && d) return "utf-16be";
  return (a === 0xef && b === 0xbb && c === 0xbf) || isUtf8(bytes) ? "utf-8" : "windows-1252";
}

/** The text of a file that a person saved, in whatever encoding, without its byte-order mark. */
export function decodeText(bytes: Uint8Array): string {
  return decodeAs(Buffer.from(bytes), detectEncoding(bytes)).replace(/^\ufeff+/, "");
}

/** The same, with every line ending in LF. */
export function decodeLines(bytes: Uint8Array): string {
  return decodeText(bytes).replace(/\r\r?\n|\r/g, "\n");
}

function decodeAs(bytes: Buffer, encoding: Encoding): string {
  switch (encoding) {
    case "utf-8":
    case "utf-16le":
      return bytes.toString(encoding);
    case "utf-16be":
      return bytes
        .subarray(0, bytes.length & ~1)
        .swap16()
        .toString("utf-16le");
    case "utf-32le":
    case "utf-32be":
      return decodeUtf32(bytes, encoding === "utf-32le");
    case "windows-1252":
      return bytes
        .toString("latin1")
        .replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252[byte.charCodeAt(0) - 0x80]!);
  }
}

function decodeUtf32(bytes: Buffer, littleEndian: boolean): string {
  let text = "";
  for (let at = 0; at + 4 <= bytes.length; at += 4) {
    const code = littleEndian ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at);
    text += code <= 0x10ffff ? String.fromCodePoint(code) : "\ufffd";
  }
  return text;
}
