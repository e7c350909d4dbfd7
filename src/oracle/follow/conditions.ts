// Which conditions made a statement run, or kept it from running.

import { MAX_OPEN_FILES, NUM_INODES } from "../../core/layout.js";
import type { Branch } from "../../intake/code/statements.js";
import type { PlacedStatement } from "../../runtime/instrumented.js";
import type { Execution, History } from "./history.js";
import { callTo, COMPARES, CONSTANT, MOST_DEPTH, originOfTested } from "./values.js";

/** `n == -1`, `!found` or `lookup(name) < 0`: it only passes on what was decided elsewhere. */
const PASSES_ON =
  /^[!(\s]*([\w$]+(?:\.[\w$]+(?=\())?)(?:\s*=[^=].*\)|\s*\(.*\))?[\s)]*(?:(?:[!=]==?\s*(?:-1|[01]|NULL|null|void 0|true|false)|(?:<|>=)\s*0)[\s)]*)?$/s;

/** The last run of each statement, the latest first. */
export function lastRuns(executions: Execution[]): Execution[] {
  const latest = new Map(executions.map((each) => [each.statement, each]));
  return [...latest.values()].sort((a, b) => b.index - a.index);
}

export function isInside({ within }: Pick<Branch, "within">, branch?: Branch): boolean {
  return within !== undefined && (within === branch || isInside(within, branch));
}

/** The last run of each condition before it in its function, the latest first. */
export function conditionsBefore({ frame, index }: Execution): Execution[] {
  return lastRuns(
    frame.executions.filter((each) => each.index < index && each.outcome !== undefined),
  );
}

/** The deciding condition of each `if` and loop around it or around its callers, the innermost first. */
export function guardsOf(execution: Execution): Execution[] {
  const { statement, frame } = execution;
  const around = conditionsBefore(execution).filter((each) =>
    isInside(statement, each.statement.heads),
  );
  const deciding = around.filter(
    (each, at) => each.statement.heads !== around[at - 1]?.statement.heads,
  );
  return frame.caller ? [...deciding, ...guardsOf(frame.caller)] : deciding;
}

/** The conditions after `since` that brought its function to it, the likeliest to be wrong first. */
export function decidersOf(execution: Execution, since = -1, depth = 0): Execution[] {
  const { statement, frame } = execution;
  const all = conditionsBefore(execution).filter(({ index }) => index > since);
  // A macro that returns holds its own condition.
  if (statement.kind === "plain" && frame.executions.at(-1) === execution)
    return [execution, ...all];
  // What runs inside its own `if`, such as a loop that cleans up, comes too late to decide.
  const { within } = statement;
  const cleanup = frame.executions.findLast(
    (each) => each.index < execution.index && /simplefs_free/.test(each.statement.code),
  );
  const conditions = all.filter(
    ({ statement: each }) =>
      (!within || within.isLoop || !isInside(each, within)) &&
      !(each.heads!.isLoop && cleanup?.statement.within === each.heads),
  );
  // A search that went through its whole table failed at the furthest test that any entry reached.
  const [bound] = conditions;
  const tests =
    bound && endsWholeSearch(bound)
      ? conditions.filter((each) => isInside(each.statement, bound.statement.heads))
      : [];
  const [first = bound] = tests.sort((a, b) => b.statement.start - a.statement.start);
  return first ? [...behind(first, depth), ...conditions.filter((each) => each !== first)] : [];
}

