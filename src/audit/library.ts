// The solutions that a suite is measured against: see the folder `library`.

import { asSubmission, librarySources } from "../grader/solution/library-sources.js";
import type { Submission } from "../intake/submission.js";
import type { Language } from "../results/record.js";
import { type Lab, labOf } from "../oracle/lab.js";
import type { Breakage } from "./broken-operations.js";

export interface LibrarySolution {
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
): LibrarySolution[] {
  const sources = librarySources(lab);
  const plain = sources.find(({ name }) => name === "plain")!.body;
  const broken = breakages.map((breakage) => {
    return { name: breakage.name, breakage, body: breakage.apply(plain) };
  });
  return [...sources, ...broken].map(({ body, ...rest }) => ({
    ...rest,
    submission: asSubmission(body, language),
  }));
}
