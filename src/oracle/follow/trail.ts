// Turns what following found into the record's lines: the location, the trail and the path.

import { printableLine, shorten } from "../../common/printable.js";
import { STATE_SIZE } from "../../core/machine-state.js";
import type { SourceLocation } from "../../results/record.js";
import type {
  CallPath,
  Evidence,
  Explanation,
  PathStep,
  TrailStep,
} from "../../results/record-findings.js";
import { changesBetween } from "../../results/replay.js";
import type { InstrumentedFile } from "../../runtime/instrumented.js";
import { assignedBy, codeOf } from "./values.js";
import type { Execution, History, LoggedCall } from "./history.js";

/** A statement that is worth showing. Without `what`, it is described by its kind. */
export interface Clue {
  execution: Execution;
  what?: string;
  /** The offset that is meant, if it is not where the statement starts. */
  at?: number;
}

export interface Finding {
  evidence?: Evidence;
  /** The likeliest to be the mistake first. */
  clues: Clue[];
  /** What came of the first clue: a later statement, or words such as "block 3 was never freed". */
  sequel?: string | Clue;
  /** Takes the place of the sentence that would be made from the first clue. */
  blame?: string;
}

const MOST_TRAIL_STEPS = 4;
const MOST_PATH_STEPS = 200;
const LONGEST_QUOTE = 60;
/** An element that is assigned, such as `block[at]`. */
const SETS = /^([\w$.>-]+\s*\[[^=]*\][\w$.>-]*)\s*[-+]?=(?!=)/;
const CALLS = /^(?:return\s+)?(?:\(0, import_\w+\.)?([\w$.]+)\)?\s*\(/;
const DECLARES = /[\s*](\w+)\s*(\[|,|$)/;

export function cluesOf(executions: (Execution | undefined)[]): Clue[] {
  return executions.flatMap((execution) => (execution ? { execution } : []));
}

export function diskClue(call: LoggedCall): Clue {
  const verbs = { alloc: "allocated", free: "freed", read: "read", write: "saved" };
  const verb = verbs[call.name.replace(/[A-Z].*/, "") as keyof typeof verbs];
  // A helper that does nothing else is only another name for the disk call.
  const { executions, caller } = call.by!.frame;
  const isAlias =
    caller && executions.every((each) => each === call.by || each.statement.kind === "end");
  return { execution: isAlias ? caller : call.by!, what: `${subjectOf(call)} was ${verb}` };
}

export function subjectOf({ name, number }: Pick<LoggedCall, "name" | "number">): string {
  return `${name.endsWith("Inode") ? "inode" : "block"} ${number}`;
}

export function endOf({ last }: History, what = "the call ended"): Clue {
  return { execution: last!, what };
}

export function locationOf({ statement }: Execution, at?: number): SourceLocation | undefined {
  return statement.file.locate(at ?? statement.start);
}

/** In a statement of several lines, the line with this word is meant. */
export function offsetOf({ statement: { start, code } }: Execution, word = ""): number {
  return start + Math.max(0, code.indexOf(word));
}

export function trailOf({
  evidence,
  clues,
  sequel,
  blame,
}: Finding): Pick<Explanation, "location" | "blame" | "evidence" | "trail"> | undefined {
  const lines = new Map<string, { location: SourceLocation; clues: Clue[] }>();
  for (const clue of clues) {
    const location = locationOf(clue.execution, clue.at);
    if (!location) continue;
    const key = `${location.file}:${location.line}`;
    if (!lines.has(key) && lines.size < MOST_TRAIL_STEPS) lines.set(key, { location, clues: [] });
    const onLine = lines.get(key)?.clues ?? [];
    // Of one line, a condition and what came of it are enough.
    const isCondition = ({ execution }: Clue): boolean => execution.outcome !== undefined;
    if (!onLine.some((other) => isCondition(other) === isCondition(clue))) onLine.push(clue);
  }
  const [first] = lines;
  if (!first) return undefined;
  const [
    at,
    {
      location,
      clues: [best],
    },
  ] = first;
  const inOrder = (a: Clue, b: Clue): number => a.execution.index - b.execution.index;
  const trail = [...lines.values()]
    .sort((a, b) => inOrder(a.clues[0]!, b.clues[0]!))
    .map((line): TrailStep => {
      const what = line.clues.toSorted(inOrder).map(describe).join(", and ");
      return { ...line.location, what };
    });
  const then = typeof sequel === "object" ? sequelOf(sequel, best!) : sequel;
  blame ??= `${describe(best!)} at ${at}${then ? `, and ${then}` : ""}.`;
  return { location, blame, evidence, trail };
}

function sequelOf(sequel: Clue, first: Clue): string | undefined {
  if (sequel.execution === first.execution) return undefined;
  const [from, to] = [first, sequel].map(({ execution, at }) => locationOf(execution, at));
  const isSameLine = !to || (to.file === from!.file && to.line === from!.line);
  return describe(sequel) + (isSameLine ? "" : ` at ${to.file}:${to.line}`);
}

function describe({ execution, what }: Clue): string {
  const { statement, outcome, frame } = execution;
  if (what) return what;
  const { kind, code, owner, heads, file } = statement;
  const say = (text: string | undefined, words: string, otherwise = "this line ran"): string => {
    const quoted = text && quote(text, file);
    return quoted ? `${quoted} ${words}` : otherwise;
  };
  const written = file.text.slice(statement.start, statement.start + code.length);
  if (outcome !== undefined) return say(written, `was ${outcome}`, `the condition was ${outcome}`);
  const callee = CALLS.exec(code)?.[1];
  if (kind === "end" || (kind === "return" && !callee)) {
    if (!frame.caller) return "the call ended";
    return owner.name ? say(owner.name, "returned") : "the callback returned";
  }
  if (/^throw\b/.test(code)) return "an error was thrown";
  if (kind === "jump") return say(written, "was taken");
  const target =
    kind === "plain" && (SETS.exec(codeOf(execution))?.[1] ?? assignedBy(execution)[0]);
  if (target) return say(target, "was set");
  if (heads && !heads.isLoop) return "the switch chose its case";
  return callee ? say(callee, "was called") : say(DECLARES.exec(code)?.[1], "was declared");
}

/** Only what the student wrote is quoted, and esbuild rewrites some of that. */
function quote(code: string, file: InstrumentedFile): string | undefined {
  const text = code
    .replace(/\(0, import_\w+\.(\w+)\)/g, "$1")
    .replace(/\bimport_\w+\./g, "")
    .replace(/\s+/g, " ");
  const bare = (words: string): string => words.replace(/\s/g, "");
  return bare(file.source).includes(bare(text))
    ? `\`${shorten(printableLine(text), LONGEST_QUOTE)}\``
    : undefined;
}

/** `before` is the machine state as the call found it. */
export function pathOf({ executions, stores }: History, before: Uint8Array): CallPath | undefined {
  // An `if` or a loop is one step, however many of its operands were tested.
  const shown = executions.filter((each, at) => {
    const { statement, outcome } = each;
    const next = each.next?.statement;
    const goesOn =
      next?.kind === "condition" && next.heads === statement.heads && next.start > statement.start;
    return (
      !(outcome !== undefined && goesOn) &&
      (statement.kind !== "end" || at === executions.length - 1)
    );
  });
  const count = Math.max(0, shown.length - MOST_PATH_STEPS);
  const kept = shown.toSpliced(MOST_PATH_STEPS / 2, count);
  // A change shows at the latest step that had begun by then, so that the states come in order.
  const changes = stores.filter(({ address }) => address < STATE_SIZE);
  const steps: PathStep[] = [];
  let [state, omittedAt] = [before, 0];
  kept.forEach((execution, at) => {
    if (at === MOST_PATH_STEPS / 2) omittedAt = steps.length;
    const location = locationOf(execution);
    if (!location) return;
    const until = kept[at + 1]?.index ?? Infinity;
    const was = state;
    while (changes.length > 0 && (changes[0]!.by?.index ?? 0) < until) {
      const { address, bytes } = changes.shift()!;
      if (state === was) state = was.slice();
      state.set(bytes.subarray(0, STATE_SIZE - address), address);
    }
    const changed = state === was ? [] : changesBetween(was, state);
    steps.push({
      ...location,
      outcome: execution.outcome,
      changes: changed.length > 0 ? changed : undefined,
    });
  });
  return steps.length > 0
    ? { steps, omitted: count > 0 ? { at: omittedAt, count } : undefined }
    : undefined;
}
