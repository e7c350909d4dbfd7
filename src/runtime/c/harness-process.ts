// Harness processes that serve every submission of this process. Node forks its whole self to start
// one, which costs about as much as compiling a solution does.

import { spawn } from "node:child_process";
import type { Readable, Writable } from "node:stream";
import { Disturbed } from "../recorder.js";

/** The running processes, by scratch folder and then by job. */
const processes = new Map<string, Map<string, HarnessProcess>>();
const closed = new Set<string>();

export class HarnessProcess {
  usable = true;
  protected readonly stdin: Writable;
  protected readonly stdout: Readable;
  private readonly ended: Promise<string>;
  private readonly waiting = new Set<(reason: Disturbed) => void>();

  constructor(harness: string, args: string[], cwd: string, env: Record<string, string>) {
    // It ends when its stdin closes, however this process goes.
    const process = spawn(harness, args, { cwd, env });
    [this.stdin, this.stdout] = [process.stdin, process.stdout];
    // A write fails only when the process has ended, which is reported below.
    this.stdin.on("error", () => undefined);
    let said = "";
    process.stderr.on("data", (chunk: Buffer) => (said += chunk.toString()));
    this.ended = new Promise((resolve) => {
      process.on("error", ({ message }) => resolve(message));
      process.on("close", (status, signal) =>
        resolve(said.trim() || (signal ?? `status ${status}`)),
      );
    });
    // Its own children may hold its pipes open, so its exit is what counts.
    process.once("exit", () => this.stdin.destroy());
    void this.ended.then((why) => {
      this.usable = false;
      for (const fail of this.waiting) fail(new Disturbed(`The C harness stopped: ${why}`));
    });
  }

  async stop(): Promise<void> {
    this.usable = false;
    this.stdin.destroy();
    await this.ended;
  }

  protected whileAlive<T>(work: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      this.waiting.add(reject);
      void work.then(resolve, reject).finally(() => this.waiting.delete(reject));
    });
  }
}

/** The process for `job` in `scratch`, which is started if there is none that works. */
export function harnessProcessFor<Kind extends HarnessProcess>(
  job: string,
  scratch: string,
  start: () => Kind,
): Kind {
  // A build that was given up would take the stop for a disturbance, and try again.
  if (closed.has(scratch)) throw new Error("The run is over.");
  const jobs = processes.get(scratch) ?? new Map<string, HarnessProcess>();
  processes.set(scratch, jobs);
  const known = jobs.get(job);
  if (known?.usable) return known as Kind;
  void known?.stop();
  const started = start();
  jobs.set(job, started);
  return started;
}

/** Stops the processes that work in a scratch folder which is about to go. */
export async function stopHarnessProcesses(scratch: string): Promise<void> {
  const stopping = [...(processes.get(scratch)?.values() ?? [])];
  processes.delete(scratch);
  closed.add(scratch);
  await Promise.all(stopping.map((harness) => harness.stop()));
}
