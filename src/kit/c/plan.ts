// Works out a testcase's calls on the oracle, and which mistakes in them would change its output.
//
// `check` judges by the output alone. A script may leave a result unprinted, or put back an offset
// that has moved, so its C version must let the same mistakes pass. Which those are is found by
// trying: the oracle makes each kind of mistake on purpose, and the script runs again.

import type { ByteString } from "../../core/bytes.js";
import { MAX_OPEN_FILES, NUM_INODES } from "../../core/layout.js";
import { FORMATTED_STATE, handlesOf, setHandle } from "../../core/machine-state.js";
import { returnsValue } from "../../core/signatures.js";
import { createFs } from "../../grader/solution/fs.js";
import type { Scripts } from "../../grader/suite/scripts.js";
import type { Difference } from "../../oracle/differences.js";
import { type Expectation, expectationFor } from "../../oracle/expectation.js";
import { idealAnswer } from "../../oracle/ideal.js";
import type { Lab } from "../../oracle/lab.js";
import { emptyWorld, sizeOf, type World } from "../../oracle/world.js";
import type { Answer, Call } from "../../runtime/runtime.js";
import { finishesWithin, SCRIPT_MILLISECONDS } from "../../runtime/watchdog.js";

export type Aspect = Difference["aspect"];

export interface PlannedCall {
  call: Call;
  before: World;
  expected: Expectation;
}

export interface Plan {
  /** "state" stands where the script prints the disk with `fs.state()`. */
  steps: (PlannedCall | "state")[];
  stdout: ByteString;
  /** The aspects of a call's answer that the output depends on. */
  judgedIn: (step: PlannedCall) => Aspect[];
  /** The output shows which free inode or handle was taken. */
  needsLowestNumbers: boolean;
  /** The output shows whether open files are kept in file_handle_array. */
  needsHandleArray: boolean;
}

/** Its message goes on from the testcase's name. */
export class NotPortable extends Error {}

/** More would make the kit slow to compile. */
const MOST_CALLS = 1000;

/** How the oracle departs from its usual answers. */
interface Deviation {
  expect?: (step: PlannedCall) => Expectation;
  answer?: (answer: Answer) => Answer;
}

/** Each gives a call's expectation with one mistake in it, or nothing if the call has no room for one. */
const MISTAKES: Partial<Record<Aspect, (step: PlannedCall) => Partial<Expectation> | false>> = {
  refusal: ({ call, expected }) => returnsValue(call) && expected.result !== -1 && { result: -1 },
  result: ({ call, expected }) => returnsValue(call) && { result: expected.result + 1 },
  data: ({ expected: { bytes } }) => !!bytes && { bytes: [...bytes].map(otherByte).join("") },
  beyond: ({ call, expected: { bytes = "" } }) =>
    call.op === "read" &&
    bytes.length < call.buffer.length && {
      bytes: bytes + otherByte(String.fromCharCode(call.buffer[bytes.length]!)),
    },
  "own-handle": (step) => withOffsetsMoved(step, (handle) => handle === ownHandle(step)),
  "other-handle": (step) => withOffsetsMoved(step, (handle) => handle !== ownHandle(step)),
};

const HIGHEST_NUMBERS: Deviation = {
  expect({ call, before, expected }) {
    if (call.op !== "open" && call.op !== "create") return expected;
    for (
      let number = (call.op === "open" ? MAX_OPEN_FILES : NUM_INODES) - 1;
      number > 0;
      number--
    ) {
      const chosen = expectationFor(before, call, number);
      if (chosen.result === number) return chosen;
    }
    return expected;
  },
};

const OWN_HANDLE_TABLE: Deviation = {
  answer(answer) {
    const state = answer.state.slice();
    handlesOf(FORMATTED_STATE).forEach((entry, handle) => setHandle(state, handle, entry));
    return { ...answer, state };
  },
};

export function planOf(scripts: Scripts, file: string, lab: Lab): Plan {
  const { steps, stdout } = play(scripts, file, lab);
  const shows = (deviation: Deviation): boolean => {
    try {
      return play(scripts, file, lab, deviation).stdout !== stdout;
    } catch {
      // A testcase that does not finish has failed.
      return true;
    }
  };
  // Like calls are tried together, since a run for each call would take the square of their number.
  const kindOf = ({ call, expected }: PlannedCall): string =>
    `${call.op} ${expected.rule} ${expected.result === -1} ${call.isSetUp}`;
  const tried = new Map<string, boolean>();
  const judgedIn = (step: PlannedCall): Aspect[] =>
    Object.entries(MISTAKES).flatMap(([aspect, mistake]) => {
      if (!mistake(step)) return [];
      const key = `${kindOf(step)} ${aspect}`;
      const expect = (each: PlannedCall): Expectation => ({
        ...each.expected,
        ...(kindOf(each) === kindOf(step) && mistake(each)),
      });
      if (!tried.has(key)) tried.set(key, shows({ expect }));
      return tried.get(key) ? [aspect as Aspect] : [];
    });
  const [needsLowestNumbers, needsHandleArray] = [shows(HIGHEST_NUMBERS), shows(OWN_HANDLE_TABLE)];
  return { steps, stdout, judgedIn, needsLowestNumbers, needsHandleArray };
}

function play(
  scripts: Scripts,
  file: string,
  lab: Lab,
  deviation: Deviation = {},
): Pick<Plan, "steps" | "stdout"> {
  const steps: Plan["steps"] = [];
  let [world, state, stdout, calls] = [emptyWorld(lab), FORMATTED_STATE, "", 0];
  const print = (text: ByteString): void => void (stdout += text);
  const perform = (call: Call): Answer => {
    if (++calls > MOST_CALLS) throw new NotPortable(`makes more than ${MOST_CALLS} calls`);
    const step = { call, before: world, expected: expectationFor(world, call) };
    const expected = deviation.expect?.(step) ?? step.expected;
    const answer = idealAnswer(state, world, call, expected);
    steps.push(step);
    [world, state] = [expected.after, answer.state];
    return deviation.answer?.(answer) ?? answer;
  };
  const fs = createFs(perform, print, lab);
  const run = (): unknown =>
    scripts.load(file, print).default!({
      ...fs,
      state() {
        steps.push("state");
        fs.state();
      },
      dump() {
        throw new NotPortable("prints the raw disk with fs.dump()");
      },
    });
  if (!finishesWithin(SCRIPT_MILLISECONDS, run)) throw new NotPortable("runs for too long");
  return { steps, stdout };
}

function otherByte(byte: ByteString): ByteString {
  return byte === "#" ? "%" : "#";
}

function ownHandle({ call, expected }: PlannedCall): number | undefined {
  return "handle" in call ? call.handle : call.op === "open" ? expected.result : undefined;
}

/** Each stays within its file, so that the oracle can go on from there. */
function withOffsetsMoved(
  { expected: { after } }: PlannedCall,
  moves: (handle: number) => boolean,
): Partial<Expectation> | false {
  if (![...after.handles.keys()].some(moves)) return false;
  const handles = new Map(after.handles);
  for (const [handle, { name, offset }] of after.handles) {
    const other = offset > 0 ? offset - 1 : Math.min(1, sizeOf(after, name));
    if (moves(handle)) handles.set(handle, { name, offset: other });
  }
  return { after: { ...after, handles } };
}
