// The ways in which each solution failed, from the record of its grading.

import { shorten } from "../common/printable.js";
import type { Results, SubmissionResult } from "../results/record.js";
import type { Evidence } from "./record.js";

export class Bugs {
  private readonly byId = new Map<string, { hash?: string; symptoms: Map<string, string> }>();
  private readonly holders = new Map<string, number>();

  constructor({ submissions }: Results) {
    for (const submission of submissions) {
      const symptoms = symptomsOf(submission);
      this.byId.set(submission.id, { hash: submission.hash, symptoms });
      for (const text of symptoms.keys()) this.holders.set(text, (this.holders.get(text) ?? 0) + 1);
    }
  }

  /** False also if what was graded under that id is another version of the solution. */
  knows(id: string, hash: string): boolean {
    return this.byId.get(id)?.hash === hash;
  }

  /** The rarest shared symptom of each cause, if at most `most` solutions have it. */
  sharedBy(a: string, b: string, most: number): Evidence["bugs"] {
    const causes = new Set<string>();
    return [...this.byId.get(a)!.symptoms]
      .map(([text, cause]) => ({ text, cause, holders: this.holders.get(text)! }))
      .filter(({ text, holders }) => holders <= most && this.byId.get(b)!.symptoms.has(text))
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
