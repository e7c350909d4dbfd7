// For a wrong result: the `return` that was taken, and the conditions that decided it.

import type { Violation } from "../judge.js";
import {
  behind,
  COMPARES,
  calculationsBehind,
  decidersOf,
  endsWholeSearch,
  guardsOf,
  isInside,
  lastRuns,
  originOf,
  sourcesOf,
} from "./causes.js";
import type { Execution, History } from "./history.js";
import { type Clue, cluesOf, type Finding } from "./trail.js";

/** What a check must look at to refuse a call, by the rule that it should be refused under. */
const CHECKED_BY_RULE: [rule: RegExp, code: RegExp][] = [
  [/^create\.full/, /allocInode/],
  [/^write\.atomic/, /allocDataBlock|freelist/],
  [/^open\.limit/, /MAX_OPEN_FILES|file_handle_array/],
  [/limit/, /MAX_FILE_SIZE|\b256\b/],
  [/^(read|seek)\./, /file_size|offset/],
  [/^/, /\bname\b|status/],
];
const REFUSES = /^(return|goto|break)\b|=\s*-1$/;

export function wrongResult(
  history: History,
  { expected, difference }: Violation,
): Finding | undefined {
  const { last } = history;
  if (!last) return undefined;
  if (last.statement.kind === "end") {
    const ended = { execution: last, what: "the function ended without a return" };
    return { evidence: "no-return", clues: [ended, ...cluesOf(decidersOf(last))] };
  }
  const result = difference!.result!;
  const returned = {
    execution: last,
    what: `it returned ${Number.isNaN(result) ? "no number" : result}`,
  };
  const origin = originOf(last);
  if (origin.statement.kind === "end") {
    const ended = {
      execution: origin,
      what: `${origin.statement.owner.name} ended without a return`,
    };
    return { evidence: "no-return", clues: [ended, returned] };
  }

  const isChoice =
    !/^return[\s(]*-1/.test(last.statement.code) && /\?|[<>]=?\s|[=!]=/.test(origin.statement.code);
  const decided = decidersOf(origin.frame === last.frame && result === -1 ? last : origin);
  let suspects: Execution[];
  if (expected.result === -1) suspects = checksFor(history, expected.rule);
  else if (result === -1 && !isChoice) suspects = withAllocation(history, decided);
  else if (/already in use/.test(difference!.detail)) suspects = decided;
  else suspects = [origin, ...calculationsBehind(origin)];

  const [best = origin, ...rest] = suspects;
  const lead: Clue[] = best === last ? [] : [{ execution: best }];
  const others = [rest[0], calculationsBehind(best)[0], ...rest, ...decided];
  return { evidence: "returned", clues: [...lead, returned, ...cluesOf(others)] };
}

/** If the disk had no block to give, then the question is why one was asked for. */
function withAllocation({ diskCalls }: History, deciders: Execution[]): Execution[] {
  const refused = diskCalls.findLast(
    ({ name, number }) => name.startsWith("alloc") && number === -1,
  )?.by;
  return refused ? [...guardsOf(refused).slice(0, 1), refused, ...deciders] : deciders;
}

/** The conditions that could have refused the call and did not, the likeliest first. */
export function checksFor({ executions, statements }: History, rule: string): Execution[] {
  const [, topic] = CHECKED_BY_RULE.find(([rules]) => rules.test(rule))!;
  const isAbout = ({ statement, callees }: Execution): boolean =>
    topic.test(statement.code) || callees.some((frame) => frame.executions.some(isAbout));
  const canRefuse = ({ statement: { heads } }: Execution): boolean =>
    statements.some(
      (each) => REFUSES.test(each.code) && isInside(each, heads) && each.within === heads,
    );
  const scored = lastRuns(executions)
    .filter(
      ({ outcome, statement }) =>
        outcome !== undefined || (!statement.heads && COMPARES.test(statement.code)),
    )
    .map((check) => {
      const relevance = isAbout(check) ? 3 : sourcesOf(check).some(isAbout) ? 2 : 0;
      const isCheck = check.outcome === undefined || canRefuse(check);
      return { check, score: isCheck ? relevance : Math.min(relevance, 1) };
    })
    .filter(({ score }) => score > 1)
    .sort((a, b) => b.score - a.score);
  // If a search rightly found nothing, then the mistake is in what was made of that.
  const isSearchRight = /missing|open\.limit/.test(rule) && executions.some(endsWholeSearch);
  const checks = scored.map(({ check }) => check);
  if (!isSearchRight)
    return checks.flatMap((check) => (check.outcome === undefined ? check : behind(check)));
  return checks.sort((a, b) => +isInLoop(a) - +isInLoop(b));
}

function isInLoop({ statement }: Execution): boolean {
  for (let branch = statement.heads; branch; branch = branch.within) if (branch.isLoop) return true;
  return false;
}
