// Why a statement ran, or did not, and where its values came from. Variables are known by name.

import { MAX_FILE_SIZE, MAX_OPEN_FILES, NUM_INODES } from "../../core/layout.js";
import { ASSIGNS, type Branch } from "../../intake/code/statements.js";
import type { PlacedStatement } from "../../runtime/marked.js";
import type { Execution, History } from "./history.js";

export const VARIABLE = /(?<![\w$.]|->)[A-Za-z_$][\w$]*(?![\w$]|\s*\()/g;
const ASSIGNED =
  /(?<![\w$.]|->)([A-Za-z_$][\w$]*)\s*(?:(?:[-+*/%&|^]|<<|>>)?=(?![=>])|\+\+|--|of\b)|(?:\+\+|--)([A-Za-z_$][\w$]*)/g;
/** `n == -1`, `!found` or `lookup(name) < 0`: it only passes on what was decided elsewhere. */
const PASSES_ON =
  /^[!(\s]*([\w$]+)(?:\s*=[^=].*\)|\s*\(.*\))?[\s)]*(?:(?:[!=]==?\s*(?:-1|NULL|null|void 0|true|false)|(?:<|>=)\s*0)[\s)]*)?$/s;
/** `return n`, `size = end` or `return isValid ? 0 : -1`. */
const COPIES = /(?:^return|[^=!<>+*/%-]=)[\s(!]*([A-Za-z_$][\w$]*)[\s)]*(?:\?[\s\d:-]*)?$/;
const CONSTANT = /(^return|[^=!<>]=)[\s(]*(-?\d+|true|false|null|void 0|[A-Z_]+)?[\s)]*$/;
export const COMPARES = /[=!<>]=|[^-=>]>|<|cmp\b/;
const COPIES_A_RESULT = /(?:^return|[^=!<>+*/%-]=)\s*[\w$]+\s*\(.*\)$/s;
const COMPUTES = /[-+*/%](?![>+-])(?<![+-]{2}|[=(,]\s*-)|\?|\b(min|max)\w*\(/i;
/** This bounds the work on a forged log. */
const MOST_DEPTH = 6;

/** The conditions of the innermost `if` or loop that let it run, the deciding one first. */
export function guardsOf(execution: Execution): Execution[] {
  const { statement, frame } = execution;
  const found = conditionsBefore(execution).filter(
    (each) => each.statement.heads === statement.within,
  );
  return statement.within || !frame.caller ? found : guardsOf(frame.caller);
}

/** The last run of each condition before it in its function, the latest first. */
export function conditionsBefore({ frame, index }: Execution): Execution[] {
  return lastRuns(
    frame.executions.filter((each) => each.index < index && each.outcome !== undefined),
  );
}

/** The last run of each statement, the latest first. */
export function lastRuns(executions: Execution[]): Execution[] {
  const latest = new Map(executions.map((each) => [each.statement, each]));
  return [...latest.values()].sort((a, b) => b.index - a.index);
}

/** The variables that a statement assigns. */
export function assignedBy({ statement: { code } }: Execution): string[] {
  return Array.from(code.matchAll(ASSIGNED), ([, before, after]) => (before ?? after)!);
}

/** The statement of its function that last assigned the variable. */
export function definitionOf({ frame, index }: Execution, name: string): Execution | undefined {
  return frame.executions.findLast(
    (each) =>
      each.index < index && each.statement.code.includes(name) && assignedBy(each).includes(name),
  );
}

/** The statements that its values came from, the nearest first. */
export function sourcesOf(execution: Execution): Execution[] {
  const found = new Map([[execution.statement, execution]]);
  for (const each of found.values()) {
    if (found.size > 4 * MOST_DEPTH) break;
    const names = new Set(each.statement.code.match(VARIABLE));
    const definitions = [...names].flatMap((name) => definitionOf(each, name) ?? []);
    const results = each.callees.map(({ executions }) => executions.at(-1)!);
    const sources = [...definitions.sort((a, b) => b.index - a.index), ...results];
    if (each.frame.caller) sources.push(each.frame.caller);
    for (const source of sources)
      if (!found.has(source.statement)) found.set(source.statement, source);
  }
  return [...found.values()].slice(1);
}

/** Those of its sources that work something out. A constant, a copy or `i++` is seldom the mistake. */
export function calculationsBehind(execution: Execution): Execution[] {
  return sourcesOf(execution).filter(({ statement: { code, kind } }) => {
    const value = code.slice(Math.max(0, code.search(ASSIGNS)));
    if (kind === "condition" || /alloc\s*\(|\bnew\b/.test(code)) return false;
    return COMPUTES.test(value) || COMPARES.test(value) || /[-+*/%]=/.test(code);
  });
}

/** `source += total` after `total += count`: it counts earlier turns of the loop again. */
export function addsRunningTotal(execution: Execution): boolean {
  const added = /[-+]=\s*([A-Za-z_$][\w$]*)$/.exec(execution.statement.code)?.[1];
  return !!added && /\+=/.test(definitionOf(execution, added)?.statement.code ?? "");
}

/** Follows a value back through plain copies and helpers' results, to the statement that made it. */
export function originOf(execution: Execution, depth = 0): Execution {
  const { code } = execution.statement;
  const name = COPIES.exec(code)?.[1];
  const source = name
    ? definitionOf(execution, name)
    : COPIES_A_RESULT.test(code) && resultOf(execution);
  if (source && depth < MOST_DEPTH) return originOf(source, depth + 1);
  // A helper that only stores its parameter.
  const isParameter = name && execution.statement.kind === "plain" && !CONSTANT.test(code);
  return (isParameter && execution.frame.caller) || execution;
}

function resultOf({ callees }: Execution): Execution | undefined {
  return callees.at(-1)?.executions.at(-1);
}

/** The conditions that brought the call to this statement, the likeliest to be wrong first. */
export function decidersOf(execution: Execution, depth = 0): Execution[] {
  const conditions = conditionsBefore(execution);
  // A macro that returns holds its own condition.
  const { statement, frame } = execution;
  if (statement.kind === "plain" && frame.executions.at(-1) === execution)
    return [execution, ...conditions];
  // A search that went through its whole table failed at the furthest test that any entry reached.
  const [bound] = conditions;
  if (bound && endsWholeSearch(bound)) {
    const tests = conditions.filter(({ statement }) => isInside(statement, bound.statement.heads));
    const [furthest] = tests.sort((a, b) => b.statement.start - a.statement.start);
    if (furthest) conditions.unshift(...conditions.splice(conditions.indexOf(furthest), 1));
  }
  const [first, ...rest] = conditions;
  return first ? [...behind(first, depth), ...rest] : [];
}

/** The condition, after those that decided it, if it only tests what they found. */
export function behind(condition: Execution, depth = 0): Execution[] {
  const name = PASSES_ON.exec(condition.statement.code)?.[1];
  const source = name && (resultOf(condition) ?? definitionOf(condition, name));
  if (!source || depth > MOST_DEPTH) return [condition];
  const origin = originOf(source);
  const { code } = origin.statement;
  if (COMPARES.test(code) && !origin.statement.heads) return [origin, condition];
  // A flag may have kept its first value, and is then decided by the conditions that have run since.
  const isHere = origin.frame === condition.frame;
  if (isHere && !CONSTANT.test(code) && !/=\s*\w+$/.test(code)) return [condition];
  if (/simplefs_alloc/.test(code)) return [condition];
  const decided = isHere ? condition : (origin.frame.executions.at(-1) ?? origin);
  return [...decidersOf(decided, depth + 1).slice(0, 2), condition];
}

export function endsWholeSearch({ statement, frame, outcome }: Execution): boolean {
  if (outcome || !statement.heads?.isLoop) return false;
  const turns = frame.executions.filter((each) => each.statement === statement).length - 1;
  const isOfHandles = frame.executions.some(
    (each) =>
      isInside(each.statement, statement.heads) &&
      each.statement.code.includes("file_handle_array"),
  );
  return isOfHandles ? turns === MAX_OPEN_FILES : turns === NUM_INODES || turns === MAX_FILE_SIZE;
}

export function isInside({ within }: Pick<Branch, "within">, branch?: Branch): boolean {
  return within !== undefined && (within === branch || isInside(within, branch));
}

/** The statements that match, and those that call a function which has one. */
export function statementsThat({ statements }: History, does: RegExp): PlacedStatement[] {
  const found = new Set(statements.filter(({ code }) => does.test(code)));
  const helpers = new Set<string>();
  for (const { owner } of found) {
    if (!owner.name || helpers.size === helpers.add(owner.name).size) continue;
    const call = new RegExp(`\\b${owner.name.replaceAll("$", "\\$")}\\)?\\s*\\(`);
    for (const each of statements) if (call.test(each.code)) found.add(each);
  }
  return [...found];
}

/** What last turned the call away from each of these statements, the latest first. */
export function turnsFrom({ executions }: History, statements: PlacedStatement[]): Execution[] {
  const latest = lastRuns(executions);
  const turns = statements.flatMap((skipped) => {
    const since = latest.find(({ statement }) => statement === skipped)?.index ?? -1;
    const canTurn = ({ statement: { owner, start, kind, heads }, index }: Execution): boolean => {
      if (index <= since || owner !== skipped.owner || start >= skipped.start) return false;
      if (kind === "return" || kind === "jump") return true;
      return isInside(skipped, heads) && (kind === "condition" || !heads!.isLoop);
    };
    return latest.filter(canTurn).sort((a, b) => b.statement.start - a.statement.start)[0] ?? [];
  });
  return turns.sort((a, b) => b.index - a.index);
}

/** The conditions behind a turn, and then the turn itself. */
export function reasonsFor(turn: Execution): Execution[] {
  return turn.statement.heads ? behind(turn) : [...decidersOf(turn).slice(0, 3), turn];
}

/** Why no statement that matches ran, or ran again. */
export function whyNot(history: History, does: RegExp): Execution[] {
  return turnsFrom(history, statementsThat(history, does)).flatMap(reasonsFor);
}

/** The last statement of the other branch, if an `if` went that way. */
export function takenInstead({
  frame,
  index,
  statement: { heads },
}: Execution): Execution | undefined {
  if (!heads || heads.isLoop) return undefined;
  const later = frame.executions.filter((each) => each.index > index);
  const end = later.findIndex(({ statement }) => !isInside(statement, heads));
  const taken = later.slice(0, end === -1 ? undefined : end);
  return taken.findLast(({ statement }) => statement.kind === "plain" && !statement.heads);
}
