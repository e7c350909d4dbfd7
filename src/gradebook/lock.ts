// One run at a time in a folder. Each run that wants it puts a file of its own there, and goes on
// only if it then sees no other's. So a dead run's file can be removed without a race.

import { randomUUID } from "node:crypto";
import { existsSync, readdirSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { codeOf } from "../common/errors.js";

const LOCK_FILE = /^\.lock-(\d+)-[\da-f]{8}-(.*)$/;
const HOST = hostname().replace(/[^\w.-]/g, "_");
const HEARTBEAT_MILLISECONDS = 5000;
/** A run on another machine, or one that was suspended, loses the folder after this long. */
const SILENCE_MILLISECONDS = 60_000;

export interface Lock {
  /** False if another run took the folder over. */
  isHeld(): boolean;
  release(): void;
}

export async function lockFolder(folder: string, onWait: (pid: string) => void): Promise<Lock> {
  const own = `.lock-${process.pid}-${randomUUID().slice(0, 8)}-${HOST}`;
  const path = join(folder, own);
  const remove = (): void => attempt(() => rmSync(path));
  process.on("exit", remove);
  for (let tries = 1; ; tries++) {
    writeFileSync(path, "");
    const other = readdirSync(folder).find((name) => name !== own && isLive(folder, name));
    if (!other) break;
    remove();
    if (tries === 3) onWait(LOCK_FILE.exec(other)![1]!);
    await sleep(50 + Math.random() * 200);
  }
  const touch = (): void => attempt(() => utimesSync(path, new Date(), new Date()));
  const heartbeat = setInterval(touch, HEARTBEAT_MILLISECONDS).unref();
  return {
    isHeld() {
      touch();
      return existsSync(path);
    },
    release() {
      clearInterval(heartbeat);
      process.off("exit", remove);
      remove();
    },
  };
}

/** Whether `name` is the lock file of a run that still goes on. A dead run's file is removed. */
function isLive(folder: string, name: string): boolean {
  const [, pid, host] = LOCK_FILE.exec(name) ?? [];
  if (!pid) return false;
  const touched = statSync(join(folder, name), { throwIfNoEntry: false })?.mtimeMs;
  if (touched === undefined) return false;
  const isSilent = Date.now() - touched > SILENCE_MILLISECONDS;
  if (!isSilent && (host !== HOST || isRunning(Number(pid)))) return true;
  attempt(() => rmSync(join(folder, name)));
  return false;
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === "EPERM";
  }
}

function attempt(change: () => void): void {
  try {
    change();
  } catch {
    // The lock file is gone already, or is another user's. One that is left behind expires.
  }
}
