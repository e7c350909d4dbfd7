// For a call that should have been refused: the checks that could have refused it, and did not.

import { encodeUtf8 } from "../../core/bytes.js";
import { NUM_INODES } from "../../core/layout.js";
import type { Violation } from "../judge.js";
import { behind, lastRuns } from "./conditions.js";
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
export function checksFor(history: History, violation: Violation): Execution[] {
  const { rule } = violation.expected;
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
  const suspects = checks.flatMap((check) => (check.outcome === undefined ? check : behind(check)));
  return withoutRightSearch(suspects, history, violation);
}

/** If the search for a name went as it should, its tests go last: the mistake is in what was made of it. */
export function withoutRightSearch(
  suspects: Execution[],
  { executions, diskCalls }: History,
  { call, before }: Violation,
): Execution[] {
  if (!("name" in call)) return suspects;
  const read = new Set(
    diskCalls.filter(({ name }) => name === "readInode").map(({ number }) => number),
  );
  const file = before.files.get(encodeUtf8(call.name));
  const isWhole = read.size === NUM_INODES;
  if (file ? isWhole || !read.has(file.inode) : !isWhole) return suspects;
  const loop = executions.find(({ statement }) => statement.code.includes("readInode"))?.statement
    .within;
  const isOfSearch = ({ statement }: Execution): boolean =>
    /\bname\b|status/.test(statement.code) || (!!loop && statement.heads === loop);
  return suspects.toSorted((a, b) => +isOfSearch(a) - +isOfSearch(b));
}
