import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { messageOf, SetupError } from "./errors.js";

export interface Scratch {
  path: string;
  remove(): void;
}

/** A private temporary folder, which goes when the process does, if not before. */
export function makeScratch(parent = tmpdir()): Scratch {
  let path: string;
  try {
    path = realpathSync(mkdtempSync(join(parent, "simplefs-grader-")));
  } catch (error) {
    throw new SetupError(
      `Could not make a temporary folder (${messageOf(error)}). Point TMPDIR at a folder that ` +
        "you can write to.",
    );
  }
  const remove = (): void => {
    process.off("exit", remove);
    removeFolder(path);
  };
  process.on("exit", remove);
  return { path, remove };
}

/**
 * A compiler may still be writing there, so this tries a few times. Node's own retries would not look
 * for new files. A folder left behind is no reason to lose a run's results.
 */
export function removeFolder(path: string): void {
  for (let tries = 0; tries < 20; tries++) {
    try {
      return rmSync(path, { recursive: true, force: true, maxRetries: 1, retryDelay: 3 });
    } catch {
      continue;
    }
  }
}
