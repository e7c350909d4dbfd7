// Makes a failing call again in the instrumented solution, and reads its log. It comes after the verdict,
// and a failure that it can say nothing of is left out of what it gives.

import { NONE } from "../../core/layout.js";
import { handleAt } from "../../core/machine-state.js";
import type { SourceLocation } from "../../results/record.js";
import type { DiskCall, Explanation } from "../../results/record-findings.js";
import { functionName } from "../../core/signatures.js";
import type { Answer, Step } from "../../runtime/runtime.js";
import { parseLog, traceEach } from "../../runtime/trace.js";
import { MOST_REPLAY_STEPS } from "../explain.js";
import type { Outline } from "../outline.js";
import type { BuiltSolution, Failure } from "../pinpoint.js";
import { crash } from "./crash.js";
import { findingIn } from "./finding.js";
import { hang } from "./hang.js";
import { History, type LoggedCall } from "./history.js";
import { type Finding, locationOf, offsetOf, pathOf, trailOf } from "./trail.js";
import { wrongByte } from "./wrong-byte.js";
import { unfreedHandle } from "./wrong-place.js";

export type Lines = Pick<
  Explanation,
  "location" | "blame" | "evidence" | "trail" | "path" | "diskCalls"
>;

const MOST_DISK_CALLS = 60;

export async function byStatements(
  unordered: Failure[],
  { program, limits, outline }: BuiltSolution,
): Promise<Map<Failure, Lines>> {
  // A hang that no tracepoint can stop ends the following, so hangs go last.
  const isHang = ({ run, violation }: Failure): boolean =>
    !violation.difference && run.halt?.status === "timeout";
  const failures = unordered.toSorted((a, b) => +isHang(a) - +isHang(b));
  const found = new Map<Failure, Lines>();
  const instrumented =
    failures.length > 0 ? await program.instrumented().catch(() => undefined) : undefined;
  if (!instrumented) return found;
  const wanted = failures.map((failure) => ({
    steps: stepsOf(failure).slice(0, guiltyCallIn(failure) + 1),
    isSecret: failure.isSecret ?? false,
    isHang: isHang(failure),
  }));
  // The verdict stands without a line, so nothing that goes wrong here may reach the caller.
  const answers = await traceEach(instrumented.program, wanted, limits).catch(() => []);
  await instrumented.program.close();
  answers.forEach((answer, at) => {
    try {
      const lines =
        answer &&
        linesOf(
          failures[at]!,
          answer,
          new History(parseLog(answer.log ?? ""), instrumented.statements),
        );
      if (lines) found.set(failures[at]!, withMistypedHandles(lines, failures[at]!, outline));
    } catch {
      // The log is the solution's own word, and may make no sense.
    }
  });
  return found;
}

/** While the array's type is wrong, no use of a handle works, so its declaration comes first. */
function withMistypedHandles(lines: Lines, { violation }: Failure, outline: Outline): Lines {
  const location = outline.mistypedHandlesFor(violation.call);
  if (!location) return lines;
  const what = "`file_handle_array` was declared with the wrong type";
  const { trail = [], location: best } = lines;
  const used = trail.filter(({ file, line }) => file === best?.file && line === best.line);
  const blame = `${what} at ${location.file}:${location.line}.`;
  return { ...lines, location, blame, trail: [{ ...location, what }, ...used] };
}

/** A call that halted has no answer. Only an open's result is ever looked at, by later calls. */
function stepsOf({ run: { steps, unanswered }, violation }: Failure): Step[] {
  return unanswered
    ? [...steps, { call: unanswered, answer: { result: -1, state: violation.stateBefore } }]
    : steps;
}

/** A handle that was never freed shows only in a later open. */
function guiltyCallIn({ run: { steps }, violation: { rule, index } }: Failure): number {
  if (rule !== "close.frees") return index;
  const close = steps.findIndex(
    ({ call, answer }) =>
      call.op === "close" &&
      !call.standIn &&
      handleAt(answer.state, call.handle)?.inode_number !== NONE,
  );
  return close === -1 ? index : Math.min(close, index);
}

/** Undefined if the followed call did not do just what the graded one did. */
function findingOf(failure: Failure, answer: Answer, history: History): Finding | undefined {
  const { run, violation } = failure;
  const index = guiltyCallIn(failure);
  if (!run.steps[index]) {
    return run.halt!.status === "timeout" ? hang(history) : crash(history, violation, run.halt!);
  }
  const { call, answer: graded } = run.steps[index];
  const isSame = (a?: Uint8Array, b?: Uint8Array): boolean =>
    a === b || Buffer.compare(a!, b!) === 0;
  // Without a return, C's result is whatever was left in a register, and a tracepoint changes that.
  const hasSameResult =
    Object.is(answer.result, graded.result) || history.last?.statement.kind === "end";
  if (
    history.crashedAt ||
    history.isGivenUp ||
    !hasSameResult ||
    !isSame(answer.state, graded.state) ||
    !isSame(answer.buffer, graded.buffer)
  ) {
    return undefined;
  }
  return call.op === "close" && index !== violation.index
    ? wrongByte(history, unfreedHandle(call.handle, graded.state))
    : findingIn(history, violation, graded);
}

function linesOf(failure: Failure, answer: Answer, history: History): Lines | undefined {
  const { violation, inFull } = failure;
  const index = guiltyCallIn(failure);
  const finding = findingOf(failure, answer, history);
  const lines = finding && trailOf(finding);
  if (!lines || !inFull || index !== violation.index) return lines;

  const isShown = ({ by }: LoggedCall): boolean =>
    finding.clues.some(({ execution }) => execution === by);
  const blamed =
    history.diskCalls.findLast((each) => each.by === finding.clues[0]!.execution) ??
    history.diskCalls.findLast((each) => isShown(each) && !each.name.startsWith("read"));
  const hasReplay = index < MOST_REPLAY_STEPS && violation.sound;
  return {
    ...lines,
    path: hasReplay ? pathOf(history, violation.stateBefore) : undefined,
    diskCalls: listOf(history, ({ by, name }) => by && locationOf(by, offsetOf(by, name)), blamed),
  };
}

export function listOf(
  { diskCalls }: History,
  locate: (call: LoggedCall) => SourceLocation | undefined,
  blamed?: LoggedCall,
): DiskCall[] | undefined {
  const listed = diskCalls.slice(0, MOST_DISK_CALLS).map((each): DiskCall => {
    const { name, number } = each;
    const call = name.startsWith("alloc") ? `${name}() → ${number}` : `${name}(${number})`;
    return {
      call: functionName(call),
      location: locate(each),
      blamed: each === blamed || undefined,
    };
  });
  return listed.length > 0 ? listed : undefined;
}
