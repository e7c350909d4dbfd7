// Grades one solution again and again as it is edited, in a worker that stays warm. A run cannot be
// interrupted, so one that is no longer wanted is killed, and a spare worker takes over.

import { setTimeout } from "node:timers/promises";
import type { Submission } from "../intake/submission.js";
import { untilUndisturbed } from "../runtime/recorder.js";
import type { CSupport } from "./c-support.js";
import type { Grading } from "./grade-class.js";
import type { Assignment } from "./grade-submission.js";
import type { Outcome } from "./outcomes.js";
import { Worker } from "./pool.js";

/** A run younger than this is likely to end before a cold worker could do the next. */
const PATIENCE_MILLISECONDS = 300;

export class Standby {
  private worker: Worker;
  private spare?: Worker;

  constructor(private readonly assignment: Assignment) {
    this.worker = new Worker(assignment, true);
  }

  /** Grading that fails soon after `unwanted` aborts. One submission at a time. */
  until(unwanted: AbortSignal): Grading {
    return {
      grade: (submission, c) => untilUndisturbed(5, () => this.grade(submission, c, unwanted)),
    };
  }

  async close(): Promise<void> {
    await Promise.all([this.worker.stop(), this.spare?.stop()]);
  }

  private async grade(
    submission: Submission,
    c: CSupport | undefined,
    unwanted: AbortSignal,
  ): Promise<Outcome> {
    unwanted.throwIfAborted();
    let isRunning = true;
    const replace = (): void => {
      if (!isRunning) return;
      void this.worker.stop();
      [this.worker, this.spare] = [this.spare!, undefined];
    };
    void setTimeout(PATIENCE_MILLISECONDS).then(() => {
      if (!isRunning) return;
      if (!this.spare) void (this.spare = new Worker(this.assignment, true)).start();
      if (unwanted.aborted) replace();
      else unwanted.addEventListener("abort", replace);
    });
    return this.worker.grade(submission, c).finally(() => (isRunning = false));
  }
}
