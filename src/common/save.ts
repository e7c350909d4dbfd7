import { randomUUID } from "node:crypto";
import { mkdir, open, rename, rm, writeFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { messageOf, SetupError } from "./errors.js";

type Chunk = string | Uint8Array;

/** Pass an iterable or a stream for a file too large to hold in memory. */
export type Contents = Chunk | Iterable<Chunk> | AsyncIterable<Chunk>;

/** Writes a file whole or not at all, so that whatever was at `path` outlives any failure. */
export async function saveFile(path: string, contents: Contents, mode = 0o666): Promise<void> {
  const draft = join(dirname(path), `.${basename(path).slice(0, 40)}.${randomUUID()}.tmp`);
  try {
    await mkdir(dirname(path), { recursive: true });
    const file = await open(draft, "wx", mode);
    await writeFile(file, contents).finally(() => file.close());
    await rename(draft, path);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => undefined);
    throw new SetupError(
      `Could not save ${path} (${messageOf(error)}). Make room on that disk, or choose a folder ` +
        "that you can write to. Any earlier version of the file is unchanged.",
    );
  }
}
