// The grader's end of `harness serve`. A testcase is synchronous, so the two talk over blocking
// pipes; that is safe because the supervisor runs none of the student's code and always replies.

import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { closeSync, constants, openSync, readSync, writeSync } from "node:fs";
import { dirname, join } from "node:path";
import { execa } from "execa";
import { messageOf } from "../../common/errors.js";
import type { Limits } from "../../results/record.js";
import { Disturbed } from "../recorder.js";
import { encodeRequest, type RequestKind, sectionsInReply } from "./protocol.js";

export interface SupervisorOptions {
  harness: string;
  isolation: number;
  /** The path of the compiled solution. */
  library: string;
  keptPrintBytes: number;
}

export class Supervisor {
  /** True between a request and the end of its reply. If it stays so, the pipes are out of step. */
  busy = false;

  static async start(options: SupervisorOptions): Promise<Supervisor> {
    const { harness, isolation, library, keptPrintBytes } = options;
    const pipes = ["requests", "replies"].map((name) =>
      join(dirname(library), `${name}-${randomUUID()}`),
    );
    const args = ["serve", String(isolation), library, ...pipes, String(keptPrintBytes)];
    // It ends when its stdin closes, however the grader goes.
    const process = execa(harness, args, {
      env: {},
      extendEnv: false,
      reject: false,
      cleanup: false,
    });
    const ended = await Promise.race([process, once(process.stdout, "data").then(() => undefined)]);
    if (ended) throw new Disturbed(`The C harness did not start: ${ended.stderr || ended.message}`);

    const requests = openPipe(pipes[0]!, constants.O_WRONLY);
    const replies = openPipe(pipes[1]!, constants.O_RDONLY);
    return new Supervisor(requests, replies, async () => {
      closeSync(requests);
      closeSync(replies);
      process.kill("SIGKILL");
      await process;
    });
  }

  private constructor(
    private readonly requests: number,
    private readonly replies: number,
    readonly stop: () => Promise<void>,
  ) {}

  ask(kind: RequestKind, limits: Limits, payload: Uint8Array[] = []): Buffer[] {
    const request = encodeRequest(kind, limits, payload);
    this.busy = true;
    try {
      for (let at = 0; at < request.length;) at += writeSync(this.requests, request, at);
      const sections = Array.from({ length: sectionsInReply(kind) }, () =>
        this.read(this.read(4).readInt32LE(0)),
      );
      this.busy = false;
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
