import type { Answer, Call, Halt, Run, Script } from "./runtime.js";
import { cpuNow } from "./watchdog.js";

/** A testcase that repeats a call until it fails never ends on some broken solutions. */
export const MAX_CALLS = 20_000;

/** Asking for the CPU time is a system call, and too slow for every answer. */
const CLOCK_MILLISECONDS = 20;

/** Unwinds a script whose solution has stopped answering. */
const STOPPED = new Error("The solution has stopped.");

/** Something outside the solution spoiled a run, such as a busy machine or a stray signal. */
export class Disturbed extends Error {}

/** Stands between a script and a solution, and keeps each call with its answer. */
export class Recorder {
  readonly record: Pick<Run, "steps" | "halt" | "unanswered"> = { steps: [] };
  /** When a call was last answered, to within `CLOCK_MILLISECONDS`. */
  private answeredAt = { cpu: cpuNow(), wall: performance.now() };

  /** The script's own time since its last call. One that goes on calling is only slow, not stuck. */
  get idleMilliseconds(): number {
    if (this.record.unanswered) return 0;
    return Math.min(performance.now() - this.answeredAt.wall, cpuNow() - this.answeredAt.cpu);
  }

  /** Runs the script to its end or to the solution's first halt. */
  play(script: Script, answer: (call: Call) => Answer | Halt): void {
    const { record } = this;
    // Kept here as well as thrown, so that a script with a `catch` cannot lose it.
    let ownFailure: { error: unknown } | undefined;

    const perform = (call: Call): Answer => {
      if (record.halt || ownFailure) throw STOPPED;
      record.unanswered = call;
      try {
        const outcome =
          script.isFinite || record.steps.length < MAX_CALLS ? answer(call) : tooManyCalls();
        if ("result" in outcome) {
          const answered = call.standIn ? { ...outcome, ...call.standIn } : outcome;
          record.steps.push({ call, answer: answered });
          record.unanswered = undefined;
          const wall = performance.now();
          if (wall - this.answeredAt.wall > CLOCK_MILLISECONDS)
            this.answeredAt = { cpu: cpuNow(), wall };
          return answered;
        }
        record.halt = outcome;
      } catch (error) {
        ownFailure = { error };
      }
      throw STOPPED;
    };

    try {
      script(perform);
    } catch (error) {
      if (!record.halt && !ownFailure) throw error;
    }
    if (ownFailure) throw ownFailure.error;
  }
}

function tooManyCalls(): Halt {
  return { status: "limit", message: `kept the testcase going for over ${MAX_CALLS} calls` };
}

/** Repeats `attempt` while it is disturbed. Giving up is the grader's failure, not a verdict. */
export async function untilUndisturbed<T>(tries: number, attempt: () => Promise<T>): Promise<T> {
  for (let left = tries; ; left--) {
    try {
      return await attempt();
    } catch (error) {
      if (!(error instanceof Disturbed) || left === 1) throw error;
    }
  }
}
