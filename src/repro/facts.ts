// What must be true after a call, as lines that print the expected value beside the real one.

import { type ByteString, quoteBytes, toByteString } from "../core/bytes.js";
import {
  compareHandles,
  compareInodes,
  differingIndexes,
  handlesLike,
  type InodeDifference,
  inodesLike,
} from "../core/compare.js";
import { inspectDisk } from "../core/inspect.js";
import { FREE, MAX_NAME_STRLEN, USED } from "../core/layout.js";
import { handlesOf, imageOf } from "../core/machine-state.js";
import { signatureOf } from "../core/signatures.js";
import type { Language } from "../results/record.js";
import type { Answer, Call } from "../runtime/runtime.js";
import type { World } from "../oracle/world.js";
import { bytesLiteral, textLiteral } from "./code.js";
import { type Probes, probesOn } from "./probes.js";

/** A call, and what the oracle says of it. */
export interface Judged {
  call: Call;
  before: World;
  after: World;
  ideal: Answer;
  /** Absent if the call never returned. */
  actual?: Answer;
}

interface Fact {
  what: string;
  /** How the program finds it. */
  expression: string;
  expected: number | ByteString;
  /** True if the solution's answer to this call had something else. */
  isWrong: boolean;
  /** Worth printing even while it is right. */
  isCentral?: boolean;
}

const SHOWN_BYTES = 24;
const MOST_WRONG_FACTS = 6;

/** `checksHandles` is false for a solution that keeps its open files somewhere of its own. */
export function factLines(judged: Judged, checksHandles: boolean, language: Language): string[] {
  const facts = [
    ...bufferFacts(judged),
    ...reuseFacts(judged),
    ...diskFacts(judged),
    ...(checksHandles ? handleFacts(judged) : []),
  ];
  const wrong = facts.filter(({ isWrong }) => isWrong).slice(0, MOST_WRONG_FACTS);
  return facts
    .filter((fact) => fact.isCentral || wrong.includes(fact))
    .map((fact) => {
      const start = `${textLiteral(fact.what, language)}, ${fact.expression}`;
      const { expected } = fact;
      return typeof expected === "number"
        ? `expect(${start}, ${expected});`
        : `expectBytes(${start}, ${bytesLiteral(expected, language)}, ${expected.length});`;
    });
}

/** A few bytes, from just before the first that is wrong. */
function excerpt(
  bytes: ByteString,
  [firstWrong = 0]: number[],
): { at: number; expected: ByteString } {
  const at = Math.max(0, firstWrong - 4);
  return { at, expected: bytes.slice(at, at + SHOWN_BYTES) };
}

function bufferFacts({ call, ideal, actual = ideal }: Judged): Fact[] {
  if (!signatureOf(call.op).fills) return [];
  const wrong = differingIndexes(ideal.buffer!, actual.buffer!);
  const { at, expected } = excerpt(toByteString(ideal.buffer!), wrong);
  const [what, expression] = [`the buffer from byte ${at}`, `bufferFrom(${at})`];
  return [{ what, expression, expected, isWrong: wrong.length > 0, isCentral: true }];
}

function diskFacts({ call, before, after, ideal, actual = ideal }: Judged): Fact[] {
  const { layout } = before.lab;
  const [idealImage, image] = [imageOf(ideal.state), imageOf(actual.state)];
  const inodes = inodesLike(idealImage, layout);
  const differences = compareInodes(inodes, image, inspectDisk(image, layout));
  const own = "handle" in call ? before.handles.get(call.handle)?.name : undefined;

  // Counts, because the solution may have chosen other blocks than the oracle did.
  const count = (what: string, expression: string, find: (probes: Probes) => number): Fact => {
    const expected = find(probesOn(idealImage, layout));
    return { what, expression, expected, isWrong: find(probesOn(image, layout)) !== expected };
  };

  const ofInodes = inodes.flatMap(({ number, status, name, size, contents }): Fact[] => {
    const wrongIn = (field: InodeDifference["field"]): number[] | undefined =>
      differences.find((each) => each.inode === number && each.field === field)?.at;
    const ofStatus: Fact = {
      what: `the status of inode ${number} (${FREE} is INODE_FREE, ${USED} is INODE_IN_USE)`,
      expression: `inodeAt(${number}).status`,
      expected: status,
      isWrong: !!wrongIn("status"),
    };
    if (name === undefined || after.files.get(name)?.inode !== number) return [ofStatus];
    const shown = quoteBytes(name);
    const { at, expected } = excerpt(contents!, wrongIn("contents") ?? []);
    return [
      ofStatus,
      {
        what: `the name in inode ${number}`,
        expression: `nameOf(${number})`,
        expected: name.padEnd(MAX_NAME_STRLEN, "\0"),
        isWrong: !!wrongIn("name"),
      },
      {
        what: `the size of ${shown}`,
        expression: `inodeAt(${number}).file_size`,
        expected: size!,
        isWrong: !!wrongIn("size"),
        isCentral: name === own || !before.files.has(name),
      },
      count(`block pointers of ${shown} that are not -1`, `pointersInUse(${number})`, (disk) =>
        disk.pointersInUse(number),
      ),
      {
        what: `${shown} from byte ${at}`,
        expression: `contentsOf(${number}, ${at})`,
        expected,
        isWrong: !!wrongIn("contents"),
      },
    ];
  });
  const isCentral = before.files.size > after.files.size;
  return [
    ...ofInodes,
    { ...count("free inodes", "freeInodes()", (disk) => disk.freeInodes()), isCentral },
    { ...count("free blocks", "freeBlocks()", (disk) => disk.freeBlocks()), isCentral },
    count("allocated blocks that a file points to", "heldBlocks()", (disk) => disk.heldBlocks()),
  ];
}

function reuseFacts({ call, before, ideal, actual }: Judged): Fact[] {
  if (call.op !== "open" || ideal.result < 0) return [];
  return [...before.handles.keys()].map((handle) => ({
    what: `is it handle ${handle}, which is still open (1 for yes)`,
    expression: `+(opened[${ideal.result}] == opened[${handle}])`,
    expected: 0,
    isWrong: actual?.result === handle,
  }));
}

function handleFacts({ call, before, after, ideal, actual }: Judged): Fact[] {
  const differences = actual ? compareHandles(handlesLike(ideal.state), actual.state) : [];
  // An open that gave some other number has left no entry to look at.
  const known = [...after.handles.keys()].filter(
    (handle) => before.handles.has(handle) || actual?.result === handle,
  );
  return known.flatMap((handle) =>
    (["inode_number", "offset"] as const).map((field) => ({
      what: `the ${field.replace("_", " ")} of handle ${handle}`,
      expression: `file_handle_array[opened[${handle}]].${field}`,
      expected: handlesOf(ideal.state)[handle]![field],
      isWrong: differences.some((each) => each.handle === handle && each.field === field),
      isCentral:
        !before.handles.has(handle) ||
        (field === "offset" && "handle" in call && call.handle === handle),
    })),
  );
}
