// A switch's worked example, as a table. The oracle gives its numbers, so they suit any combination.

import { argumentsOf, functionName, returnsValue } from "../core/signatures.js";
import { expectationFor } from "../oracle/expectation.js";
import type { Lab } from "../oracle/lab.js";
import type { ExampleCall } from "../oracle/switch.js";
import { emptyWorld, freeBlocks, type World } from "../oracle/world.js";
import type { Call } from "../runtime/runtime.js";

const HEADINGS = ["Call", "Returns", "File sizes", "Offsets", "Free blocks", "Note"];

export function exampleTable(example: ExampleCall[], lab: Lab): string {
  let world = emptyWorld(lab);
  const rows = [HEADINGS];
  const perform = (call: Call, note = ""): void => {
    const { result, after } = expectationFor(world, call);
    const returned = call.op === "open" && result >= 0 ? `h${result}` : String(result);
    rows.push([spell(call), returnsValue(call) ? returned : "", ...columnsOf(after), note]);
    world = after;
  };
  for (const { from, note, ...call } of example) {
    if (from !== undefined && "handle" in call) {
      const by = from - world.handles.get(call.handle)!.offset;
      if (by !== 0) perform({ op: "seek", handle: call.handle, by });
    }
    perform("nbytes" in call ? { ...call, buffer: new Uint8Array(call.nbytes) } : call, note);
  }
  const widths = HEADINGS.map((_, at) => Math.max(...rows.map((row) => row[at]!.length)));
  const rule = widths.map((width) => "-".repeat(width));
  return rows
    .toSpliced(1, 0, rule)
    .map((row) => `| ${row.map((cell, at) => cell.padEnd(widths[at]!)).join(" | ")} |\n`)
    .join("");
}

function spell(call: Call): string {
  const values = argumentsOf(call).map(([field, value]) => {
    if (field === "buffer") return "buf";
    return field === "handle" ? `h${value as number}` : JSON.stringify(value);
  });
  return `\`${functionName(call.op)}(${values.join(", ")})\``;
}

function columnsOf(world: World): string[] {
  const sizes = [...world.files].map(([name, { contents }]) => `${name}: ${contents.length}`);
  const offsets = [...world.handles].map(([handle, { offset }]) => `h${handle}: ${offset}`);
  return [sizes.sort().join(", "), offsets.sort().join(", "), String(freeBlocks(world))];
}
