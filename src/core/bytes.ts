/** Bytes held in a string, one character (0 to 255) each: cheap to join, compare and sort. */
export type ByteString = string;

const NOT_ASCII = /[\x80-\uffff]/;

export function toByteString(bytes: Uint8Array): ByteString {
  // `apply` takes any array-like, and is many times faster than a spread.
  if (bytes.length <= 4096) return String.fromCharCode.apply(null, bytes as unknown as number[]);
  let text = "";
  for (let at = 0; at < bytes.length; at += 4096)
    text += toByteString(bytes.subarray(at, at + 4096));
  return text;
}

export function fromByteString(text: ByteString): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

export function encodeUtf8(text: string): ByteString {
  return NOT_ASCII.test(text) ? toByteString(new TextEncoder().encode(text)) : text;
}

export function decodeUtf8(bytes: ByteString): string {
  return NOT_ASCII.test(bytes) ? new TextDecoder().decode(fromByteString(bytes)) : bytes;
}

/** The bytes from `at` up to the first NUL, or `length` of them: how C prints a fixed field. */
export function readCString(bytes: Uint8Array, at: number, length: number): ByteString {
  let text = "";
  for (let i = at; i < at + length && bytes[i]; i++) text += String.fromCharCode(bytes[i]!);
  return text;
}

/** In double quotes, with all but printable ASCII as `\xNN`, so that no two inputs look alike. */
export function quoteBytes(bytes: ByteString): string {
  const escaped = bytes.replace(/["\\]|[^ -~]/g, (byte) =>
    byte === '"' || byte === "\\" ? `\\${byte}` : hexEscape(byte.charCodeAt(0)),
  );
  return `"${escaped}"`;
}

export function hexEscape(byte: number): string {
  return `\\x${byte.toString(16).padStart(2, "0")}`;
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}
