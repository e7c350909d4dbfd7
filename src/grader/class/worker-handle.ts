// The grader's side of one worker process. Whatever becomes of the process, every job ends.

import { type ChildProcess, fork } from "node:child_process";
import { cureForShortage, messageOf, SetupError } from "../../common/errors.js";
import { shippedPath } from "../../common/package.js";
import { shorten } from "../../common/printable.js";
import type { Submission } from "../../intake/submission.js";
import { Disturbed } from "../../runtime/recorder.js";
import type { Assignment } from "../assignment.js";
import type { CSupport } from "../solution/c-support.js";
import type { Outcome } from "../solution/outcomes.js";

export interface Job {
  submission: Submission;
  c?: CSupport;
}

export type WorkerRequest = { assignment: Assignment; cachesPlans: boolean } | Job;
export type WorkerReply = { outcome: Outcome } | { failure: string; isSetup: boolean };

/** A job that has stalled gets one more try, with this many times as long, in case it was only slow. */
const SECOND_CHANCE = 4;
const LONGEST_TIMER = 2 ** 31 - 1;

interface Queued {
  job: Job;
  hasStalled?: true;
  resolve: (outcome: Outcome) => void;
  reject: (error: Error) => void;
}

/** Grades what it is given one after another. */
export class Worker {
  private child?: ChildProcess;
  private ended?: Promise<void>;
  private deadline?: NodeJS.Timeout;
  private readonly queue: Queued[] = [];

  /** With `cachesPlans`, it reads and writes the cache of plans, as `check` does. */
  constructor(
    private readonly assignment: Assignment,
    private readonly cachesPlans = false,
  ) {}

  get load(): number {
    return this.queue.length;
  }

  grade(submission: Submission, c?: CSupport): Promise<Outcome> {
    const job = { submission, c };
    return new Promise((resolve, reject) => {
      this.queue.push({ job, resolve, reject });
      if (!this.child) return this.start();
      this.send(job);
      if (this.queue.length === 1) this.setDeadline();
    });
  }

  async stop(): Promise<void> {
    if (this.child?.pid) this.child.kill("SIGKILL");
    await this.ended;
  }

  start(): void {
    if (this.child) return;
    try {
      this.child = startProcess();
    } catch (error) {
      return this.failToStart(error);
    }
    const { child } = this;
    this.ended = new Promise((resolve) => {
      if (child.pid) return this.watch(child, resolve);
      child.once("error", (error) => resolve(this.failToStart(error)));
    });
    this.send({ assignment: this.assignment, cachesPlans: this.cachesPlans });
    for (const { job } of this.queue) this.send(job);
    this.setDeadline();
  }

  private watch(child: ChildProcess, onEnd: () => void): void {
    let lastError = "";
    child.stderr!.setEncoding("utf8").on("data", (text: string) => {
      lastError = /^.*\berror\b.*|^\w+Error\b.*/im.exec(text)?.[0] ?? lastError;
    });
    const answer = (reply: WorkerReply): void => {
      const { resolve, reject } = this.queue.shift()!;
      this.setDeadline();
      if ("outcome" in reply) resolve(reply.outcome);
      else reject(reply.isSetup ? new SetupError(reply.failure) : new Error(reply.failure));
    };
    child.on("message", answer).on("error", () => undefined);
    child.once("exit", (status, signal) => {
      child.off("message", answer);
      for (const pipe of child.stdio) pipe?.destroy();
      onEnd();
      if (child !== this.child) return;
      if (cureForShortage(lastError)) return this.failToStart(shorten(lastError, 200));
      const cause = shorten(lastError, 200) || (signal ?? `status ${status}`);
      // The jobs that were only waiting are not to blame, and lose none of their tries.
      this.queue.shift()?.reject(new Disturbed(`Its worker process keeps dying (${cause}).`));
      this.restart();
    });
  }

  /** The first job in the queue is the one that is being graded. */
  private setDeadline(): void {
    clearTimeout(this.deadline);
    const [first] = this.queue;
    if (!first) return;
    const seconds = secondsFor(this.assignment) * (first.hasStalled ? SECOND_CHANCE : 1);
    const giveUp = (): void => {
      this.child!.removeAllListeners("message").kill("SIGKILL");
      if (first.hasStalled) {
        const cause = `Its worker process stalled twice, and was stopped after ${seconds} seconds.`;
        this.queue.shift()!.reject(new Error(cause));
      }
      first.hasStalled = true;
      this.restart();
    };
    this.deadline = setTimeout(giveUp, Math.min(seconds * 1000, LONGEST_TIMER));
  }

  private restart(): void {
    clearTimeout(this.deadline);
    this.child = undefined;
    if (this.queue.length > 0) this.start();
  }

  private failToStart(error: unknown): void {
    const cure = cureForShortage(error) ?? "Check the installation of Node.js.";
    const message = `A worker process could not be started (${messageOf(error)}). ${cure}`;
    for (const { reject } of this.queue.splice(0)) reject(new SetupError(message));
    this.restart();
  }

  /** A failure to send shows as the worker's end. */
  private send(request: WorkerRequest): void {
    if (this.child!.pid) this.child!.send(request, () => undefined);
  }
}

/** Far more than the limits let a submission take. It only keeps a stall from lasting for ever. */
function secondsFor({ suite, settings }: Assignment): number {
  const passes = settings.sanitize || settings.exploreSeed !== undefined ? 4 : 2;
  const sweep =
    settings.exploreSeed === undefined ? 0 : 300 * Math.max(1, settings.limits.cpuSeconds);
  return Math.ceil(60 + sweep + passes * suite.testcases.length * settings.limits.cpuSeconds);
}

function startProcess(): ChildProcess {
  return fork(shippedPath("dist", "worker.js"), {
    // The grader's own flags for Node, such as --inspect, are not for its workers.
    execArgv: [],
    // A worker uses no network, and Node takes long to read certificates.
    env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined },
    // The fourth pipe closes when this process ends, however that happens: see parent-watchdog.ts.
    stdio: ["ignore", "ignore", "pipe", "pipe", "ipc"],
    serialization: "advanced",
  });
}
