// Grades one solution again and again as it is edited, in a worker that stays warm. A run cannot be
// interrupted, so one that is no longer wanted is killed, and a spare worker takes over.

import { isOn } from "../../common/short-cuts.js";
import { untilUndisturbed } from "../../runtime/recorder.js";
import type { Assignment } from "../assignment.js";
import type { Outcome } from "../solution/outcomes.js";
import type { Grading } from "./entries.js";
import { type Job, Worker } from "./worker-handle.js";

/** A run younger than this is likely to end before a cold worker could do the next. */
const PATIENCE_MILLISECONDS = 300;

export class WatchWorkers implements AsyncDisposable {
  private worker: Worker;
  private spare?: Worker;
  /** The spare warms up on the last job that was quick, and takes no other until that is done. */
  private lastQuick?: Job;
  private warming?: Promise<unknown>;
  private ready?: Promise<unknown>;

  constructor(private readonly assignment: Assignment) {
    this.worker = new Worker(assignment, true);
  }

  /** Grading that fails soon after `unwanted` aborts. One submission at a time. */
  until(unwanted: AbortSignal): Grading {
    return {
      grade: (submission, c) => untilUndisturbed(5, () => this.grade({ submission, c }, unwanted)),
    };
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await Promise.all([this.worker.stop(), this.spare?.stop()]);
  }

  private async grade(job: Job, unwanted: AbortSignal): Promise<Outcome> {
    await this.ready;
    unwanted.throwIfAborted();
    let isSlow = false;
    const replace = (): void => {
      void this.worker.stop();
      [this.worker, this.ready] = [this.spare!, this.warming];
      this.spare = this.warming = undefined;
    };
    const timer = setTimeout(() => {
      isSlow = true;
      this.prepareSpare();
      if (unwanted.aborted) replace();
      else unwanted.addEventListener("abort", replace);
    }, PATIENCE_MILLISECONDS);
    try {
      const outcome = await this.worker.grade(job.submission, job.c);
      if (!isSlow) this.lastQuick = job;
      return outcome;
    } finally {
      clearTimeout(timer);
      unwanted.removeEventListener("abort", replace);
    }
  }

  private prepareSpare(): void {
    this.spare ??= new Worker(this.assignment, true);
    if (!isOn("spare-worker")) return;
    this.spare.start();
    const job = this.lastQuick;
    this.warming ??= job && this.spare.grade(job.submission, job.c).catch(() => undefined);
  }
}
