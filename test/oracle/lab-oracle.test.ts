// Each lab's reference is put together from the switches' YAML, and its oracle from their TypeScript.
// Neither knows of the other.

import { transformSync } from "esbuild";
import fc from "fast-check";
import { expect, test } from "vitest";
import { handlesOf, imageOf } from "../../src/core/machine-state.js";
import { argumentsOf } from "../../src/core/signatures.js";
import { referenceSolution } from "../../src/grader/solution/reference.js";
import * as api from "../../src/index.js";
import { idealSolution } from "../../src/oracle/ideal.js";
import { labOf, settingsOf } from "../../src/oracle/lab.js";
import { EVERY_LAB } from "../support/labs.js";

const name = fc.constantFrom("a", "ab", "b", "c", "seven77", "eight888", "é", "", "much too long");
const handle = fc.oneof({ weight: 12, arbitrary: fc.nat(2) }, fc.integer({ min: -1, max: 20 }));
const length = fc.oneof(
  fc.constantFrom(-1, 0, 1, 63, 64, 65, 128, 192, 193, 256, 257, 1024, 1216, 1217),
  fc.nat(300),
);
const call = (op, fields) => fc.record({ op: fc.constant(op), ...fields });
const buffer = fc
  .nat(255)
  .map((first) => Uint8Array.from({ length: 1220 }, (_, at) => first + 7 * at));
const CALLS = {
  create: call("create", { name }),
  open: call("open", { name }),
  close: call("close", { handle }),
  write: call("write", { handle, buffer, nbytes: length }),
  read: call("read", { handle, buffer, nbytes: length }),
  seek: call("seek", {
    handle,
    by: fc.oneof(
      length,
      length.map((by) => 0 - by),
    ),
  }),
  delete: call("delete", { name }),
  truncate: call("truncate", { handle, size: length }),
  rename: call("rename", { name, to: name }),
};

/** Three open files, after others that may leave the disk nearly full. */
function setUp([count, nbytes]) {
  const fillers = ["p", "q", "r", "s", "t", "u", "v"].slice(0, count).flatMap((name) => [
    { op: "create", name },
    { op: "open", name },
    { op: "write", handle: 0, buffer: new Uint8Array(1220).fill(35), nbytes },
    { op: "close", handle: 0 },
  ]);
  const opens = ["a", "a", "b"].flatMap((name) => ["create", "open"].map((op) => ({ op, name })));
  return [...fillers, ...opens];
}

async function loadReference(settings) {
  const { files, main } = await referenceSolution("ts", settings);
  const { code } = transformSync(files.get(main), { loader: "ts", format: "cjs" });
  const module = { exports: {} };
  new Function("module", "require", code)(module, () => api);
  return module.exports;
}

test.each(EVERY_LAB.map((names) => [names.join(" ") || "the standard lab", names]))(
  "with %s, the reference is the oracle to the byte, and consistent after every call",
  async (_, names) => {
    const settings = settingsOf(names);
    const lab = labOf(settings);
    api.mountImage();
    const reference = await loadReference(settings);
    const calls = fc.array(
      fc.oneof(CALLS.write, CALLS.seek, ...lab.operations.map((op) => CALLS[op])),
      {
        maxLength: 60,
        size: "max",
      },
    );
    const fill = fc.constantFrom([0, 0], [7, 256], [5, 250], [4, 330]).map(setUp);
    const outcomes = new Set();
    const property = fc.property(fill, calls, (first, rest) => {
      const image = api.mountImage();
      const oracle = idealSolution(lab);
      for (const each of [...first, ...rest]) {
        const own = { ...each, buffer: each.buffer?.slice() };
        const result = reference[`simplefs_${own.op}`](
          ...argumentsOf(own).map(([, value]) => value),
        );
        const wanted = oracle(each);
        const entries = (handles) =>
          handles.map((one) => `${one.inode_number}@${one.offset}`).join();
        expect([
          result ?? 0,
          Buffer.compare(image, imageOf(wanted.state)),
          each.op === "read" ? Buffer.compare(own.buffer, wanted.buffer) : 0,
          entries(api.file_handle_array),
          api.checkConsistency(image, settings),
        ]).toEqual([wanted.result, 0, 0, entries(handlesOf(wanted.state)), []]);
        outcomes.add(`${each.op} ${result === -1 ? "fails" : "works"}`);
      }
    });
    fc.assert(property, { seed: 12, numRuns: 40 });
    // All but close and delete can fail.
    expect(outcomes.size).toBe(2 * lab.operations.length - 2);
  },
);
