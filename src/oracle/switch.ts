// One way in which a lab can differ from the handout. Each is a file in `switches`. The YAML file of
// the same name in `library/switches` has its part of the reference and its faults.

import type { FileLayout } from "../core/file-layout.js";
import type { CallOf, Operation } from "../core/signatures.js";
import type { Call } from "../runtime/runtime.js";
import type { Difference } from "./differences.js";
import type { Move } from "./explore/moves.js";
import type { Expectation } from "./expectation.js";
import type { Lab } from "./lab.js";
import type { Rule, RuleName } from "./rules.js";
import type { World } from "./world.js";

export interface Switch {
  /** A section of the students' page on how their lab differs, in Markdown. */
  title: string;
  description: string;
  /** The calls of its worked example on that page, from a formatted disk, and what follows them. */
  example: (lab: Lab) => ExampleCall[];
  drawing?: string;
  /** The operation that it adds, with the comment above its stub. */
  operation?: { name: Operation; summary: string };
  /** Changes to the comments on the standard operations. */
  rewords?: [from: RegExp, to: string][];
  layout?: FileLayout;
  /** Its own rules, the chief one first, and the standard ones that it words anew. */
  rules: Record<string, Rule>;
  /** The standard rules that no longer hold. */
  retires?: RuleName[];
  /** Its part of the oracle. `usual` is the oracle without it; undefined leaves the call to that. */
  expect?(world: World, call: Call, usual: (call: Call) => Expectation): Expectation | undefined;
  /** Which of its rules a mistake breaks, if any. */
  blame?(mistake: WrongAnswer): string | undefined;
  /** For `explore`: a call of its operation, aimed at where solutions go wrong. */
  aim?: (target: Target) => Move;
}

type WithoutBuffer<Each> = Each extends unknown ? Omit<Each, "buffer"> : never;

export type ExampleCall = WithoutBuffer<CallOf<Operation>> & {
  /** The offset to seek to first, since other switches decide where the last call left it. */
  from?: number;
  note?: string;
};

export interface WrongAnswer {
  before: World;
  call: Call;
  expected: Expectation;
  aspect: Difference["aspect"];
}

/** What a move can be aimed at. The dice have made each choice already. */
export interface Target {
  /** An open handle, and its file's size. */
  id: number;
  size: number;
  /** A place from 0 to that size, often at a block's edge. */
  place: number;
  /** A name that mostly exists, and one that may not. */
  likelyName: string;
  anyName: string;
  die: number;
}
