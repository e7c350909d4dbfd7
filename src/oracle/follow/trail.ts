// Turns what following found into the record's lines: the location, the trail and the path.

import { printableLine, shorten } from "../../common/printable.js";
import { STATE_SIZE } from "../../core/machine-state.js";
import type {
  CallPath,
  Evidence,
  Explanation,
  PathStep,
  SourceLocation,
  TrailStep,
} from "../../results/record.js";
import { changesBetween } from "../../results/replay.js";
import { assignedBy } from "./values.js";
import type { Execution, History, LoggedCall } from "./history.js";

/** A statement that is worth showing. Without `what`, it is described by its kind. */
export interface Clue {
  execution: Execution;
  what?: string;
  /** In a statement of several lines, the line with this word is meant. */
  word?: string;
}

export interface Finding {
  evidence: Evidence;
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

export function cluesOf(executions: (Execution | undefined)[]): Clue[] {
  return executions.flatMap((execution) => (execution ? { execution } : []));
}

export function diskClue(call: LoggedCall): Clue {
  const verbs = { alloc: "allocated", free: "freed", read: "read", write: "saved" };
  const verb = verbs[call.name.replace(/[A-Z].*/, "") as keyof typeof verbs];
  return { execution: call.by!, what: `${subjectOf(call)} was ${verb}` };
}

export function subjectOf({ name, number }: Pick<LoggedCall, "name" | "number">): string {
  return `${name.endsWith("Inode") ? "inode" : "block"} ${number}`;
}

export function endOf({ last }: History, what = "the call ended"): Clue {
  return { execution: last!, what };
}

export function locationOf({ statement }: Execution, word = ""): SourceLocation | undefined {
  return statement.file.locate(statement.start + Math.max(0, statement.code.indexOf(word)));
}

export function trailOf({
  evidence,
  clues,
  sequel,
  blame,
}: Finding): Pick<Explanation, "location" | "blame" | "evidence" | "trail"> | undefined {
  const lines = new Map<string, { location: SourceLocation; clues: Clue[] }>();
  for (const clue of clues) {
    const location = locationOf(clue.execution, clue.word);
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
  const [from, to] = [first, sequel].map(({ execution, word }) => locationOf(execution, word));
  const isSameLine = !to || (to.file === from!.file && to.line === from!.line);
  return describe(sequel) + (isSameLine ? "" : ` at ${to.file}:${to.line}`);
}

function describe({ execution, what }: Clue): string {
  const { statement, outcome } = execution;
  if (what) return what;
  const code = quote(statement);
  if (outcome !== undefined) return `${code ?? "the condition"} was ${outcome}`;
  const [variable] = assignedBy(execution);
  if (variable && statement.kind === "plain" && statement.file.source.includes(variable)) {
    return `\`${shorten(variable, LONGEST_QUOTE)}\` got its value`;
  }
  return statement.kind === "end" ? "the function ended" : `${code ?? "this statement"} ran`;
}

/** Only what the student wrote is quoted, and esbuild rewrites some of that. */
function quote({ code, start, file }: Execution["statement"]): string | undefined {
  const text = file.text
    .slice(start, start + code.length)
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
