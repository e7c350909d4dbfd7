// A forecast's calls as one request, which spares a round trip for each.

import type { Answer, Call, Step } from "../runtime.js";
import { encodeCall } from "../wire.js";
import { answerSize, BATCH_BYTES } from "./protocol.js";

export interface Batch {
  calls: Call[];
  /** For each call, the index of the `open` whose result is its handle, or -1. */
  openedBy: number[];
  bytes: Uint8Array;
}

const batches = new WeakMap<readonly Step[], Batch | undefined>();

/** Undefined if there are no calls, or too many to send at once. */
export function batchFor(forecast: readonly Step[]): Batch | undefined {
  if (!batches.has(forecast)) batches.set(forecast, makeBatch(forecast));
  return batches.get(forecast);
}

/** A handle is sent as a reference, so that the batch fits a solution that numbers them otherwise. */
function makeBatch(forecast: readonly Step[]): Batch | undefined {
  const opens = new Map<number, number>();
  const openedBy = forecast.map(({ call, answer }, index) => {
    const isOpened = call.op === "open" && !call.given && answer.result >= 0;
    if (isOpened) opens.set(answer.result, index);
    return ("handle" in call ? opens.get(call.handle) : undefined) ?? -1;
  });
  const calls = forecast.map(({ call }) => call);
  const bytes = Buffer.concat(calls.map((call, index) => encodeCall(call, openedBy[index])));
  const size = calls.reduce((total, call) => total + answerSize(call), bytes.length);
  return calls.length > 0 && size <= BATCH_BYTES ? { calls, openedBy, bytes } : undefined;
}

/** True if `call` is exactly what the solution was given as the batch's call number `index`. */
export function wasSent(
  { calls, openedBy }: Batch,
  answers: Answer[],
  index: number,
  call: Call,
): boolean {
  const planned = calls[index];
  if (!planned) return false;
  const opened = answers[openedBy[index]!];
  const sent = opened ? { ...planned, handle: opened.result } : planned;
  return Buffer.compare(encodeCall(sent), encodeCall(call)) === 0;
}
