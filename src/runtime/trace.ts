// The disk calls that one operation makes. Either sandbox logs a line for each:
//
//   FUNCTION NUMBER BYTE PLACE
//
// NUMBER is the inode or the block, BYTE the watched byte afterwards, and PLACE the caller in that
// sandbox's own terms. A solution can forge a log, and so mislead only its own author.

import type { ByteString } from "../core/bytes.js";
import type { Limits, SourceLocation } from "../results/record.js";
import { batchOf, Playback, repliesTo } from "./batch.js";
import type { Program, Step } from "./runtime.js";

/** The most of a log that is kept. `native/harness/harness.h` must agree. */
export const LOG_BYTES = 8192;

export interface LoggedCall {
  name: `${"alloc" | "free" | "read" | "write"}${"Inode" | "DataBlock"}`;
  number: number;
  watched: number;
  place: string;
}

export type TracedCall = Omit<LoggedCall, "place"> & { location?: SourceLocation };

const LINE =
  /^simplefs_((?:alloc|free|read|write)(?:Inode|DataBlock)) (-?\d{1,9}) (\d{1,3}) ([\w:-]{0,40})\n/gm;

export function parseLog(log: ByteString): LoggedCall[] {
  return [...log.matchAll(LINE)].map(([, name, number, watched, place]) => ({
    name: name as LoggedCall["name"],
    number: Number(number),
    watched: Number(watched),
    place: place!,
  }));
}

/** Makes each list's calls again, and gives the disk calls of its last, with the byte at `watch`. */
export async function traceEach(
  program: Program,
  wanted: { steps: Step[]; watch: number; isSecret: boolean }[],
  limits: Limits,
): Promise<TracedCall[][]> {
  const items = wanted.map(({ steps, watch, isSecret }) => {
    const last = steps.at(-1)!;
    const again = steps.with(-1, { ...last, call: { ...last.call, watch } });
    return { calls: again.map(({ call }) => call), batch: batchOf(again), isSecret };
  });
  const replies = await repliesTo(items, program, limits);
  const logs: LoggedCall[][] = [];
  for (const item of items) {
    const reply = replies.get(item);
    const playback = reply && new Playback(item.batch!, reply);
    const last = playback
      ? item.calls.map((call) => playback.answer(call)).at(-1)
      : (await program.run((perform) => item.calls.forEach(perform), limits)).steps.at(-1)?.answer;
    logs.push(parseLog(last?.log ?? ""));
  }
  // All places are looked up together, since in C each look-up starts a process.
  const places = [...new Set(logs.flat().map(({ place }) => place))];
  const locations = await program.locate(places);
  return logs.map((log) =>
    log.map(({ place, ...call }) => ({ ...call, location: locations[places.indexOf(place)] })),
  );
}
