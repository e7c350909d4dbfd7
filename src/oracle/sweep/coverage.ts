// What a search that found nothing has shown, and what it has not.

import { maxFileBytes } from "../../core/file-layout.js";
import type { Sweep } from "../../results/record-findings.js";
import type { Lab } from "../lab.js";
import { BOUNDS } from "./bounds.js";
import { EVERY_BYTE_UP_TO } from "./transfers.js";

/** A sentence, and the list that it leads to. */
export interface Paragraph {
  text: string;
  items?: string[];
}

const count = (number: number): string => number.toLocaleString("en-US");

export function coverageOf(
  sweep: Sweep,
  lab: Lab,
  random: { calls: number; seed: number },
): Paragraph[] {
  const searched = `${count(random.calls)} random calls from seed ${random.seed}`;
  const start = `No broken rule in a sweep of ${count(sweep.calls)} calls, or in ${searched}.`;
  if (!sweep.complete)
    return [{ text: `${start} But the sweep is not complete:`, items: sweep.gaps }];

  const { isFull, freeBlocks, nameSteps, similarNames, handles, walkCalls } = BOUNDS[sweep.bound];
  const bytes = Math.min(EVERY_BYTE_UP_TO, maxFileBytes(lab.layout));
  const edges = `${isFull ? "the" : "some"} block edges`;
  const hasMemoryRuns = sweep.unsetMemoryCalls !== undefined;
  const sanitizers = `${count(sweep.sanitizerCalls ?? 0)} calls under AddressSanitizer and UBSan`;
  return [
    { text: start },
    {
      text: isFull
        ? "The sweep tried:"
        : "The sweep has a smaller bound in TypeScript than in C. It tried:",
      items: [
        `each mix of size, offset and length at and beside ${edges}, with 0 to ${freeBlocks.at(-1)} blocks free`,
        `each length and each offset up to ${bytes}, and bytes that are not text`,
        `each sequence of ${nameSteps} steps on 3 names, and of 3 steps on ${handles} handles`,
        `each pair of ${similarNames} similar names, and one walk of ${count(walkCalls)} calls`,
        ...(hasMemoryRuns ? ["all of that again with a pattern in unset memory"] : []),
        ...(sweep.sanitizerCalls === undefined ? [] : [sanitizers]),
      ],
    },
    {
      text:
        "It did not try every longer sequence, other mixes of sizes or other names, nor what the handout leaves open, such as a closed handle." +
        (isFull && sweep.sanitizerCalls === undefined
          ? " The sanitizers do not work with this compiler, so they were left out."
          : ""),
    },
  ];
}
