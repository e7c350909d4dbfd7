// Grades on all cores. Workers are processes, so that each has a CPU clock of its own, and so that
// losing one loses nothing else.

import type { ChildProcess } from "node:child_process";
import { execaNode, type ResultPromise } from "execa";
import { SetupError } from "../../common/errors.js";
import { shippedPath } from "../../common/package.js";
import type { Entry, Submission } from "../../intake/submission.js";
import type { Results } from "../../results/record.js";
import { Disturbed, untilUndisturbed } from "../../runtime/recorder.js";
import type { Assignment } from "../assignment.js";
import type { CSupport } from "../solution/c-support.js";
import type { Outcome } from "../solution/outcomes.js";
import { type ClassOptions, gradeEntries, type Grading } from "./entries.js";
import type { OpenAssignment } from "./open-assignment.js";

export type WorkerRequest =
  { assignment: Assignment; remembers: boolean } | { submission: Submission; c?: CSupport };
export type WorkerReply = { outcome: Outcome } | { failure: string; isSetup: boolean };

export async function gradeInParallel(
  entries: Entry[],
  open: OpenAssignment,
  { jobs, ...options }: ClassOptions & { jobs: number },
): Promise<Results> {
  const pool = new Pool(open.assignment, Math.min(jobs, entries.length));
  // A regrade may need no worker at all.
  if (!options.reusable) pool.warmUp();
  try {
    // The spare lane has the next submission read by the time a worker wants it.
    return await gradeEntries(entries, open, { grading: pool, lanes: jobs + 1, ...options });
  } finally {
    await pool.close();
  }
}

class Pool implements Grading {
  private readonly workers: Worker[];
  private readonly idle: Worker[];
  private readonly waiting: ((worker: Worker) => void)[] = [];

  constructor(assignment: Assignment, size: number) {
    this.workers = Array.from({ length: size }, () => new Worker(assignment));
    this.idle = [...this.workers];
  }

  warmUp(): void {
    for (const worker of this.workers) void worker.start();
  }

  async grade(submission: Submission, c?: CSupport): Promise<Outcome> {
    const worker =
      this.idle.pop() ?? (await new Promise<Worker>((take) => this.waiting.push(take)));
    try {
      return await untilUndisturbed(5, () => worker.grade(submission, c));
    } finally {
      const next = this.waiting.shift();
      if (next) next(worker);
      else this.idle.push(worker);
    }
  }

  async close(): Promise<void> {
    await Promise.all(this.workers.map((worker) => worker.stop()));
  }
}

export class Worker {
  private process?: ResultPromise;

  /** One that `remembers` uses the cache of forecasts. */
  constructor(
    private readonly assignment: Assignment,
    private readonly remembers = false,
  ) {}

  async grade(submission: Submission, c?: CSupport): Promise<Outcome> {
    const child = this.process?.connected ? this.process : this.start();
    const reply = await new Promise<WorkerReply>((resolve, reject) => {
      const died = (): void => reject(new Disturbed("Its worker process keeps dying."));
      child.once("disconnect", died).once("message", (message) => {
        child.off("disconnect", died);
        resolve(message as WorkerReply);
      });
      send(child, { submission, c });
    });
    if ("outcome" in reply) return reply.outcome;
    throw reply.isSetup ? new SetupError(reply.failure) : new Error(reply.failure);
  }

  async stop(): Promise<void> {
    this.process?.kill("SIGKILL");
    await this.process;
  }

  start(): ResultPromise {
    const child = execaNode(shippedPath("dist", "worker.js"), {
      // Every core has a worker, so the collector's helper threads would only be in the way.
      nodeOptions: ["--single-threaded-gc"],
      // A worker uses no network, and Node takes long to read certificates.
      env: { NODE_EXTRA_CA_CERTS: undefined },
      // The pipe closes when this process ends, however that happens: see lifeline.ts.
      stdio: ["ignore", "ignore", "ignore", "pipe"],
      buffer: false,
      reject: false,
    });
    send(child, { assignment: this.assignment, remembers: this.remembers });
    return (this.process = child as unknown as ResultPromise);
  }
}

/** A failure to send shows as the worker's disconnecting. */
function send(child: ChildProcess, request: WorkerRequest): void {
  child.send(request, () => undefined);
}
