// What must be true after a call, as lines that print the expected value beside the real one.

import { type ByteString, quoteBytes, toByteString } from "../core/bytes.js";
import { inspectDisk } from "../core/inspect.js";
import { FREE, USED } from "../core/layout.js";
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
  /** How the program finds it, and how we do. */
  expression: string;
  find(answer: Answer): number | string;
  /** Worth printing even while it is right. */
  isCentral?: boolean;
}

const SHOWN_BYTES = 24;
const MOST_WRONG_FACTS = 6;

/** `checksHandles` is false for a solution that keeps its open files somewhere of its own. */
export function factLines(judged: Judged, checksHandles: boolean, language: Language): string[] {
  const { ideal, actual } = judged;
  const facts = [
    ...bufferFacts(judged),
    ...reuseFacts(judged),
    ...diskFacts(judged),
    ...(checksHandles ? handleFacts(judged) : []),
  ];
  const wrong = facts
    .filter((fact) => actual && fact.find(actual) !== fact.find(ideal))
    .slice(0, MOST_WRONG_FACTS);
  return facts
    .filter((fact) => fact.isCentral || wrong.includes(fact))
    .map((fact) => {
      const start = `${textLiteral(fact.what, language)}, ${fact.expression}`;
      const expected = fact.find(ideal);
      return typeof expected === "number"
        ? `expect(${start}, ${expected});`
        : `expectBytes(${start}, ${bytesLiteral(expected, language)}, ${expected.length});`;
    });
}

/** A few bytes, from just before the first that is wrong. */
function excerpt(
  { ideal, actual }: Judged,
  bytesIn: (answer: Answer) => ByteString,
  length: number,
): { at: number; find: Fact["find"] } {
  const [wanted, got] = [bytesIn(ideal).slice(0, length), bytesIn(actual ?? ideal)];
  const wrong = wanted.split("").findIndex((byte, at) => byte !== (got[at] ?? "\0"));
  const at = Math.max(0, wrong - 4);
  const count = Math.min(SHOWN_BYTES, length - at);
  return {
    at,
    find: (answer) =>
      bytesIn(answer)
        .slice(at, at + count)
        .padEnd(count, "\0"),
  };
}

function bufferFacts(judged: Judged): Fact[] {
  const { call, ideal } = judged;
  if (!signatureOf(call.op).fills) return [];
  const { at, find } = excerpt(judged, ({ buffer }) => toByteString(buffer!), ideal.buffer!.length);
  const what = `the buffer from byte ${at}`;
  return [{ what, expression: `bufferFrom(${at})`, find, isCentral: true }];
}

function diskFacts(judged: Judged): Fact[] {
  const { call, before, after, ideal } = judged;
  const probe = (answer: Answer): Probes => probesOn(imageOf(answer.state), before.lab.layout);
  const own = "handle" in call ? before.handles.get(call.handle)?.name : undefined;

  const ofInodes = inspectDisk(imageOf(ideal.state)).inodes.flatMap(({ number, name }): Fact[] => {
    const inodeIn = ({ state }: Answer): { status: number; size: number } =>
      inspectDisk(imageOf(state)).inodes[number]!;
    const status: Fact = {
      what: `the status of inode ${number} (${FREE} is INODE_FREE, ${USED} is INODE_IN_USE)`,
      expression: `inodeAt(${number}).status`,
      find: (answer) => inodeIn(answer).status,
    };
    const file = after.files.get(name);
    if (file?.inode !== number) return [status];
    const shown = quoteBytes(name);
    const contentsIn = (answer: Answer): ByteString => probe(answer).contentsOf(number, 0);
    const { at, find } = excerpt(judged, contentsIn, file.contents.length);
    return [
      status,
      {
        what: `the name in inode ${number}`,
        expression: `nameOf(${number})`,
        find: (answer) => probe(answer).nameOf(number),
      },
      {
        what: `the size of ${shown}`,
        expression: `inodeAt(${number}).file_size`,
        find: (answer) => inodeIn(answer).size,
        isCentral: name === own || !before.files.has(name),
      },
      {
        what: `block pointers of ${shown} that are not -1`,
        expression: `pointersInUse(${number})`,
        find: (answer) => probe(answer).pointersInUse(number),
      },
      { what: `${shown} from byte ${at}`, expression: `contentsOf(${number}, ${at})`, find },
    ];
  });
  const count = (what: string, name: "freeInodes" | "freeBlocks" | "heldBlocks"): Fact => ({
    what,
    expression: `${name}()`,
    find: (answer) => probe(answer)[name](),
    isCentral: name !== "heldBlocks" && before.files.size > after.files.size,
  });
  return [
    ...ofInodes,
    count("free inodes", "freeInodes"),
    count("free blocks", "freeBlocks"),
    count("allocated blocks that a file points to", "heldBlocks"),
  ];
}

function reuseFacts({ call, before, ideal }: Judged): Fact[] {
  if (call.op !== "open" || ideal.result < 0) return [];
  return [...before.handles.keys()].map((handle) => ({
    what: `is it handle ${handle}, which is still open (1 for yes)`,
    expression: `+(opened[${ideal.result}] == opened[${handle}])`,
    find: ({ result }) => Number(result === handle),
  }));
}

function handleFacts({ call, before, after, actual }: Judged): Fact[] {
  // An open that gave some other number has left no entry to look at.
  const known = [...after.handles.keys()].filter(
    (handle) => before.handles.has(handle) || actual?.result === handle,
  );
  return known.flatMap((handle) =>
    (["inode_number", "offset"] as const).map((field) => ({
      what: `the ${field.replace("_", " ")} of handle ${handle}`,
      expression: `file_handle_array[opened[${handle}]].${field}`,
      find: ({ state }: Answer) => handlesOf(state)[handle]![field],
      isCentral:
        !before.handles.has(handle) ||
        (field === "offset" && "handle" in call && call.handle === handle),
    })),
  );
}
