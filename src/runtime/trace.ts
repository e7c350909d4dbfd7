// What one call does, as either sandbox logs it. Each line is one of:
//
//   s N, d N       statement N begins, or is over
//   t N, f N       condition N came out true, or false
//   m ADDRESS HEX  these bytes changed, before what the next other line tells of
//   c FUNCTION NUMBER ADDRESS PLACE
//                  a disk call on that inode or block, with the copy at ADDRESS
//   x              the call crashed, and its answer means nothing
//   g              the call was given up, as the log was long enough, and its answer means nothing
//
// Statements are logged only by an instrumented program. Without tracepoints, PLACE is the caller in that
// sandbox's own terms. A solution can forge a log, and so mislead only its own author.

import type { ByteString } from "../core/bytes.js";
import type { Limits } from "../results/record.js";
import { batchOf, Playback, repliesTo } from "./batch.js";
import type { Answer, Program, Step } from "./runtime.js";
import { onThisMachine } from "./slowness.js";
import { LOG_BYTES } from "./wire.js";

export type DiskFunction = `${"alloc" | "free" | "read" | "write"}${"Inode" | "DataBlock"}`;

export type LogEntry =
  | { kind: "s" | "d" | "t" | "f"; statement: number }
  | { kind: "x" }
  | { kind: "g" }
  | { kind: "m"; address: number; bytes: Uint8Array }
  | { kind: "c"; name: DiskFunction; number: number; address: number; place: string };

/** Room for what one statement changes, and for the log's last line. */
const LOG_MARGIN = 1 << 14;
/** Enough for many turns of a loop, and quick to fill. */
const HANG_LOG_BYTES = 1 << 15;

const TRACEPOINT = String.raw`([sdtf]) (\d{1,7})`;
const MEMORY = String.raw`m ([\da-f]{1,13}) ([\da-f]{2,})`;
const DISK_CALL = String.raw`c simplefs_((?:alloc|free|read|write)(?:Inode|DataBlock)) (-?\d{1,9}) ([\da-f]{1,13}) ([\w:-]{0,40})`;
const LINE = new RegExp(`^(?:${TRACEPOINT}|${MEMORY}|${DISK_CALL}|[xg])\n`, "gm");

export function parseLog(log: ByteString): LogEntry[] {
  return Array.from(log.matchAll(LINE), (found): LogEntry => {
    const [line, kind, statement, at, hex, name, number, copy, place] = found;
    if (kind) return { kind: kind as "s", statement: Number(statement) };
    if (at) return { kind: "m", address: parseInt(at, 16), bytes: Buffer.from(hex!, "hex") };
    if (!name) return { kind: line[0] as "x" };
    const call = { name: name as DiskFunction, number: Number(number), place: place! };
    return { kind: "c", ...call, address: parseInt(copy!, 16) };
  });
}

/** Makes each list's calls again, and gives the answer to its last, with a log. */
export async function traceEach(
  program: Program,
  wanted: { steps: Step[]; isSecret: boolean; isHang?: boolean }[],
  usual: Limits,
): Promise<(Answer | undefined)[]> {
  const limits = onThisMachine(usual);
  const items = wanted.map(({ steps, isSecret, isHang }) => {
    const logBytes = isHang ? HANG_LOG_BYTES : LOG_BYTES - LOG_MARGIN;
    const last = steps.at(-1)!;
    const again = steps.with(-1, { ...last, call: { ...last.call, logBytes } });
    return { calls: again.map(({ call }) => call), batch: batchOf(again), isSecret };
  });
  const replies = await repliesTo(items, program, limits);
  const answers: (Answer | undefined)[] = [];
  for (const item of items) {
    const { calls, batch } = item;
    const reply = replies.get(item);
    if (reply) {
      const playback = new Playback(batch!, reply);
      answers.push(calls.map((call) => playback.answer(call)).at(-1));
      continue;
    }
    const { steps, halt } = await program.run((perform) => calls.forEach(perform), limits);
    answers.push(steps[calls.length - 1]?.answer);
    // It hangs where there is no tracepoint to stop it. Each further try would cost as much.
    if (halt?.status === "timeout") break;
  }
  return answers;
}
