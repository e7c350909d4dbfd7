import { readdirSync, readFileSync } from "node:fs";
import { shippedPath } from "../../src/common/package.js";
import type { Language } from "../../src/results/record.js";

export interface Solution {
  id: string;
  language: Language;
  text: string;
}

/**
 * A model wrote each of these afresh, in the manner of a different student. Tune the method on
 * `tuning` alone, so that `held-out` goes on showing how it does on code that it has not met.
 */
export function loadCorpus(part: "tuning" | "held-out", language: Language): Solution[] {
  const folder = shippedPath("test", "fixtures", "similar", part);
  return readdirSync(folder)
    .filter((name) => name.endsWith(`.${language}`))
    .sort()
    .map((name) => ({
      id: name.replace(/\.\w+$/, ""),
      language,
      text: readFileSync(`${folder}/${name}`, "utf8"),
    }));
}
