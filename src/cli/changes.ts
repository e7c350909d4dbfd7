// Follows a submission and its suite as they are edited. What counts is what the files hold. File
// events only say when to look: they differ between editors, and go missing on shared drives.

import { once } from "node:events";
import { type FSWatcher, statSync, watch } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { setTimeout } from "node:timers/promises";
import glob from "fast-glob";
import type { SuiteFolders } from "../grader/suite/folders.js";
import { hashFiles } from "../grader/suite/suite.js";
import { openSubmission } from "../intake/index.js";
import type { Entry } from "../intake/submission.js";

const POLL_MILLISECONDS = 1000;
/** A save is often several events: the file is emptied or moved away, and then written. */
const SETTLE_MILLISECONDS = 5;

/** The files at one moment. */
export interface Snapshot {
  entry: Entry;
  /** A digest changes when the files of the solution, or of the suite, do. */
  digests: { solution: string; suite: string };
  /** Aborts once there is a later snapshot. */
  outdated: AbortSignal;
}

export class Changes {
  private latest!: Snapshot;
  private superseding = new AbortController();
  private waking = new AbortController();
  private watchers: FSWatcher[] = [];

  private constructor(
    private readonly path: string,
    private readonly folders: SuiteFolders,
  ) {}

  /** Follows the files until the process ends. */
  static async follow(path: string, folders: SuiteFolders): Promise<Changes> {
    const changes = new Changes(path, folders);
    await changes.look();
    void changes.keepLooking();
    return changes;
  }

  /** The latest snapshot, as soon as that is another than `seen`. */
  async after(seen?: Snapshot): Promise<Snapshot> {
    if (seen && !seen.outdated.aborted) await once(seen.outdated, "abort");
    return this.latest;
  }

  private async keepLooking(): Promise<never> {
    for (;;) {
      const { signal } = this.waking;
      await setTimeout(POLL_MILLISECONDS, undefined, { signal }).catch(() => undefined);
      await setTimeout(SETTLE_MILLISECONDS);
      this.waking = new AbortController();
      // An editor may remove a file for a moment as it saves.
      await this.look().catch(() => undefined);
    }
  }

  private async look(): Promise<void> {
    const { path, folders } = this;
    const entry = await openSubmission(path);
    const read = await entry.read();
    const suiteFiles = (folders.shipped ? [] : [folders.testcases, folders.expected]).flatMap(
      (cwd) => glob.sync("**", { cwd, absolute: true, ignore: ["**/node_modules/**"] }),
    );
    const digests = {
      solution: "reason" in read ? read.reason : hashFiles(read.files),
      suite: hashFiles(suiteFiles.map((file) => [file, String(statSync(file).ctimeMs)])),
    };
    if (JSON.stringify(digests) === JSON.stringify(this.latest?.digests)) return;

    const sources = "reason" in read ? [] : [...read.files.keys()].map((file) => join(path, file));
    const own = statSync(path).isDirectory() ? path : dirname(path);
    this.listenIn([own, ...[...sources, ...suiteFiles].map(dirname)]);
    const earlier = this.superseding;
    this.superseding = new AbortController();
    const outdated = this.superseding.signal;
    this.latest = { entry: { ...entry, read: () => Promise.resolve(read) }, digests, outdated };
    earlier.abort();
  }

  /** Folder by folder, since a recursive watch would go through all of node_modules. */
  private listenIn(folders: string[]): void {
    const earlier = this.watchers;
    const wake = (): void => this.waking.abort();
    this.watchers = [...new Set(folders.map((folder) => resolve(folder)))].flatMap((folder) => {
      try {
        return watch(folder, wake).on("error", wake);
      } catch {
        // Polling finds the change, a little later.
        return [];
      }
    });
    for (const watcher of earlier) watcher.close();
  }
}
