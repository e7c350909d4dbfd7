import fc from "fast-check";
import { expect, test } from "vitest";
import { FORMATTED_STATE, STATE_SIZE } from "../../src/core/machine-state.js";
import { DEFAULT_LIMITS } from "../../src/grader/settings.js";
import { AnswerReader, AnswerWriter } from "../../src/runtime/answers.js";
import { batchOf, Playback } from "../../src/runtime/batch.js";
import { haltOf } from "../../src/runtime/c/endings.js";
import { decodeReplies, decodeReport } from "../../src/runtime/c/protocol.js";
import { readSanitizerReports } from "../../src/runtime/c/sanitizer.js";
import { parseLog } from "../../src/runtime/trace.js";
import { explain, firstViolation, replayOf } from "../../src/oracle/explain.js";
import { idealSolution } from "../../src/oracle/ideal.js";
import { labOf } from "../../src/oracle/lab.js";
import { anyCalls } from "../support/calls.js";

const UNSAFE = /[^\P{Cc}\t\n]/u;
const bytes = (maxLength) =>
  fc.uint8Array({ maxLength, size: "max" }).map((each) => Buffer.from(each));
const smallNumbersThenBytes = fc
  .tuple(fc.array(fc.integer({ min: -1, max: 12 }), { maxLength: 5 }), bytes(1400))
  .map(([numbers, rest]) => Buffer.concat([new Uint8Array(Int32Array.from(numbers).buffer), rest]));

test("any bytes from the harness give a halt in printable words", () => {
  const property = fc.property(
    fc.array(smallNumbersThenBytes, { minLength: 5, maxLength: 5 }),
    (sections) => {
      const { status, message } = haltOf(decodeReport(sections), DEFAULT_LIMITS);
      expect(["crashed", "timeout", "limit"]).toContain(status);
      expect(message).not.toMatch(UNSAFE);
    },
  );
  fc.assert(property, { seed: 4, numRuns: 300 });
});

test("any bytes give whole answers only", () => {
  let decoded = 0;
  const property = fc.property(anyCalls, bytes(9000), (calls, reply) => {
    const reader = new AnswerReader(reply, FORMATTED_STATE);
    calls
      .flatMap((call) => reader.next(call) ?? [])
      .forEach(({ state, buffer }, index) => {
        decoded++;
        expect([state.length, buffer?.length]).toEqual([
          STATE_SIZE,
          calls[index].op === "read" ? 260 : undefined,
        ]);
      });
  });
  fc.assert(property, { seed: 5, numRuns: 50 });
  expect(decoded).toBeGreaterThan(50);
});

test("a batch's answers come back as they were written, and only for its own calls", () => {
  const property = fc.property(anyCalls, (calls) => {
    const ideal = idealSolution(labOf());
    const steps = calls.map((call) => ({ call, answer: ideal(call) }));
    const writer = new AnswerWriter();
    for (const { answer } of steps) {
      writer.add(
        answer.result,
        new Int32Array(answer.state.slice().buffer),
        7,
        answer.buffer ?? [],
        "",
      );
    }
    const playback = new Playback(batchOf(steps), { answers: writer.written });
    const flat = ({ result, state, buffer = [] }) =>
      `${result} ${Buffer.from([...state, ...buffer]).toString("hex")}`;
    for (const { call, answer } of steps) {
      expect(playback.answer({ op: "create", name: "other" })).toBeUndefined();
      expect(flat(playback.answer(call))).toBe(flat(answer));
    }
    expect(playback.isFinished).toBe(true);
  });
  fc.assert(property, { seed: 9, numRuns: 20 });
});

test("any bytes give replies that lie within them", () => {
  const sections = fc
    .array(bytes(6))
    .map((parts) => parts.flatMap((part) => [Buffer.from([part.length, 0, 0, 0]), part]));
  const property = fc.property(sections, bytes(3), (parts, rest) => {
    const replies = decodeReplies(Buffer.concat([...parts, rest]));
    expect(replies.map(({ answers }) => answers)).toEqual(
      parts.filter((_, at) => at % 6 === 1 && at + 4 < parts.length),
    );
  });
  fc.assert(property, { seed: 10, numRuns: 200 });
});

test("any damage to any answer gives an explanation in printable words, or none", () => {
  const damage = fc.array(
    fc.tuple(
      fc.nat(),
      fc.oneof(fc.nat(320), fc.nat(STATE_SIZE - 1), fc.integer({ min: 2240, max: 2270 })),
      fc.nat(255),
    ),
    { minLength: 1 },
  );
  let explained = 0;
  const property = fc.property(anyCalls, damage, fc.boolean(), (calls, changes, crashes) => {
    const ideal = idealSolution(labOf());
    const steps = calls.map((call) => ({ call, answer: structuredClone(ideal(call)) }));
    for (const [step, at, byte] of changes) steps[step % steps.length].answer.state[at] = byte;
    const run = {
      steps,
      ...(crashes && {
        halt: { status: "crashed", message: "crashed" },
        unanswered: calls.at(-1),
      }),
    };
    const violation = firstViolation(run, labOf());
    if (!violation) return;
    explained++;
    expect(explain(violation).message).not.toMatch(UNSAFE);
    expect(replayOf(run, violation)?.steps.length ?? violation.index + 1).toBe(violation.index + 1);
  });
  fc.assert(property, { seed: 6, numRuns: 400 });
  expect(explained).toBeGreaterThan(200);
});

test("any prints give sanitizer findings in printable words", async () => {
  const pieces = fc.oneof(
    fc.string({ unit: "binary-ascii" }),
    fc.constantFrom(
      "ERROR: AddressSanitizer: ",
      "\na.c:1:2: runtime error: ",
      "solution.so+0x10)",
      "\xff",
    ),
  );
  const property = fc.asyncProperty(fc.array(pieces), async (parts) => {
    const findings = await readSanitizerReports(parts.join(""), { locate: async () => [] });
    expect(findings.map(({ message }) => message).join()).not.toMatch(UNSAFE);
  });
  await fc.assert(property, { seed: 7, numRuns: 200 });
});

test("a log gives back its whole lines, whatever lies between them", () => {
  const address = fc.nat(2 ** 31 - 1);
  const logged = fc.oneof(
    fc
      .tuple(fc.constantFrom("s", "d", "t", "f"), fc.nat(5000))
      .map(([kind, statement]) => [`${kind} ${statement}`, { kind, statement }]),
    fc.tuple(address, fc.uint8Array({ minLength: 1 })).map(([address, array]) => {
      const bytes = Buffer.from(array);
      return [`m ${address.toString(16)} ${bytes.toString("hex")}`, { kind: "m", address, bytes }];
    }),
    fc
      .record({
        name: fc.constantFrom("allocInode", "freeDataBlock", "readInode", "writeDataBlock"),
        number: fc.integer({ min: -5, max: 40 }),
        address,
        place: fc.constantFrom("", "11a9", "module-0:12:7"),
      })
      .map((call) => [
        `c simplefs_${call.name} ${call.number} ${call.address.toString(16)} ${call.place}`,
        { kind: "c", ...call },
      ]),
    fc.constant(["x", { kind: "x" }]),
  );
  const junk = fc.string({ unit: "grapheme-ascii" }).map((text) => `?${text}`);
  const property = fc.property(fc.array(fc.tuple(logged, junk)), (lines) => {
    const log = lines.map(([[line], between]) => `${line}\n${between}\n`);
    expect(parseLog(`${log.join("")}s 1`)).toEqual(lines.map(([[, entry]]) => entry));
  });
  fc.assert(property, { seed: 8, numRuns: 200 });
});