/** The condition, after those that decided it, if it only tests what they found. */
export function behind(condition: Execution, depth = 0): Execution[] {
  const name = PASSES_ON.exec(condition.statement.code)?.[1];
  const source = name && originOfTested(condition, name);
  if (!source || depth > MOST_DEPTH) return [condition];
  const { execution: origin, code } = source;
  const { heads, within, kind } = origin.statement;
  if (COMPARES.test(code) && !heads) return [origin, condition];
  let deciders: Execution[] = [];
  if (origin.frame !== condition.frame && (kind === "return" || origin.index > condition.index)) {
    if (!/simplefs_alloc/.test(code))
      deciders = decidersOf(origin.frame.executions.at(-1)!, -1, depth + 1);
  } else if (origin.frame === condition.frame && CONSTANT.test(code) && !heads) {
    // A flag was decided by the `if` that set it, or else by those that have since left it alone.
    deciders = within
      ? decidersOf(origin, -1, depth + 1)
      : decidersOf(condition, origin.index, depth + 1);
  }
  return [...deciders.slice(0, 1), condition, ...deciders.slice(1, 3)];
}

function endsWholeSearch({ statement, frame, outcome }: Execution): boolean {
  if (outcome !== false || !statement.heads?.isLoop) return false;
  const turns = frame.executions.filter((each) => each.statement === statement).length - 1;
  const isOfHandles = frame.executions.some(
    (each) =>
      isInside(each.statement, statement.heads) &&
      /file_handle_array|inode_number/.test(each.statement.code),
  );
  return turns === (isOfHandles ? MAX_OPEN_FILES : NUM_INODES);
}

/** The statements that match, and those that call a function which has one. */
export function statementsThat({ statements }: History, does: RegExp): PlacedStatement[] {
  const found = new Set(statements.filter(({ code }) => does.test(code)));
  const helpers = new Set<string>();
  for (const { owner } of found) {
    if (!owner.name || helpers.size === helpers.add(owner.name).size) continue;
    const call = callTo(owner.name);
    for (const each of statements) if (call.test(each.code)) found.add(each);
  }
  return [...found];
}

/** What last turned the call away from each of these statements, the latest first. */
export function turnsFrom({ executions }: History, statements: PlacedStatement[]): Execution[] {
  const latest = lastRuns(executions);
  const turns = statements.flatMap((skipped) => {
    const since = latest.find(({ statement }) => statement === skipped)?.index ?? -1;
    const canTurn = ({ statement, index }: Execution): boolean => {
      const { owner, start, kind, heads } = statement;
      if (index <= since || owner !== skipped.owner || start >= skipped.start) return false;
      if (kind === "return" || kind === "jump") return canSkip(statement, skipped);
      // The head of a `for` is its condition, if it has one.
      return isInside(skipped, heads) && (kind === "condition" || !heads!.isLoop);
    };
    return latest.filter(canTurn).sort((a, b) => b.statement.start - a.statement.start)[0] ?? [];
  });
  return turns.sort((a, b) => b.index - a.index);
}

/** A `break` or a `continue` skips only what is in its own loop. */
function canSkip({ code, within }: PlacedStatement, skipped: PlacedStatement): boolean {
  if (code !== "break" && code !== "continue") return true;
  let left = within;
  while (left && !left.isLoop && !(left.isSwitch && code === "break")) left = left.within;
  return !!left?.isLoop && isInside(skipped, left);
}

/** The conditions behind a turn, and then the turn itself. */
export function reasonsFor(turn: Execution): Execution[] {
  return turn.statement.heads ? behind(turn) : [...decidersOf(turn).slice(0, 3), turn];
}

/** Why no statement that matches ran, or ran again. */
export function whyNot(history: History, does: RegExp): Execution[] {
  return turnsFrom(history, statementsThat(history, does)).flatMap(reasonsFor);
}

/** The last statement of the other branch, if an `if` or a `switch` went that way. */
export function takenInstead({
  frame,
  index,
  statement: { heads },
}: Execution): Execution | undefined {
  if (!heads || heads.isLoop) return undefined;
  const later = frame.executions.filter((each) => each.index > index);
  const end = later.findIndex(({ statement }) => !isInside(statement, heads));
  const taken = later.slice(0, end === -1 ? undefined : end);
  return (
    taken.findLast(({ statement }) => statement.kind === "plain" && !statement.heads) ??
    taken.at(-1)
  );
}
