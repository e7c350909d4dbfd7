// Explains failures in full: the rule, and the line of the student's own code that is to blame.

import { blocksOf, inspectDisk } from "../core/inspect.js";
import { imageOf } from "../core/machine-state.js";
import { functionName } from "../core/signatures.js";
import type { DiskCall, Explanation, Limits, SourceLocation } from "../results/record.js";
import type { Program, Run } from "../runtime/runtime.js";
import { type TracedCall, traceEach } from "../runtime/trace.js";
import { explain, printsUpTo, replayOf } from "./explain.js";
import { culpritOf, type Violation } from "./judge.js";
import type { Outline } from "./outline.js";
import { byteToWatch } from "./disk-location.js";

export interface Failure {
  run: Run;
  violation: Violation;
  /** True if its explanation gets a replay, and the list of its disk calls. */
  inFull: boolean;
  /** True if it is from a hidden testcase. */
  isSecret?: boolean;
}

export interface BuiltSolution {
  program: Program;
  outline: Outline;
  limits: Limits;
}

const MOST_DISK_CALLS = 60;

/** Names an unwritten operation or a missing return as such, and not by the rule that it breaks. */
export function withPlainCause(violation: Violation, outline: Outline): Violation {
  const op = culpritOf(violation);
  if (violation.rule === "run.export") return violation;
  if (violation.rule === "run.unwritten" || outline.definitionOf(op)?.isStub) {
    const detail = `${op} is not written yet`;
    return { ...violation, rule: "run.unwritten", plainRule: "run.unwritten", detail, culprit: op };
  }
  const result = violation.difference?.result;
  const hasOpenEnd = outline.openEndOf(op)?.name === functionName(op);
  return result !== undefined && (hasOpenEnd || Number.isNaN(result))
    ? { ...violation, rule: "run.return", plainRule: "run.return" }
    : violation;
}

export async function pinpoint(failures: Failure[], built: BuiltSolution): Promise<Explanation[]> {
  const traced = failures.filter(isWorthTracing);
  const traces = await traceEach(
    built.program,
    traced.map((failure) => ({
      steps: failure.run.steps.slice(0, failure.violation.index + 1),
      watch: watchedIn(failure),
      isSecret: failure.isSecret ?? false,
    })),
    built.limits,
  );
  return failures.map((failure) => {
    const { run, violation, inFull } = failure;
    const calls = traces[traced.indexOf(failure)] ?? [];
    const blamed = blamedAmong(calls, failure);
    const listed = calls.slice(0, MOST_DISK_CALLS).map((call) => listing(call, call === blamed));
    return {
      ...explain(violation),
      operation: culpritOf(violation),
      ...(blamed?.location
        ? { location: blamed.location, blame: describeBlame(blamed, blamed.location, failure) }
        : withoutDiskCall(failure, built.outline)),
      prints: printsUpTo(run, violation),
      diskCalls: inFull && listed.length > 0 ? listed : undefined,
      replay: inFull ? replayOf(run, violation) : undefined,
    };
  });
}

function isWorthTracing({ run, violation, inFull }: Failure): boolean {
  const { difference, call, rule, index } = violation;
  if (!difference || !run.steps[index] || call.standIn || rule === "run.unwritten") return false;
  return inFull || difference.where !== undefined || difference.aspect === "data";
}

function watchedIn({ run, violation: { difference, stateBefore, index } }: Failure): number {
  const where = difference?.where;
  return where ? byteToWatch(where, stateBefore, run.steps[index]!.answer.state) : 0;
}

/** The last call to change the wrong byte, or else the last that wrote it back as it was. */
function blamedAmong(calls: TracedCall[], failure: Failure): TracedCall | undefined {
  const { call, difference, stateBefore } = failure.violation;
  const where = difference?.where;
  const stray = difference?.aspect === "data" ? strayAmong(calls, failure) : undefined;
  if (!where) return stray;
  const first = stateBefore[watchedIn(failure)];
  const wroteThere = ({ name, number }: TracedCall): boolean =>
    where.part !== "mark" && name === `write${where.table}` && number === where.number;
  // If a block's mark is as it was, then a pointer to it came or went. In delete, that is meant.
  const movedPointer = ({ name }: TracedCall): boolean =>
    where.part === "mark" &&
    where.table === "DataBlock" &&
    name === "writeInode" &&
    call.op !== "delete";
  return (
    calls.findLast(({ watched }, at) => watched !== (calls[at - 1]?.watched ?? first)) ??
    calls.findLast(wroteThere) ??
    calls.findLast(movedPointer) ??
    stray
  );
}

/** A read or a write, as the operation is, of a block that is not the file's. */
function strayAmong(calls: TracedCall[], { run, violation }: Failure): TracedCall | undefined {
  const { call, before, index } = violation;
  const name = "handle" in call ? before.handles.get(call.handle)?.name : undefined;
  const { files } = inspectDisk(imageOf(run.steps[index]!.answer.state), before.lab.layout);
  const file = files.find((each) => each.name === name);
  return calls.find(
    (each) => each.name === `${call.op}DataBlock` && file && !blocksOf(file).includes(each.number),
  );
}

function describeBlame(
  { name, number }: TracedCall,
  location: SourceLocation,
  { run, violation }: Failure,
): string {
  const at = `at ${location.file}:${location.line}`;
  const subject = `${name.endsWith("Inode") ? "inode" : "block"} ${number}`;
  if (name === "writeInode" && violation.difference?.where?.part === "size") {
    const [was, is] = [violation.stateBefore, run.steps[violation.index]!.answer.state].map(
      (state) => inspectDisk(imageOf(state)).inodes[number]?.size,
    );
    return was === is
      ? `${subject} was written with its old size ${at}.`
      : `the size became ${is} ${at}.`;
  }
  if (name.startsWith("alloc")) return `${subject} was allocated ${at} and never freed.`;
  if (name === `${violation.call.op}DataBlock` && number !== violation.difference?.where?.number) {
    return `${subject}, which is not this file's, was ${name.startsWith("read") ? "read" : "written"} ${at}.`;
  }
  return `${subject} was ${name.startsWith("free") ? "freed" : "written"} ${at}.`;
}

function withoutDiskCall(
  { run, violation }: Failure,
  outline: Outline,
): Pick<Explanation, "location" | "blame"> {
  const op = culpritOf(violation);
  const definition = outline.definitionOf(op)?.location;
  if (violation.rule === "run.unwritten") return { location: definition };
  if (!violation.difference) return { location: run.halt?.location ?? definition };
  const end = outline.openEndOf(op);
  // Ending without a result spoils only the result, unless it is a helper that does.
  if (!end || (end.name === functionName(op)) !== (violation.rule === "run.return")) {
    return { location: definition };
  }
  const { file, line } = end.location;
  const blame = `${end.name} can end at ${file}:${line} without a return, so its result is luck.`;
  return { location: end.location, blame };
}

function listing({ name, number, location }: TracedCall, isBlamed: boolean): DiskCall {
  const call = name.startsWith("alloc") ? `${name}() → ${number}` : `${name}(${number})`;
  return { call: functionName(call), location, blamed: isBlamed || undefined };
}
