// Names on the disk for what the site names. Students choose those, and may be hostile.

/** With a number added, it is still under the 255 bytes that file systems take. */
const LONGEST_BYTES = 200;
const MOST_DEPTH = 8;
const UNSAFE = /[\\/:*?"<>|\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069]/gu;

/** Whether it can only name an entry of the folder that it is joined to. */
export function isSafeName(name: string): boolean {
  return !/^\.{0,2}$|[\\/\0]/.test(name);
}

/** A long name loses its start, since its end says what kind of file it is. */
function safeName(name: string): string {
  const characters = [...name.slice(-LONGEST_BYTES).normalize().replace(UNSAFE, "_")];
  while (Buffer.byteLength(characters.join("")) > LONGEST_BYTES) characters.shift();
  return isSafeName(characters.join("")) ? characters.join("") : "_";
}

/** Hands out the names within one folder. Some file systems do not tell case apart. */
export class FolderNames {
  private readonly taken = new Set<string>();
  private readonly subfolders = new Map<string, [name: string, names: FolderNames]>();

  /** A safe name like `wanted`, which was not handed out before. */
  take(wanted: string): string {
    const safe = safeName(wanted);
    let name = safe;
    for (let count = 2; this.taken.has(name.toLowerCase()); count++) name = `${count}_${safe}`;
    this.taken.add(name.toLowerCase());
    return name;
  }

  /** The same for a file below `folders`, as a path with slashes. */
  takePath(folders: string[], file: string): string {
    const [first, ...rest] = folders.filter(Boolean).slice(0, MOST_DEPTH);
    if (first === undefined) return this.take(file);
    if (!this.subfolders.has(first))
      this.subfolders.set(first, [this.take(first), new FolderNames()]);
    const [name, names] = this.subfolders.get(first)!;
    return `${name}/${names.takePath(rest, file)}`;
  }
}
