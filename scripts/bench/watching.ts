import { appendFileSync, cpSync, readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { shippedPath } from "../../src/common/package.js";
import { start } from "./measure.js";

/** Runs `check --watch` on a copy of `student`. `save` edits the solution, and awaits the result. */
export async function whileWatching<T>(
  student: string,
  folder: string,
  use: (save: () => Promise<void>) => Promise<T>,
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
    return await use(() => {
      appendFileSync(join(copy, main), "// Saved again.\n");
      return result();
    });
  } finally {
    running.kill();
    await running.catch(() => undefined);
  }
}
