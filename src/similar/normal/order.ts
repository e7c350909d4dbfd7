// One order for assignments that could stand in any.

import { block, type CodeNode, rewrite, some } from "./code.js";
import { isParameter } from "./inline.js";
import { isBuiltinMember } from "./vocabulary.js";

/** A longer run is sorted in parts, which bounds the work. */
const LONGEST_RUN = 16;

export function sortAssignments(operation: CodeNode): CodeNode {
  return rewrite(operation, (code) => {
    if (code.kind !== "block") return code;
    const runs: CodeNode[][] = [[]];
    for (const statement of code.parts) {
      if (!isPlain(statement)) runs.push([statement], []);
      else if (runs.at(-1)!.push(statement) === LONGEST_RUN) runs.push([]);
    }
    return block(runs.flatMap((run) => (run.length > 1 ? sorted(run) : run)));
  });
}

/** An assignment that changes nothing but its target. */
function isPlain({ kind, parts }: CodeNode): boolean {
  const acts = ({ kind }: CodeNode): boolean => kind === "call" || kind === "assign";
  return kind === "assign" && !parts.some((part) => some(part, acts));
}

/**
 * A topological sort. Of the assignments that depend on no earlier one, the first by shape goes
 * next.
 */
function sorted(run: CodeNode[]): CodeNode[] {
  const left = run.map((statement) => ({ statement, shape: shapeOf(statement) }));
  return run.map(() => {
    const ready = left.filter(({ statement }, place) =>
      left
        .slice(0, place)
        .every(
          (before) => !feeds(before.statement, statement) && !feeds(statement, before.statement),
        ),
    );
    const next = ready.reduce((best, each) => (each.shape < best.shape ? each : best));
    left.splice(left.indexOf(next), 1);
    return next.statement;
  });
}

/** Whether `other` mentions the variable or the field that `statement` sets. */
function feeds(statement: CodeNode, other: CodeNode): boolean {
  let target = statement.parts[0]!;
  while (target.kind !== "member" && target.parts[0]) target = target.parts[0];
  return some(other, ({ kind, text }) => kind === target.kind && text === target.text);
}

function shapeOf(code: CodeNode): string {
  const isOwn =
    code.kind === "name"
      ? !isParameter(code)
      : code.kind === "member" && !isBuiltinMember(code.text);
  return `${isOwn ? "" : code.text}(${code.parts.map(shapeOf).join()})`;
}
