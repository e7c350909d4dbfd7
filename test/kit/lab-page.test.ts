// LAB.md is read back as a student would read it, and its calls are made on each lab's reference.

import { expect, test } from "vitest";
import { countFree, inspectDisk } from "../../src/core/inspect.js";
import { handleAt, imageOf } from "../../src/core/machine-state.js";
import { fieldsOf } from "../../src/core/signatures.js";
import { DEFAULT_LIMITS } from "../../src/grader/settings.js";
import { referenceSolution } from "../../src/grader/solution/reference.js";
import { withSolution } from "../../src/grader/solution/unscored.js";
import { labPage } from "../../src/kit/lab-switches.js";
import { labOf, settingsOf } from "../../src/oracle/lab.js";
import { EVERY_LAB } from "../support/labs.js";

const matches = (text, pattern) => [...text.matchAll(pattern)].map((match) => match.slice(1));

function callOf(op, written) {
  const values = written
    .split(", ")
    .map((word) => (word === "buf" ? new Uint8Array(2000) : JSON.parse(word.replace(/^h/, ""))));
  return { op, ...Object.fromEntries(fieldsOf(op).map((field, at) => [field, values[at]])) };
}

/** The cells of a row from "Returns" to "Free blocks". */
function cellsOf({ call, answer: { result, state } }, layout) {
  const { files, blockList } = inspectDisk(imageOf(state), layout);
  const open = [0, 1].filter((handle) => handleAt(state, handle).inode_number >= 0);
  return [
    `${call.op === "open" ? "h" : ""}${result}`,
    files
      .map(({ name, size }) => `${name}: ${size}`)
      .sort()
      .join(", "),
    open.map((handle) => `h${handle}: ${handleAt(state, handle).offset}`).join(", "),
    String(countFree(blockList)),
  ];
}

function expectDrawing(text, { pointers, blocks, size }) {
  expect(
    matches(text, /direct_blocks\[\d\] = (\d+) \|--> block \1:/g)
      .flat()
      .map(Number),
  ).toEqual(pointers);
  const entries = matches(text, /entry (\d+) += +(-?\d+)/g);
  expect(entries).toHaveLength(4);
  for (const [entry, block] of entries) expect(blocks[3 + +entry]).toBe(+block);
  expect(matches(text, /block (\d+): bytes (\d+) to (\d+)/g).map((row) => row.map(Number))).toEqual(
    blocks
      .filter((block) => block >= 0)
      .map((block, at) => [block, 64 * at, Math.min(64 * at + 64, size) - 1]),
  );
}

test.each(EVERY_LAB.slice(1).map((names) => [names.join(" "), names]))(
  "with %s, the examples show what the reference does",
  async (_, names) => {
    const [lab, settings] = [labOf(settingsOf(names)), { limits: DEFAULT_LIMITS }];
    const sections = labPage(lab, "c").split(/^## /m).slice(1);
    expect(sections).toHaveLength(names.length);
    const reference = await referenceSolution("ts", settingsOf(names));
    await withSolution(reference, { settings }, async ({ program }) => {
      for (const [index, section] of sections.entries()) {
        const rows = matches(section, /^\| `simplefs_(\w+)\((.*)\)` +\|(.*)/gm);
        expect(rows.length).toBeGreaterThan(4);
        const script = (perform) => rows.forEach(([op, values]) => perform(callOf(op, values)));
        const { steps } = await program.run(script, DEFAULT_LIMITS);
        expect(steps.map((step) => cellsOf(step, lab.layout))).toEqual(
          rows.map(([, , cells]) => cells.split("|", 4).map((cell) => cell.trim())),
        );
        if (names[index] !== "indirectBlock") continue;
        expectDrawing(
          section,
          inspectDisk(imageOf(steps.at(-1).answer.state), lab.layout).files[0],
        );
      }
    });
  },
);
