// A whole testcase's calls, sent before any is answered, and the answers that come back as one.

import { isOn } from "../common/short-cuts.js";
import { FORMATTED_STATE } from "../core/machine-state.js";
import { returnsValue } from "../core/signatures.js";
import type { Limits } from "../results/record.js";
import { AnswerReader, AnswerWriter } from "./answers.js";
import type { Answer, Call, Program, Reply, Step } from "./runtime.js";
import {
  CALL_HEADER_SIZE,
  callSizeAt,
  copyCall,
  encodeCall,
  filledBuffer,
  MAX_CALL_BYTES,
} from "./wire.js";

/** `native/harness/harness.h` must agree. */
export const MOST_BATCH_CALLS = 4096;
export const MOST_BATCH_BYTES = 1 << 20;

/** Far more than a working solution needs for a whole suite, and little to lose to a hang. */
const BRIEF_SECONDS = 0.2;
const MOST_MISSES = 3;

/**
 * A handle is sent as a reference to its `open`, so that the batch fits a solution that numbers them
 * otherwise. Undefined if there are too many calls.
 */
export function batchOf(steps: readonly Step[]): Buffer | undefined {
  const opens = new Map<number, number>();
  const calls = steps.map(({ call, answer }, index) => {
    if (call.op === "open" && answer.result >= 0)
      opens.set(answer.result, call.standIn ? -1 : index);
    return encodeCall(call, "handle" in call ? opens.get(call.handle) : undefined);
  });
  const batch = Buffer.concat(calls);
  return calls.length <= MOST_BATCH_CALLS && batch.length <= MOST_BATCH_BYTES ? batch : undefined;
}

/** What a solution that prints nothing would reply to the batch of these steps, if it answered as they do. */
export function answersOf(steps: readonly Step[]): Buffer {
  const writer = new AnswerWriter();
  for (const { call, answer } of steps) {
    const { buffer, byteOffset, length } = answer.state;
    const state = new Int32Array(buffer, byteOffset, length / 4);
    const filled = filledBuffer(call) && answer.buffer;
    const result = returnsValue(call) && !call.standIn ? answer.result : 0;
    writer.add(result, state, 0, filled ?? new Uint8Array(), "");
  }
  return Buffer.from(writer.written);
}

/**
 * The reply to each batch that the solution gets through without a halt and well within its
 * limits. Nothing that it learns from a secret batch can show in the reply to another kind.
 */
export async function repliesTo<Item extends { batch?: Buffer; isSecret: boolean }>(
  items: Item[],
  program: Program,
  limits: Limits,
): Promise<Map<Item, Reply>> {
  const brief = { ...limits, cpuSeconds: Math.min(limits.cpuSeconds, BRIEF_SECONDS) };
  const replies = new Map<Item, Reply>();
  if (!isOn("fast-path")) return replies;
  let misses = 0;
  for (const isSecret of [false, true]) {
    const left = items.filter((item) => item.batch && item.isSecret === isSecret);
    while (left.length > 0 && misses < MOST_MISSES) {
      let size = 0;
      const sent = left.filter(({ batch }) => (size += batch!.length) <= MOST_BATCH_BYTES);
      const answered = await program.answerAll(
        sent.map(({ batch }) => batch!),
        brief,
      );
      answered.forEach((reply) => replies.set(left.shift()!, reply));
      if (answered.length === sent.length) continue;
      left.shift();
      misses++;
    }
  }
  return replies;
}

const sent = Buffer.allocUnsafe(CALL_HEADER_SIZE + MAX_CALL_BYTES);

/** Gives a reply's answers out one by one, for as long as the calls are just those that were sent. */
export class Playback {
  private at = 0;
  private readonly results: number[] = [];
  private readonly reader: AnswerReader;

  constructor(
    private readonly batch: Buffer,
    { answers }: Reply,
  ) {
    this.reader = new AnswerReader(answers, FORMATTED_STATE);
  }

  get isFinished(): boolean {
    return this.at === this.batch.length;
  }

  answer(call: Call): Answer | undefined {
    if (this.isFinished) return undefined;
    const size = callSizeAt(this.batch, this.at);
    copyCall(this.batch, this.at, this.results, sent);
    const answer = encodeCall(call).compare(sent, 0, size) === 0 && this.reader.next(call);
    if (!answer) return undefined;
    this.results.push(answer.result);
    this.at += size;
    return answer;
  }
}
