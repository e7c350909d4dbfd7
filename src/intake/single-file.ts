import type { Language } from "../results/record.js";
import type { Submission } from "./submission.js";

/** A submission of our own making, such as the reference. */
export function singleFile(language: Language, name: string, source: string): Submission {
  return { language, main: name, files: new Map([[name, source]]), links: [], warnings: [] };
}
