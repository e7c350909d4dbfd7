// The solutions that a suite is measured against: see the folder `library`.

import { asSubmission, specimensFor } from "../grader/solution/specimens.js";
import type { Submission } from "../intake/submission.js";
import type { Language } from "../results/record.js";
import { type Lab, labOf } from "../spec/lab.js";
import type { Breakage } from "./outages.js";

export interface Variation {
  name: string;
  /** The rule that it breaks. A correct solution has none. */
  rule?: string;
  /** The switch that it comes with, if any. */
  from?: string;
  /** Present if it is neither, but has whole operations out of order. */
  breakage?: Breakage;
  submission: Submission;
}

export function loadLibrary(
  language: Language,
  lab: Lab = labOf(),
  breakages: Breakage[] = [],
): Variation[] {
  const specimens = specimensFor(lab);
  const plain = specimens.find(({ name }) => name === "plain")!.body;
  const broken = breakages.map((breakage) => {
    return { name: breakage.name, breakage, body: breakage.apply(plain) };
  });
  return [...specimens, ...broken].map(({ body, ...rest }) => ({
    ...rest,
    submission: asSubmission(body, language),
  }));
}
