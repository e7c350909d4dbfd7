import fc from "fast-check";
import { expect, test } from "vitest";
import { fileContents, inspectDisk } from "../../src/core/inspect.js";
import { handlesOf, imageOf } from "../../src/core/machine-state.js";
import * as fs from "../../src/index.js";
import { idealSolution } from "../../src/oracle/ideal.js";
import { labOf } from "../../src/oracle/lab.js";
import { anyCalls } from "../support/calls.js";

/** The handout in the fewest words, written apart from both the reference and src/spec. */
class Model {
  inodes = new Array(8).fill(undefined);
  handles = new Array(20).fill(undefined);
  find = (name) => this.inodes.find((file) => file?.name === name);

  create({ name }) {
    const free = this.inodes.indexOf(undefined);
    if (this.find(name) || free < 0 || !name || Buffer.byteLength(name) > 8) return -1;
    this.inodes[free] = { name, bytes: [] };
    return free;
  }
  delete({ name }) {
    const file = this.find(name);
    this.inodes = this.inodes.map((each) => (each === file ? undefined : each));
    this.handles = this.handles.map((each) => (each?.file === file ? undefined : each));
  }
  open({ name }) {
    const free = this.handles.indexOf(undefined);
    if (!this.find(name) || free < 0) return -1;
    this.handles[free] = { file: this.find(name), offset: 0 };
    return free;
  }
  close({ handle }) {
    if (this.handles[handle]) this.handles[handle] = undefined;
  }
  seek({ handle, by }) {
    const open = this.handles[handle];
    if (!open || open.offset + by < 0 || open.offset + by > open.file.bytes.length) return -1;
    open.offset += by;
    return 0;
  }
  read({ handle, nbytes, buffer }) {
    const open = this.handles[handle];
    if (!open || nbytes < 0 || open.offset + nbytes > open.file.bytes.length) return -1;
    buffer.set(open.file.bytes.slice(open.offset, open.offset + nbytes));
    return 0;
  }
  write({ handle, nbytes, buffer }) {
    const open = this.handles[handle];
    if (!open || nbytes < 0) return -1;
    const bytes = open.file.bytes.toSpliced(open.offset, nbytes, ...buffer.subarray(0, nbytes));
    const sizes = this.inodes.map(
      (file) => (file === open.file ? bytes : (file?.bytes ?? [])).length,
    );
    if (bytes.length > 256 || sizes.reduce((sum, size) => sum + Math.ceil(size / 64), 0) > 30)
      return -1;
    open.file.bytes = bytes;
    return 0;
  }
}

function callReference({ op, name, handle, by, nbytes }, buffer) {
  return fs[`simplefs_${op}`](
    ...(name !== undefined ? [name] : op === "seek" ? [handle, by] : [handle, buffer, nbytes]),
  );
}

test("the reference agrees with a simple model, and is consistent after every call", () => {
  let refusedForSpace = 0;
  const property = fc.property(anyCalls, (calls) => {
    const image = fs.mountImage();
    const model = new Model();
    for (const call of calls) {
      const [got, wanted, before] = [call.buffer?.slice(), call.buffer?.slice(), image.slice()];
      const result = callReference(call, got);
      expect([result, got?.join()]).toEqual([
        model[call.op]({ ...call, buffer: wanted }),
        wanted?.join(),
      ]);
      expect(fs.checkConsistency(image)).toEqual([]);
      if (result === -1) expect(Buffer.compare(image, before)).toBe(0);
      const open = model.handles[call.handle];
      if (
        call.op === "write" &&
        result === -1 &&
        open &&
        call.nbytes > 0 &&
        open.offset + call.nbytes <= 256
      )
        refusedForSpace++;

      const files = inspectDisk(image).files.map((file) => fileContents(image, file));
      expect(files).toEqual(
        model.inodes.filter(Boolean).map(({ bytes }) => String.fromCharCode(...bytes)),
      );
    }
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
  expect(refusedForSpace).toBeGreaterThan(10);
});

test("the ideal answers of src/spec are the reference's, to the byte", () => {
  const property = fc.property(anyCalls, (calls) => {
    const image = fs.mountImage();
    const ideal = idealSolution(labOf());
    for (const call of calls) {
      const buffer = call.buffer?.slice();
      const result = callReference(call, buffer) ?? 0;
      const answer = ideal(call);
      expect([answer.result, Buffer.compare(imageOf(answer.state), image)]).toEqual([result, 0]);
      expect(JSON.stringify(handlesOf(answer.state), ["offset", "inode_number"])).toBe(
        JSON.stringify(fs.file_handle_array, ["offset", "inode_number"]),
      );
      if (call.op === "read") expect(answer.buffer.join()).toBe(buffer.join());
    }
  });
  fc.assert(property, { seed: 2, numRuns: 150 });
});
