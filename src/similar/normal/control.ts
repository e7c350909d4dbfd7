// One shape for each of the ways to arrange the same branches and loops.

import {
  block,
  branch,
  type CodeNode,
  isJump,
  isSame,
  rewrite,
  countNodes,
  withParts,
} from "./code.js";
import { isNegative, negate } from "./simplify.js";

export function arrangeControl(operation: CodeNode): CodeNode {
  const { parts } = rewrite(operation, (code) => {
    if (code.kind === "loop") return arrangeLoop(code);
    return code.kind === "block" ? block(arrangeBranches(code.parts)) : code;
  });
  const last = parts.at(-1);
  return block(last?.kind === "return" && last.parts.length === 0 ? parts.slice(0, -1) : parts);
}

/**
 * A branch that ends in a jump or return comes first, with no `else`. If both do, the shorter is
 * first.
 */
function arrangeBranches(statements: CodeNode[]): CodeNode[] {
  // Built from the end, so this is what follows the statement in hand, reversed.
  let after: CodeNode[] = [];
  let sizeAfter = 0;
  const prepend = (more: CodeNode[]): void => {
    for (const each of more.toReversed()) after.push(each);
    sizeAfter += countNodes(block(more)) - 1;
  };
  for (const statement of statements.toReversed()) {
    if (statement.kind !== "if") {
      prepend([statement]);
      continue;
    }
    const [test, ...bodies] = statement.parts;
    const [guard, ...rest] = arrangeBranch(test!, bodies[0]!.parts, bodies[1]!.parts);
    prepend(rest);
    const [condition, then] = guard!.parts as [CodeNode, CodeNode];
    // What follows a branch that leaves is its `else`.
    if (leaves(then.parts) && isJump(after[0]) && sizeAfter < countNodes(then)) {
      const otherwise = after.reverse();
      [after, sizeAfter] = [[], 0];
      prepend(arrangeBranch(condition, then.parts, otherwise));
    } else prepend([guard!]);
  }
  return after.reverse();
}

function arrangeBranch(condition: CodeNode, then: CodeNode[], otherwise: CodeNode[]): CodeNode[] {
  const rank = (body: CodeNode[]): number =>
    body.length === 0 ? Infinity : leaves(body) ? countNodes(block(body)) : Number.MAX_VALUE;
  const isSwapped =
    rank(then) === rank(otherwise) ? isNegative(condition) : rank(otherwise) < rank(then);
  if (isSwapped) [condition, then, otherwise] = [negate(condition), otherwise, then];
  return leaves(then)
    ? [branch(condition, then, []), ...otherwise]
    : [branch(condition, then, otherwise)];
}

const leaves = (body: CodeNode[]): boolean => isJump(body.at(-1));

function arrangeLoop(loop: CodeNode): CodeNode {
  let [condition, { parts: body }] = loop.parts as [CodeNode, CodeNode];
  const [test, then, otherwise] = body[0]?.kind === "if" ? body[0].parts : [];
  // `while (1) { if (done) break; ... }`
  if (condition.kind === "number" && then?.parts[0]?.text === "break") {
    [condition, body] = [negate(test!), [...otherwise!.parts, ...body.slice(1)]];
  }
  // A `for` that is rewritten as a `while` repeats its step before each `continue`.
  const step = body.at(-1);
  const withoutStep = (code: CodeNode): CodeNode => {
    if (code.kind !== "if" && code.kind !== "block") return code;
    const isStep = (part: CodeNode, at: number): boolean =>
      code.parts[at + 1]?.text === "continue" && isSame(part, step!);
    return withParts(code, code.parts.filter((part, at) => !isStep(part, at)).map(withoutStep));
  };
  return withParts(loop, [condition, withoutStep(block(body))]);
}
