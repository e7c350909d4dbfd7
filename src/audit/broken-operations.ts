// Solutions with one whole operation out of order, which must cost its own points and no others.

import { functionName, type Operation, returnsValue } from "../core/signatures.js";
import type { Testcase } from "../grader/suite/suite.js";
import type { TestResult } from "../results/record.js";
import { roundPoints, sumPoints } from "../results/summary.js";

/** Percentages of a group's points. */
export const MOST_KEPT_BY_OWN = 20;
export const LEAST_KEPT_BY_OTHERS = 90;

export interface BreakageScore {
  name: string;
  /** The percentage of their points that the broken operations' own testcases keep. */
  own: number;
  /** The same for the worst off among the other operations. */
  others: number;
  fair: boolean;
}

/** What each puts in place of an operation's body. The loop ends, though only after every limit. */
const BODIES = {
  unwritten: "",
  crashes: "simplefs_freeInode(-1);",
  hangs: "for (let a = 0; a < 200000; a++) for (let b = 0; b < 200000; b++) memo[63] = b;",
};

const TRANSFER_PARAMETERS = "(handle: number, buf: Uint8Array, nbytes: number)";

export type Bodies = Partial<Record<Operation, string>>;

export interface Breakage {
  name: string;
  broken: Operation[];
  /** The percentage of their points that those may keep. */
  mostKept: number;
  isFake?: boolean;
  apply: (source: string) => string;
}

export function breakagesOf(operations: Operation[]): Breakage[] {
  const failing = (broken: Operation[], body: string): Bodies =>
    Object.fromEntries(broken.map((op) => [op, body + (returnsValue({ op }) ? "return -1;" : "")]));
  const each = operations.flatMap((op) =>
    Object.entries(BODIES).map(([how, body]) =>
      withBodies(`${op}-${how}`, failing([op], body), MOST_KEPT_BY_OWN),
    ),
  );
  const mostKept = operations.length > 1 ? 0 : MOST_KEPT_BY_OWN;
  return [...each, withBodies("starter", failing(operations, BODIES.unwritten), mostKept)];
}

export function withBodies(name: string, bodies: Bodies, mostKept: number): Breakage {
  const broken = Object.keys(bodies) as Operation[];
  const replace = (source: string, op: Operation): string => {
    const definition = new RegExp(
      `^(export function ${functionName(op)})(\\(.*\\))(.*\\{)$[^]*?^\\}$`,
      "m",
    );
    // A switch may have renamed the parameters that the body uses.
    const parameters = op === "read" || op === "write" ? TRANSFER_PARAMETERS : "$2";
    return source.replace(definition, `$1${parameters}$3\n  ${bodies[op]}\n}`);
  };
  return { name, broken, mostKept, apply: (source) => broken.reduce(replace, source) };
}

/** `tests` are the results of `testcases`, in the same order. */
export function measureBreakage(
  { name, broken, mostKept }: Breakage,
  testcases: Testcase[],
  tests: TestResult[],
): BreakageScore {
  const isOwn = ({ about }: Testcase): boolean => about.some((op) => broken.includes(op));
  const kept = (wanted: (testcase: Testcase) => boolean): number[] => {
    const group = tests.filter((_, index) => wanted(testcases[index]!));
    const most = sumPoints(group.map((test) => test.maxScore));
    return most > 0 ? [roundPoints((100 * sumPoints(group.map((test) => test.score))) / most)] : [];
  };
  const subjects = [...new Set(testcases.flatMap(({ about }) => about))];
  const own = Math.max(0, ...kept(isOwn));
  const others = Math.min(
    100,
    ...subjects.flatMap((op) => kept((each) => each.about.includes(op) && !isOwn(each))),
  );
  return { name, own, others, fair: own <= mostKept && others >= LEAST_KEPT_BY_OTHERS };
}
