import { statSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import glob from "fast-glob";
import { SetupError } from "../common/errors.js";
import { hashFiles } from "../grader/suite.js";
import type { SuiteFolders } from "../grader/suite-folders.js";
import { openSubmission } from "../intake/index.js";
import { note } from "./console.js";

const POLL_MILLISECONDS = 250;

/**
 * Runs `check` now and after every change, until the process is ended. It looks at contents rather
 * than at file events, which differ between editors and go missing on shared and network drives.
 */
export async function watch(
  path: string,
  folders: SuiteFolders,
  check: () => Promise<unknown>,
): Promise<never> {
  for (let seen: string | undefined; ; await setTimeout(POLL_MILLISECONDS)) {
    // An editor may remove a file for a moment as it saves.
    const now = await fingerprint(path, folders).catch(() => seen);
    if (now === seen) continue;
    seen = now;
    if (process.stdout.isTTY) console.clear();
    await check().catch((error: unknown) => {
      if (!(error instanceof SetupError)) throw error;
      note(error.message);
    });
    note("Watching for changes. Press Ctrl-C to stop.");
  }
}

async function fingerprint(path: string, folders: SuiteFolders): Promise<string> {
  const read = await (await openSubmission(path)).read();
  const suite = (folders.shipped ? [] : [folders.testcases, folders.expected])
    .flatMap((cwd) => glob.sync("**", { cwd, absolute: true, ignore: ["**/node_modules/**"] }))
    .map((file) => `${file} ${statSync(file).mtimeMs}`);
  return ["reason" in read ? read.reason : hashFiles(read.files), ...suite.sort()].join("\n");
}
