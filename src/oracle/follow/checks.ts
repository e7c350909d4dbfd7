// For a call that should have been refused: the checks that could have refused it, and did not.

import { behind, endsWholeSearch, lastRuns } from "./conditions.js";
import type { Execution, History } from "./history.js";
import { COMPARES, sourcesOf } from "./values.js";

/** What a check must look at, by the rule that the call should be refused under. */
const TOPICS: [rule: RegExp, code: RegExp][] = [
  [/^open\.limit/, /MAX_OPEN_FILES|file_handle_array|inode_number/],
  [/limit/, /MAX_FILE_SIZE|\b256\b/],
  [/^(read|seek|truncate)\./, /file_size|offset/],
  [/^/, /\bname\b|status/],
];
const REFUSES = /^(return|goto|break|throw)\b|=\s*(-1|1|true)$/;
const ADDS = /[\w)\]]\s*\+\s*[\w(]/;

/** The likeliest to be wrong first. */
export function checksFor(history: History, rule: string): Execution[] {
  const { executions, statements, diskCalls } = history;
  const refused = diskCalls.find(
    ({ name, number }) => name.startsWith("alloc") && number === -1,
  )?.by;
  if (refused) {
    const next = refused.outcome === undefined ? refused.next : refused;
    return next?.statement.kind === "condition" ? [next, refused] : [refused];
  }

  const [, topic] = TOPICS.find(([rules]) => rules.test(rule))!;
  const isOfBounds = /file_size|MAX_FILE_SIZE/.test(topic.source);
  const isAbout = ({ statement, callees }: Execution): boolean =>
    topic.test(statement.code) || callees.some((frame) => frame.executions.some(isAbout));
  const canRefuse = ({ statement: { heads, code } }: Execution): boolean =>
    heads
      ? (!heads.isLoop || rule === "open.limit") &&
        statements.some((each) => each.within === heads && REFUSES.test(each.code))
      : COMPARES.test(code);
  const scoreOf = (check: Execution): number => {
    const sources = sourcesOf(check);
    const relevance = isAbout(check) ? 3 : sources.some(isAbout) ? 2 : 0;
    // A bound is on where the call ends, which is a sum.
    const isOfSum =
      isOfBounds &&
      [check, ...sources.slice(0, 2)].some(({ statement }) => ADDS.test(statement.code));
    return relevance + (isOfSum ? 2 : 0);
  };
  const checks = lastRuns(executions)
    .filter(canRefuse)
    .map((check) => ({ check, score: scoreOf(check) }))
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score)
    .map(({ check }) => check);
  // If a search rightly found nothing, then the mistake is in what was made of that.
  return /missing|open\.limit/.test(rule) && executions.some(endsWholeSearch)
    ? checks.sort((a, b) => +isInLoop(a) - +isInLoop(b))
    : checks.flatMap((check) => (check.outcome === undefined ? check : behind(check)));
}

function isInLoop({ statement }: Execution): boolean {
  for (let branch = statement.heads; branch; branch = branch.within) if (branch.isLoop) return true;
  return false;
}
