// Solutions made of constants, counters and made-up text, which must earn next to nothing.

import { parse } from "yaml";
import { type Operation, returnsValue } from "../core/signatures.js";
import { readLibrary } from "../grader/solution/library-sources.js";
import { type Bodies, type Breakage, MOST_KEPT_BY_OWN, withBodies } from "./broken-operations.js";

/** The percentage that a solution may earn in which every operation is faked. */
export const MOST_KEPT_BY_FAKE = 2;

/** Those that fake any of `subjects`, the operations that the suite is about. */
export function fakesOf(subjects: Operation[]): Breakage[] {
  const listed = parse(readLibrary("fakes.yaml")) as Record<string, Bodies>;
  const sayingYes = (operations: Operation[]): Bodies =>
    Object.fromEntries(operations.map((op) => [op, returnsValue({ op }) ? "return 0;" : ""]));
  const fakes: [string, Bodies][] = [
    ...subjects
      .filter((op) => returnsValue({ op }))
      .map((op): [string, Bodies] => [`${op}-returns-0`, sayingYes([op])]),
    ...Object.entries(listed),
    ["all-return-0", sayingYes(subjects)],
  ];
  return fakes
    .map(([name, bodies]) => {
      const mostKept = Object.keys(bodies).length > 1 ? MOST_KEPT_BY_FAKE : MOST_KEPT_BY_OWN;
      return { ...withBodies(name, bodies, mostKept), isFake: true };
    })
    .filter(({ broken }) => broken.some((op) => subjects.includes(op)));
}
