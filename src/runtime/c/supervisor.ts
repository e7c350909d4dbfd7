// The grader's end of `harness serve`. A testcase is synchronous, so the two talk over blocking
// pipes; that is safe because the supervisor runs none of the student's code and always replies.

import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { closeSync, constants, openSync, readSync, writeSync } from "node:fs";
import { join } from "node:path";
import { messageOf } from "../../common/errors.js";
import type { Limits } from "../../results/record.js";
import { Disturbed } from "../recorder.js";
import { encodeRequest, type RequestKind, sectionsInReply } from "./protocol.js";
import { Resident, residentFor } from "./resident.js";

export interface SupervisorOptions {
  harness: string;
  isolation: number;
  scratch: string;
  keptPrintBytes: number;
}

export async function supervisorFor(options: SupervisorOptions): Promise<Supervisor> {
  const supervisor = residentFor(
    `serve ${options.harness} in ${options.scratch}`,
    () => new Supervisor(options),
  );
  await supervisor.ready;
  return supervisor;
}

export class Supervisor extends Resident {
  readonly ready: Promise<void>;
  private requests = -1;
  private replies = -1;

  constructor({ harness, isolation, scratch, keptPrintBytes }: SupervisorOptions) {
    const pipes = ["requests", "replies"].map((name) => join(scratch, `${name}-${randomUUID()}`));
    super(harness, ["serve", String(isolation), ...pipes, String(keptPrintBytes)], scratch, {});
    this.ready = this.whileAlive(once(this.stdout, "data")).then(() => {
      this.requests = openPipe(pipes[0]!, constants.O_WRONLY);
      this.replies = openPipe(pipes[1]!, constants.O_RDONLY);
    });
  }

  override stop(): Promise<void> {
    for (const pipe of [this.requests, this.replies]) if (pipe !== -1) closeSync(pipe);
    this.requests = this.replies = -1;
    return super.stop();
  }

  ask(kind: RequestKind, limits: Limits, payload: Uint8Array[] = []): Buffer[] {
    const request = encodeRequest(kind, limits, payload);
    // If the reply is not read to its end, the pipes are out of step for good.
    this.usable = false;
    try {
      for (let at = 0; at < request.length;) at += writeSync(this.requests, request, at);
      const sections = Array.from({ length: sectionsInReply(kind) }, () =>
        this.read(this.read(4).readInt32LE(0)),
      );
      this.usable = true;
      return sections;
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
