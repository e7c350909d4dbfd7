// Runs 7-Zip on what Node cannot decode. Each run has a thread of its own, which is ended when its
// output is no longer wanted or its time is up, so a crash or a hang touches no other archive.

import { on } from "node:events";
import { Worker } from "node:worker_threads";
import { messageOf } from "../../common/errors.js";
import { shippedPath } from "../../common/package.js";
import { type Budget, DecoderFailure } from "../limits.js";
import type { Seekable } from "../tree.js";
import { encrypted } from "./format.js";

export interface DecoderJob {
  args: string[];
  /** Paths in the archive to pass over. */
  skipped: string[];
  /** Of the archive. */
  size: number;
  /** Carries the bytes of a request or of its answer. */
  shared: Uint8Array;
  /** How many bytes were read, or -1 while the thread is to wait. */
  answer: Int32Array;
}

export type DecoderRequest =
  | { kind: "read"; position: number; length: number }
  | { kind: "write"; length: number }
  | { kind: "exit"; status: number; complaints: string[] };

const SHARED_BYTES = 256 * 1024;
/** No progress report, wildcards or NTFS streams, and a password so that it never asks for one. */
const FLAGS = ["-bsp0", "-spd", "-sns-", "-pnone"];
const OUT_OF_MEMORY = 8;
const HARMLESS = /data after the end/;

/** The contents of all the files in `input`, one after another. `type` is 7-Zip's for the format. */
export function decode(
  input: Seekable,
  type: string,
  budget: Budget,
  skipped: string[] = [],
): AsyncIterable<Buffer> {
  return runSevenZip(["x", "-so", `-t${type}`], input, budget, skipped);
}

export async function* runSevenZip(
  args: string[],
  { readAt, size }: Seekable,
  budget: Budget,
  skipped: string[] = [],
): AsyncIterable<Buffer> {
  const shared = new Uint8Array(new SharedArrayBuffer(SHARED_BYTES));
  const answer = new Int32Array(new SharedArrayBuffer(4));
  const workerData: DecoderJob = { args: [...args, ...FLAGS], skipped, size, shared, answer };
  const thread = new Worker(shippedPath("dist", "decoder.js"), { workerData, execArgv: [] });
  const reply = (length: number): void => {
    Atomics.store(answer, 0, length);
    Atomics.notify(answer, 0);
  };
  try {
    for await (const request of requestsOf(thread, budget)) {
      if (request.kind === "exit") return checkExit(request);
      if (request.kind === "read") {
        const bytes = readAt(request.position, request.length);
        shared.set(bytes);
        reply(bytes.length);
      } else {
        const chunk = Buffer.from(shared.subarray(0, request.length));
        reply(0);
        yield chunk;
      }
    }
  } finally {
    await thread.terminate();
  }
}

async function* requestsOf(thread: Worker, budget: Budget): AsyncIterable<DecoderRequest> {
  const clock = budget.startDecoding();
  const until = { signal: clock.signal, close: ["exit"] };
  // An error that comes once nobody listens must not end the process.
  thread.on("error", () => undefined);
  try {
    for await (const [request] of on(thread, "message", until)) {
      yield request as DecoderRequest;
    }
    throw new Error("it stopped without a word");
  } catch (error) {
    throw new DecoderFailure(clock.signal.aborted ? clock.excess : messageOf(error));
  } finally {
    clock.stop();
  }
}

function checkExit({ status, complaints }: DecoderRequest & { kind: "exit" }): void {
  const errors = complaints.filter((line) => !HARMLESS.test(line) && !/^ERRORS:/.test(line));
  if (status === 0 || (errors.length === 0 && complaints.length > 0)) return;
  if (status === OUT_OF_MEMORY) throw new DecoderFailure("it ran out of memory");
  if (errors.some((line) => line.includes("Wrong password"))) throw encrypted();
  const last = errors.at(-1)?.replace(/^(Open )?ERROR: (archive : )?| : .*/g, "");
  throw new Error(last?.toLowerCase() ?? "it cannot be decoded");
}
