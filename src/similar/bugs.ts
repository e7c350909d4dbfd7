// The ways in which each solution failed, from the record of its grading.

import { shorten } from "../common/printable.js";
import type { Results, SubmissionResult } from "../results/record.js";
import type { Evidence } from "./record.js";

/** A solution is known by its hash, since what was graded under its id may be another version. */
export class Bugs {
  private readonly symptoms = new Map<string | undefined, Map<string, string>>();
  private readonly holders = new Map<string, number>();

  constructor({ submissions }: Results) {
    for (const submission of submissions) {
      const symptoms = symptomsOf(submission);
      this.symptoms.set(submission.hash, symptoms);
      for (const text of symptoms.keys()) this.holders.set(text, (this.holders.get(text) ?? 0) + 1);
    }
  }

  /** The rarest shared symptom of each cause, if at most `most` solutions have it. */
  sharedBy(hash: string, otherHash: string, most: number): Evidence["bugs"] {
    const [ours, theirs] = [this.symptoms.get(hash), this.symptoms.get(otherHash)];
    if (!ours || !theirs) return undefined;
    const causes = new Set<string>();
    return [...ours]
      .map(([text, cause]) => ({ text, cause, holders: this.holders.get(text)! }))
      .filter(({ text, holders }) => holders <= most && theirs.has(text))
      .sort((x, y) => x.holders - y.holders)
      .filter(({ cause }) => !causes.has(cause) && causes.add(cause))
      .map(({ text, holders }) => ({ text, holders }));
  }
}

/** Each symptom, and its cause: the rule that it breaks, where that is known. */
function symptomsOf({ status, problem, tests }: SubmissionResult): Map<string, string> {
  if (status === "build-error") {
    const errors = [...(problem?.message ?? "").matchAll(/\berror: (.+)/g)];
    return new Map(
      errors.map(([, error]) => [`It does not build: ${shorten(error!, 200)}`, error!]),
    );
  }
  return new Map(
    tests.flatMap(({ name, explanation }) =>
      explanation ? [[`${name}: ${explanation.message}`, explanation.rule] as const] : [],
    ),
  );
}
