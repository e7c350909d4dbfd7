// Builds archives in memory, including ones that no honest tool would write.
// `files` is an object or a list of [path, value] pairs. A value is the contents, or an object:
// { link }, { hardLink }, { device: true }, or { contents } with fields to falsify.

import { crc32, deflateRawSync, gzipSync } from "node:zlib";
import { Header, Pax } from "tar";

function entriesOf(files) {
  return (Array.isArray(files) ? files : Object.entries(files)).map(([path, value]) => {
    const entry = typeof value === "string" || Buffer.isBuffer(value) ? { contents: value } : value;
    return { ...entry, path, bytes: Buffer.from(entry.contents ?? "") };
  });
}

export function tar(files) {
  const blocks = entriesOf(files).flatMap(({ path, bytes, link, hardLink, device, size }) => {
    const type =
      (link && "SymbolicLink") ||
      (hardLink && "Link") ||
      (device && "CharacterDevice") ||
      (path.endsWith("/") ? "Directory" : "File");
    const linkpath = link ?? hardLink;
    const fields = { path, type, linkpath, size: size ?? bytes.length, mode: 0o644 };
    const header = new Header({ ...fields, mtime: new Date(2026, 0, 1) });
    const extended = header.encode() ? [new Pax({ path }).encode()] : [];
    return [...extended, header.block, bytes, Buffer.alloc(-bytes.length & 511)];
  });
  return Buffer.concat([...blocks, Buffer.alloc(1024)]);
}

export function tarGz(files) {
  return gzipSync(tar(files));
}

/** Little-endian fields, each given as [width in bytes, value]. */
function pack(...fields) {
  const bytes = Buffer.alloc(fields.reduce((sum, [width]) => sum + width, 0));
  let at = 0;
  for (const [width, value] of fields) {
    bytes.writeUIntLE(value, at, Math.min(width, 6));
    at += width;
  }
  return bytes;
}

/** A zip's dates have no time zone. This one shows what `date` does in UTC. */
function dosDate(date = new Date("2026-01-01")) {
  const [year, month, day, hour, minute, second] = date.toISOString().split(/\D/).map(Number);
  const days = (year - 1980) * 512 + month * 32 + day;
  return days * 65_536 + hour * 2048 + minute * 32 + (second >> 1);
}

/** Names are UTF-8 without the flag that says so, as macOS writes them. */
// prettier-ignore
export function zip(files) {
  const body = [];
  const directory = [];
  let offset = 0;
  const entries = entriesOf(files);
  for (const { path, bytes, link, encrypted, method, size, checksum, date } of entries) {
    const name = Buffer.from(path);
    const contents = link ? Buffer.from(link) : bytes;
    const stored = contents.length > 0 ? deflateRawSync(contents) : contents;
    const shared = pack(
      [2, 20], [2, encrypted ? 1 : 0], [2, method ?? (contents.length > 0 ? 8 : 0)], [4, dosDate(date)],
      [4, checksum ?? crc32(contents)], [4, stored.length], [4, size ?? contents.length],
      [2, name.length], [2, 0],
    );
    const mode = link ? 0o120777 : path.endsWith("/") ? 0o40755 : 0o100644;
    body.push(pack([4, 0x04034b50]), shared, name, stored);
    directory.push(
      pack([4, 0x02014b50], [2, 0x314]), shared, pack([6, 0], [4, mode * 0x10000], [4, offset]), name,
    );
    offset += 30 + name.length + stored.length;
  }
  const listing = Buffer.concat(directory);
  const count = entries.length;
  const zip64 = count < 0xffff ? [] : [pack(
    [4, 0x06064b50], [8, 44], [2, 45], [2, 45], [8, 0], [8, count], [8, count], [8, listing.length], [8, offset],
    [4, 0x07064b50], [4, 0], [8, offset + listing.length], [4, 1],
  )];
  const shortCount = Math.min(count, 0xffff);
  const end = pack(
    [4, 0x06054b50], [4, 0], [2, shortCount], [2, shortCount], [4, listing.length], [4, offset], [2, 0],
  );
  return Buffer.concat([...body, listing, ...zip64, end]);
}

/** `files` with every path inside `folder`. */
export function within(folder, files) {
  return Object.fromEntries(
    Object.entries(files).map(([path, value]) => [`${folder}/${path}`, value]),
  );
}

/** RAR 4, with nothing compressed: no free tool writes the format. */
// prettier-ignore
export function rar4(files) {
  const block = (type, flags, ...body) => {
    const fields = Buffer.concat(body);
    const header = Buffer.concat([pack([1, type], [2, flags], [2, 7 + fields.length]), fields]);
    return Buffer.concat([pack([2, crc32(header) & 0xffff]), header]);
  };
  const members = entriesOf(files).flatMap(({ path, bytes, link }) => {
    const [name, data] = [Buffer.from(path.replaceAll("/", "\\")), link ? Buffer.from(link) : bytes];
    const fields = pack(
      [4, data.length], [4, data.length], [1, 3], [4, crc32(data)], [4, 0x5c210000], [1, 20], [1, 0x30],
      [2, name.length], [4, link ? 0o120777 : 0o100644],
    );
    return [block(0x74, 0x8000, fields, name), data];
  });
  return Buffer.concat([
    Buffer.from("Rar!\x1a\x07\0"), block(0x73, 0, Buffer.alloc(6)), ...members, block(0x7b, 0x4000),
  ]);
}

/** The same in RAR 5, whose numbers take seven bits to a byte. */
export function rar5(files) {
  const digits = (n) => (n < 128 ? [n] : [128 | (n % 128), ...digits(n >> 7)]);
  const fields = (...parts) =>
    Buffer.concat(parts.map((part) => Buffer.from(typeof part === "number" ? digits(part) : part)));
  const sized = (bytes) => fields(bytes.length, bytes);
  const block = (...parts) => {
    const header = sized(fields(...parts));
    return fields(pack([4, crc32(header)]), header);
  };
  const members = entriesOf(files).flatMap(({ path, bytes, link }) => {
    const extra = link ? sized(fields(5, 1, 0, sized(fields(link)))) : fields();
    const [size, mode] = link ? [link.length, 0o120777] : [bytes.length, 0o100644];
    const about = fields(4, size, mode, pack([4, crc32(bytes)]), 0, 1, sized(fields(path)));
    const sizes = link ? fields(3, extra.length, 0) : fields(2, bytes.length);
    return [block(2, sizes, about, extra), bytes];
  });
  return Buffer.concat([fields("Rar!\x1a\x07\x01\0"), block(1, 0, 0), ...members, block(5, 0, 0)]);
}
