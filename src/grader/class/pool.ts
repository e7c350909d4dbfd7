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

/** The submissions that each worker holds. It compiles the later ones while it runs the first. */
const IN_HAND = 3;

export interface Job {
  submission: Submission;
  c?: CSupport;
}

export type WorkerRequest = { assignment: Assignment; remembers: boolean } | Job;
export type WorkerReply = { outcome: Outcome } | { failure: string; isSetup: boolean };

export async function gradeInParallel(
  entries: Entry[],
  open: OpenAssignment,
  { jobs, ...options }: ClassOptions & { jobs: number },
): Promise<Results> {
  const size = Math.min(jobs, entries.length);
  const workers = Array.from({ length: size }, () => new Worker(open.assignment));
  // A regrade may need no worker at all.
  if (!options.reusable) for (const worker of workers) worker.start();
  const leastBusy = (): Worker => workers.reduce((a, b) => (b.load < a.load ? b : a));
  const grading: Grading = {
    grade: (submission, c) => untilUndisturbed(5, () => leastBusy().grade(submission, c)),
  };
  try {
    return await gradeEntries(entries, open, { grading, lanes: IN_HAND * jobs, ...options });
  } finally {
    await Promise.all(workers.map((worker) => worker.stop()));
  }
}

/** Grades what it is given one after another. */
export class Worker {
  private process?: ResultPromise;
  /** Without a reply, the process has died on that job. */
  private readonly queue: { job: Job; settle: (reply?: WorkerReply) => void }[] = [];

  /** One that `remembers` uses the cache of forecasts. */
  constructor(
    private readonly assignment: Assignment,
    private readonly remembers = false,
  ) {}

  get load(): number {
    return this.queue.length;
  }

  async grade(submission: Submission, c?: CSupport): Promise<Outcome> {
    const job = { submission, c };
    this.start();
    const reply = await new Promise<WorkerReply | undefined>((settle) => {
      this.queue.push({ job, settle });
      this.send(job);
    });
    if (!reply) throw new Disturbed("Its worker process keeps dying.");
    if ("outcome" in reply) return reply.outcome;
    throw reply.isSetup ? new SetupError(reply.failure) : new Error(reply.failure);
  }

  async stop(): Promise<void> {
    const { process } = this;
    process?.kill("SIGKILL");
    await process;
  }

  start(): void {
    if (this.process) return;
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
    const answer = (reply: unknown): void => this.queue.shift()!.settle(reply as WorkerReply);
    child.on("message", answer).once("disconnect", () => {
      child.off("message", answer);
      this.process = undefined;
      // Those that were only waiting are not to blame, and lose none of their tries.
      this.queue.shift()?.settle();
      if (this.queue.length > 0) this.start();
    });
    this.process = child as unknown as ResultPromise;
    this.send({ assignment: this.assignment, remembers: this.remembers });
    for (const { job } of this.queue) this.send(job);
  }

  /** A failure to send shows as the worker's disconnecting. */
  private send(request: WorkerRequest): void {
    (this.process as ChildProcess).send(request, () => undefined);
  }
}
