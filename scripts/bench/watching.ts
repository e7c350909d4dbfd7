import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { shippedPath } from "../../src/common/package.js";
import { start } from "./measure.js";

interface Editor {
  /** Saves a new correct solution, and awaits its result. */
  save: () => Promise<void>;
  /** Saves one that hangs, and leaves it running for two seconds. */
  hang: () => Promise<void>;
}

/** Runs `check --watch` on a copy of `student`. */
export async function whileWatching<T>(
  student: string,
  folder: string,
  use: (editor: Editor) => Promise<T>,
): Promise<T> {
  const main = readdirSync(student).find((name) => !name.endsWith(".h"))!;
  const copy = join(folder, `watched-${main}`, basename(student));
  cpSync(student, copy, { recursive: true });
  const bin = shippedPath("bin", "simplefs-grader.js");
  const running = start([process.execPath, bin, "check", copy, "--watch"], folder);
  const lines = running.iterable({ from: "stderr" }) as AsyncIterableIterator<string>;
  const result = async (): Promise<void> => {
    for (let line = ""; !line.startsWith("Watching");) line = (await lines.next()).value as string;
  };
  try {
    await result();
    const source = readFileSync(join(copy, main), "utf8");
    let saves = 0;
    const write = (text: string): void => writeFileSync(join(copy, main), `${text}// ${++saves}\n`);
    return await use({
      save: () => (write(source), result()),
      hang: () => (
        write(source.replace(/ simplefs_write\(.*\{/, "$& for (;;);")),
        setTimeout(2000)
      ),
    });
  } finally {
    running.kill();
    await running.catch(() => undefined);
  }
}
