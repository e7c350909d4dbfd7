// Turns what a solution threw into a halt that points at the student's own source.

import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { printableLine } from "../../common/printable.js";
import type { Limits, SourceLocation } from "../../results/record.js";
import { misusedDisk, outOfMemory, outOfStack } from "../halts.js";
import type { Halt } from "../runtime.js";
import type { CompiledModule } from "./compile.js";

/** A module's name in stack traces. A number needs no escaping, as a student's path would. */
export function scriptName(index: number): string {
  return `module-${index}`;
}

/** `description` is the guest's: one line for the error, and then its stack. */
export function haltFor(description: string, limits: Limits): Halt {
  const summary = printableLine(description.split("\n", 1)[0]!);
  if (/^\w+Error: stack overflow/.test(summary)) return outOfStack();
  if (/^InternalError: (out of memory|string too long)/.test(summary)) return outOfMemory(limits);
  const misuse = /^DiskMisuse: (.*)/.exec(summary);
  if (misuse) return misusedDisk(misuse[1]!);
  return { status: "crashed", message: `threw ${summary}`, cause: "thrown", report: summary };
}

const traceMaps = new WeakMap<CompiledModule, TraceMap>();

/** The innermost frame of the stack that is the student's. */
export function locate(
  description: string,
  modules: CompiledModule[],
  { isHang = false } = {},
): SourceLocation | undefined {
  for (const [, index, line, column] of description.matchAll(/module-(\d+):(\d+):(\d+)/g)) {
    const module = modules[Number(index)];
    // The wrapper around a module's code takes the first line.
    const generated = { line: Number(line) - 1, column: Number(column) - 1 };
    if (!module || generated.line < 1 || generated.column < 0) continue;
    const place = (isHang && loopAfter(generated.line, module.code)) || generated;
    const location = sourceOf(place, module);
    if (location) return location;
  }
  return undefined;
}

/** The student's line for a place in a module's code. */
export function sourceOf(
  place: { line: number; column: number },
  module: CompiledModule,
): SourceLocation | undefined {
  if (!traceMaps.has(module)) traceMaps.set(module, new TraceMap(module.sourceMap));
  const { line } = originalPositionFor(traceMaps.get(module)!, place);
  return line ? { file: printableLine(module.path), line } : undefined;
}

const LOOP = /^( *)(?:for|while|do)\b/;
/** The engine keeps no position for such a line. */
const WITHOUT_TRACEPOINT = /^ *(?:(?:let|const|var) [\w$ =,.-]{1,200};|[\w$]+:)$/;

/** Stopped on its way back to a loop's head, the engine names the last position before the loop. */
function loopAfter(line: number, code: string): { line: number; column: number } | undefined {
  const [own = "", ...later] = code.split("\n").slice(line - 1);
  const next = later.findIndex((text) => !WITHOUT_TRACEPOINT.test(text));
  const indent = LOOP.test(own) ? undefined : LOOP.exec(later[next] ?? "")?.[1];
  return indent === undefined ? undefined : { line: line + 1 + next, column: indent.length };
}
