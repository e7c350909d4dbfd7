// One call of a testcase, as lines of a program.

import { toByteString } from "../core/bytes.js";
import { IMAGE_SIZE } from "../core/layout.js";
import { handlesOf } from "../core/machine-state.js";
import { argumentsOf, functionName, returnsValue } from "../core/signatures.js";
import type { Language } from "../results/record.js";
import { changesBetween } from "../results/replay.js";
import type { Call } from "../runtime/runtime.js";
import type { World } from "../oracle/world.js";
import { bytesLiteral, type LineParts, code, filling, isText, textLiteral } from "./code.js";

/** A mended solution may pick other handles, so an open one is named by a variable. */
export function variableFor(handle: number): LineParts {
  return code`opened[${{ name: "handle", is: handle }}]`;
}

export function callExpression(call: Call, before: World, language: Language): LineParts {
  const values = argumentsOf(call).map(([name, value]): LineParts => {
    if (value instanceof Uint8Array) return filling(toByteString(value), language);
    if (name === "handle" && before.handles.has(value as number))
      return variableFor(value as number);
    return [{ name, is: typeof value === "string" ? textLiteral(value, language) : value }];
  });
  const owner = language === "ts" && call.op !== "formatDisk" ? "solution." : "";
  const list = values.flatMap((value, at) => (at > 0 ? [", ", ...value] : value));
  return code`${owner}${functionName(call.op)}(${list})`;
}

/** In C, a read that must leave alone what lies before its buffer. */
export function guardedReadLines(call: Call & { op: "read" }): LineParts[] {
  const [buffer, nbytes] = [filling(toByteString(call.buffer), "c"), String(call.nbytes)];
  return [
    code`simplefs_read(${variableFor(call.handle)}, withRoomBefore(${buffer}), ${nbytes});`,
    code`expect("bytes changed before the buffer", changedBefore(), 0);`,
  ];
}

/** Without `result`, nothing says what the call should return. */
export function callLine(
  call: Call,
  before: World,
  result: number | undefined,
  language: Language,
): LineParts {
  const made = callExpression(call, before, language);
  if (result === undefined || !returnsValue(call)) return code`${made};`;
  if (call.op === "open" && result >= 0)
    return code`expectHandle(${variableFor(result)} = ${made});`;
  return code`expect("${call.op} returns", ${made}, ${{ name: "result", is: result }});`;
}

/** What the grader did to the disk and the handles, where it answered in the solution's place. */
export function standInLines(
  { op, standIn }: Call,
  [before, after]: [Uint8Array, Uint8Array],
  language: Language,
): LineParts[] {
  const [from, to] = [before, after].map((state) => state.subarray(0, IMAGE_SIZE));
  const onDisk = changesBetween(from!, to!).map(([at, encoded]) => {
    const bytes = atob(encoded);
    const data = isText(bytes)
      ? filling(bytes, language)
      : [{ name: "bytes", is: bytesLiteral(bytes, language) }];
    return code`put(${{ name: "at", is: at }}, ${data}, ${{ name: "count", is: bytes.length }});`;
  });
  const old = handlesOf(before);
  const inHandles = handlesOf(after).flatMap((entry, is) =>
    (["inode_number", "offset"] as const)
      .filter((name) => entry[name] !== old[is]![name])
      .map(
        (name) =>
          code`file_handle_array[${variableFor(is)}].${name} = ${{ name, is: entry[name] }};`,
      ),
  );
  const { result } = standIn!;
  const choice =
    op === "open" && result >= 0
      ? [code`${variableFor(result)} = ${{ name: "handle", is: result }};`]
      : [];
  return [code`/* The grader stands in for your ${op}. */`, ...choice, ...onDisk, ...inHandles];
}
