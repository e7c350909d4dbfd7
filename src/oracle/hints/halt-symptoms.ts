// Tells the usual causes of a halt apart, by what the sandbox reported and by what following the call showed.

import type { Halt } from "../../runtime/runtime.js";
import { symptomOfMissedRefusal } from "./answer-symptoms.js";
import type { Observed, Symptom } from "./hints.js";

const DISK_NAME = String.raw`simplefs_\w+(Inode|Block|Disk)|file_handle_array|BLOCKSIZE|(NUM|MAX|INODE|DATA_BLOCK)_[A-Z_]+`;

/** The first that matches the halt's cause and the sandbox's report counts. */
const BY_REPORT: [Halt["cause"], RegExp, Symptom][] = [
  ["disk-misuse", /already free/, "freed-twice"],
  ["disk-misuse", /^\w+DataBlock\(-1\)/, "no-block"],
  ["disk-misuse", /^\w+Inode\(-1\)/, "no-inode"],
  ["disk-misuse", /are numbered/, "bad-number"],
  ["thrown", new RegExp(`^ReferenceError: '?(${DISK_NAME})'? is not defined`), "not-imported"],
  ["thrown", /^ReferenceError: .* is not defined/, "not-declared"],
  ["thrown", /^TypeError: .* of undefined/, "undefined-value"],
  ["thrown", /^RangeError: (invalid (array length|offset|length)|out.of.bound)/, "array-overrun"],
  ["signal", /^SIG(SEGV|BUS)/, "bad-address"],
];

export function symptomOfHalt(observed: Observed, halt: Halt): Symptom | undefined {
  const { violation, evidence } = observed;
  if (evidence === "unset-pointer" || evidence === "never-allocated") return evidence;
  // Under a rule of the lab, the call should have been refused before it came to the disk.
  if (violation.rule !== "run.crash") return symptomOfMissedRefusal(observed);
  if (halt.cause === "exit" || halt.cause === "before-buffer") return halt.cause;
  const symptom = BY_REPORT.find(
    ([cause, report]) => cause === halt.cause && report.test(halt.report ?? ""),
  )?.[2];
  return symptom === "bad-address" && !halt.location ? undefined : symptom;
}
