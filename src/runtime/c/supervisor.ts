// The grader's end of `harness serve`. A testcase is synchronous, so the two talk over blocking
// pipes; that is safe because the supervisor runs none of the student's code and always replies.

import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { closeSync, constants, openSync, readSync, writeSync } from "node:fs";
import { join } from "node:path";
import { messageOf } from "../../common/errors.js";
import type { Limits } from "../../results/record.js";
import { Disturbed } from "../recorder.js";
import {
  decodeReport,
  encodeRequest,
  type Report,
  REPORT_SECTIONS,
  type RequestKind,
} from "./protocol.js";
import { HarnessProcess, harnessProcessFor } from "./harness-process.js";

export interface SupervisorOptions {
  harness: string;
  isolation: number;
  scratch: string;
  keptPrintBytes: number;
}

export async function supervisorFor(options: SupervisorOptions): Promise<Supervisor> {
  const supervisor = harnessProcessFor(
    `serve ${options.harness}`,
    options.scratch,
    () => new Supervisor(options),
  );
  await supervisor.ready;
  return supervisor;
}

export class Supervisor extends HarnessProcess {
  readonly ready: Promise<void>;
  private requests = -1;
  private replies = -1;

  constructor({ harness, isolation, scratch, keptPrintBytes }: SupervisorOptions) {
    const pipes = ["requests", "replies"].map((name) => join(scratch, `${name}-${randomUUID()}`));
    super(harness, ["serve", String(isolation), ...pipes, String(keptPrintBytes)], scratch, {});
    this.ready = this.whileAlive(once(this.stdout, "data")).then(async () => {
      this.requests = openPipe(pipes[0]!, constants.O_WRONLY);
      this.replies = openPipe(pipes[1]!, constants.O_RDONLY);
      await new Promise((resolve) => this.stdin.write("\n", resolve));
    });
  }

  override stop(): Promise<void> {
    for (const pipe of [this.requests, this.replies]) if (pipe !== -1) closeSync(pipe);
    this.requests = this.replies = -1;
    return super.stop();
  }

  /** Starts a testcase or goes on with it, and returns the answers to its calls. */
  ask(kind: RequestKind, limits: Limits, payload: Uint8Array[]): Buffer {
    return this.exchange(encodeRequest(kind, limits, payload), 1)[0]!;
  }

  finish(limits: Limits): Report {
    return this.reportFrom(this.exchange(encodeRequest("finish", limits, []), REPORT_SECTIONS));
  }

  /** `ask` and `finish` in one round trip. */
  runWhole(
    kind: RequestKind,
    limits: Limits,
    payload: Uint8Array[],
  ): { reply: Buffer; report: Report } {
    const requests = [encodeRequest(kind, limits, payload), encodeRequest("finish", limits, [])];
    const [reply, ...rest] = this.exchange(Buffer.concat(requests), 1 + REPORT_SECTIONS);
    return { reply: reply!, report: this.reportFrom(rest) };
  }

  private reportFrom(sections: Buffer[]): Report {
    this.usable = true;
    return decodeReport(sections);
  }

  private exchange(request: Buffer, sections: number): Buffer[] {
    // A testcase that is dropped before its report leaves the pipes out of step for good.
    this.usable = false;
    try {
      for (let at = 0; at < request.length;) at += writeSync(this.requests, request, at);
      return Array.from({ length: sections }, () => this.read(this.read(4).readInt32LE(0)));
    } catch (error) {
      throw new Disturbed(`The C harness stopped (${messageOf(error)}).`);
    }
  }

  private read(length: number): Buffer {
    const bytes = Buffer.allocUnsafe(length);
    for (let at = 0; at < length;) {
      const count = readSync(this.replies, bytes, at, length - at, null);
      if (count === 0) throw new Error("it closed its pipe");
      at += count;
    }
    return bytes;
  }
}

/** Opening one end of a pipe waits for the other, for ever if the supervisor has just died. */
function openPipe(path: string, flags: number): number {
  const bothEnds = openSync(path, constants.O_RDWR);
  try {
    return openSync(path, flags);
  } finally {
    closeSync(bothEnds);
  }
}
