// Tells the usual causes of a halt apart, by its message and by what following the call showed.

import { MISTYPED_HANDLES } from "../../intake/code/handle-array.js";
import type { Halt } from "../../runtime/runtime.js";
import type { Outline } from "../outline.js";
import { symptomOfMissedRefusal } from "./answer-symptoms.js";
import type { Observed, Symptom } from "./hints.js";

const DISK_NAME = String.raw`simplefs_\w+(Inode|Block|Disk)|file_handle_array|BLOCKSIZE|(NUM|MAX|INODE|DATA_BLOCK)_[A-Z_]+`;

/** The first that matches the halt's message counts. */
const BY_MESSAGE: [RegExp, Symptom][] = [
  [/^misused the disk .*already free/, "freed-twice"],
  [/^misused the disk in \w+DataBlock\(-1\)/, "no-block"],
  [/^misused the disk in \w+Inode\(-1\)/, "no-inode"],
  [/^misused the disk .*are numbered/, "bad-number"],
  [new RegExp(`^threw ReferenceError: '?(${DISK_NAME})'? is not defined`), "not-imported"],
  [/^threw ReferenceError: .* is not defined/, "not-declared"],
  [/^threw TypeError: .* of undefined/, "undefined-value"],
  [/^threw RangeError: (invalid (array length|offset|length)|out.of.bound)/, "array-overrun"],
  [/^crashed with SIG(SEGV|BUS)/, "bad-address"],
  [/^called exit/, "exit"],
];

export function symptomOfHalt(observed: Observed, halt: Halt): Symptom | undefined {
  const { violation, evidence } = observed;
  if (evidence === "unset-pointer" || evidence === "never-allocated") return evidence;
  // Under a rule of the lab, the call should have been refused before it came to the disk.
  if (violation.rule !== "run.crash") return symptomOfMissedRefusal(observed);
  const symptom = BY_MESSAGE.find(([message]) => message.test(halt.message))?.[1];
  return symptom === "bad-address" && !halt.location ? undefined : symptom;
}

export function hasMistypedHandles({ warnings }: Outline): boolean {
  return warnings.some((warning) => warning.includes(MISTYPED_HANDLES));
}
